"""Puts each row of the answer in words: what it does, where it is, and what it takes."""

from collections import defaultdict
from typing import NamedTuple, Optional

from ..base import capitalised, counted, distance, listed, with_article
from ..database import Database, near
from ..ground.model import MarkedCrossings, Shapes, Town, TownWays
from ..ground.obstacles import NO_OBSTACLES
from ..profiles import CROSSING, Land, LinkRules, Profile, Work
from ..read.tags import LAND
from .doubts import find_doubts
from .groups import describe_groups
from .nouns import rough_money
from .outcomes import Outcome, describe_cut_off, describe_outcome, find_outcome
from .projects import Project
from .question import Question
from .tables import Gains, Groups, Links, Wording

STRAY_END = 25      # metres between the end of a proposal and a street that are worth a remark
NEAR = 100          # metres within which a street says where a work is
NEAR_AN_END = 60
AT = 20
BRUSHES = 3         # metres of a link over some land that are not worth a word
MOST_NAMES = 2
FEW_SCHEMES = 3     # whose ways are found as quickly with no index
MAP = "https://www.openstreetmap.org/?mlat={0:.6f}&mlon={1:.6f}#map=18/{0:.6f}/{1:.6f}"


class Listed(NamedTuple):
    """A row of the links."""

    seq: int
    candidate: Optional[str]
    length: float
    build_cost: float
    crosses: Optional[list[str]]
    slope: Optional[float]
    works: Optional[list[str]]
    geom: str
    start: str          # for a scheme, its two points that are farthest apart
    end: str
    longitude: Optional[float]
    latitude: Optional[float]


class Street(NamedTuple):
    name: str
    distance: float


class WorkDone(NamedTuple):
    """One of the works of a scheme."""

    kind: str
    length: float
    traffic: Optional[str]
    stop: Optional[str]
    names: list[str]    # of its streets, the longest first
    middle: str


class Words(NamedTuple):
    """Some columns of the wording."""

    summary: str
    place: str
    takes: str
    reason: str


def street_near(db: Database, ways: TownWays, point: str, reach: float, but: list[str]) -> Optional[Street]:
    """The nearest that has a name."""
    streets = db.fetch(Street, f"""
        SELECT name, w.geom <-> point
        FROM (SELECT %(point)s::geometry AS point) p, {near(ways, "point", "%(reach)s")} w
        WHERE name <> ALL (%(but)s::text[]) AND name IS NOT NULL AND w.geom <-> point <= %(reach)s
        ORDER BY round(w.geom <-> point), name LIMIT 1""", point=point, reach=reach, but=but)
    return streets[0] if streets else None


def between(db: Database, ways: TownWays, row: Listed, but: list[str]) -> str:
    streets = [street_near(db, ways, point, NEAR_AN_END, but) for point in (row.start, row.end)]
    names = [*{street.name: None for street in streets if street}]
    if len(names) == 2:
        return f"From near {names[0]} to near {names[1]}"
    return f"Near {names[0]}" if names else ""


def place_of_proposal(db: Database, town: Town, link: Listed) -> str:
    parts = [db.value(f"SELECT coalesce(name, 'Proposal ' || id) FROM {town.proposals} WHERE id = %s", link.candidate)]
    if place := between(db, town.ways, link, []):
        parts.append(place)
    crossed = db.values(f"""SELECT DISTINCT kind FROM {town.obstacles.barriers}
                            WHERE kind <> ALL (%s) AND ST_Intersects(geom, %s::geometry) ORDER BY kind""",
                        NO_OBSTACLES, link.geom)
    if crossed:
        parts.append(f"In its way: {', '.join(crossed)}")
    gap = max(db.value(f"SELECT min(geom <-> %s::geometry) FROM {town.routable.network} WHERE NOT through_only", end)
              for end in (link.start, link.end))
    if gap > STRAY_END:
        parts.append(f"One end is {distance(gap)} from a street, which is not counted")
    return ". ".join(parts)


def works_of(db: Database, ways: TownWays, scheme: Listed) -> dict[str, list[WorkDone]]:
    """By kind, the dearest first."""
    by_kind = defaultdict(list)
    for work in db.fetch(WorkDone, f"""
            SELECT kind, sum(ST_Length(geom)), min(traffic), min(stop),
                   array_remove(array_agg(name ORDER BY ST_Length(geom) DESC, name), NULL),
                   ST_ClosestPoint(ST_Collect(geom), ST_Centroid(ST_Collect(geom)))
            FROM {ways} WHERE work = ANY (%s) GROUP BY work, kind ORDER BY min(price) DESC, work, kind""",
                         scheme.works):
        by_kind[work.kind].append(work)
    return by_kind


def rules_for(profile: Profile, kind: str) -> Work:
    """A user's own streets may have any kind."""
    if kind in profile.works:
        return profile.works[kind]
    return Work("improvement" if kind == "work" else f"improvement ({kind})", "", 0, by_length=True)


def quantity(rules: Work, works: list[WorkDone]) -> str:
    if rules.by_length:
        return f"{distance(sum(work.length for work in works))} of {rules.one}"
    return with_article(rules.one) if len(works) == 1 else counted(len(works), rules.one, rules.many)


def names_of(works: list[WorkDone]) -> list[str]:
    return [*{name: None for work in works for name in work.names}]


def what_and_where(db: Database, ways: TownWays, rules: Work, works: list[WorkDone]) -> str:
    """Such as "a crossing of Mill Road at Church Lane"."""
    text, names = quantity(rules, works), names_of(works)
    if len(names) > MOST_NAMES:
        text += f" {rules.of} {names[0]} and {len(names) - 1} other streets"
    elif names:
        text += f" {rules.of} {listed(names)}"
    is_spot = not rules.by_length and len(works) == 1
    if (is_spot or not names) and (other := street_near(db, ways, works[0].middle, NEAR, names)):
        text += f" {'at' if other.distance <= AT and not rules.by_length else 'near'} {other.name}"
    return text


def nearest_crossing(db: Database, crossings: MarkedCrossings, work: WorkDone) -> str:
    metres = db.value(f"SELECT min(geom <-> %s::geometry) FROM {crossings}", work.middle)
    if metres is None:
        return "no mapped crossing"
    text = f"nearest mapped crossing {distance(metres)} away"
    return f"{text}, but not right across" if metres < AT else text


def reason_for(db: Database, question: Question, work: WorkDone) -> str:
    """What is wrong there today."""
    town, parts = question.town, [work.traffic]
    if work.stop:
        parts.append(question.profile.stops[work.stop].words)
    elif work.kind == CROSSING and town.hindrances.crossings:
        parts.append(nearest_crossing(db, town.hindrances.crossings, work))
    elif town.frame.has_ids:
        parts.append(rules_for(question.profile, work.kind).reason)
    return ", ".join(part for part in parts if part)


def describe_price(rules: LinkRules, built: str, price: float) -> str:
    return f"To build: {built}. About {rough_money(rules, price)} at the assumed prices."


def describe_scheme(db: Database, question: Question, scheme: Listed, outcome: Outcome) -> Words:
    ways = question.town.ways
    kinds = [(rules_for(question.profile, kind), works) for kind, works in works_of(db, ways, scheme).items()]
    first_rules, first_works = kinds[0]
    is_counted = len(kinds) == 1 and not first_rules.by_length
    is_plural = len(kinds) > 1 or (is_counted and len(first_works) > 1)
    subject = listed([what_and_where(db, ways, rules, works) for rules, works in kinds])
    reasons = [*{reason: None for _, works in kinds if (reason := reason_for(db, question, works[0]))}]
    return Words(
        summary=describe_outcome(question, outcome, capitalised(subject), is_plural),
        place="" if is_counted and not is_plural else between(db, ways, scheme, names_of(first_works)),
        takes=describe_price(question.rules, listed([quantity(*pair) for pair in kinds]), scheme.build_cost),
        reason=f"Today: {'; '.join(reasons)}." if reasons else "")


def land_under(db: Database, shapes: Shapes, land: dict[str, Land], link: Listed) -> list[str]:
    roles = db.values(f"""
        SELECT unnest(roles) FROM (SELECT %s::geometry AS line) l, {near(shapes, "line")} s
        WHERE ST_Dimension(geom) = 2 AND roles <> '{{}}'
          AND ST_Length(ST_Intersection(geom, line)) > least({BRUSHES}, ST_Length(line) / 2)""", link.geom)
    return [entry.words for name, entry in land.items() if f"{LAND} {name}" in roles]


def describe_path(profile: Profile, link: Listed, land: list[str]) -> str:
    met = list(land)
    for kind in link.crosses or ():
        entry = profile.of_kind(kind)
        met.append(entry.words if entry else f"across {kind}")
    text = f"{distance(link.length)} of path {listed(met) or 'with nothing mapped in the way'}"
    return text if link.slope is None else f"{text}, at a slope of {100 * link.slope:.0f}%"


def describe_link(db: Database, question: Question, link: Listed, outcome: Outcome) -> Words:
    town, profile = question.town, question.profile
    path = describe_path(profile, link, land_under(db, town.shapes, profile.land, link))
    subject = capitalised(with_article(f"{distance(link.length)} link"))
    return Words(summary=describe_outcome(question, outcome, subject, is_plural=False),
                 place=place_of_proposal(db, town, link) if town.proposals else between(db, town.ways, link, []),
                 takes=describe_price(question.rules, path, link.build_cost), reason="")


def fetch_listed(db: Database, links: Links, is_on_earth: bool) -> list[Listed]:
    middle = "ST_Transform(ST_ClosestPoint(geom, ST_Centroid(geom)), 4326)" if is_on_earth else "NULL::geometry"
    return db.fetch(Listed, f"""
        SELECT seq, candidate, length, build_cost, crosses, slope, works, geom, ST_StartPoint(span), ST_EndPoint(span),
               ST_X(middle), ST_Y(middle)
        FROM (SELECT *, CASE WHEN works IS NULL THEN geom ELSE ST_LongestLine(geom, geom) END AS span,
                     {middle} AS middle FROM {links}) links
        ORDER BY seq""")


def describe_rows(db: Database, question: Question, links: Links, gains: Gains, groups: Optional[Groups],
                  projects: list[Project]) -> Wording:
    project_of = {row: project.rows[0] for project in projects for row in project.rows}
    wording = db.create(Wording)
    if db.count(links, "works IS NOT NULL") > FEW_SCHEMES:
        db.index_by(question.town.ways, "work")
    doubts = find_doubts(db, question, links, gains)
    for row in fetch_listed(db, links, question.town.frame.srid != 0):
        outcome = find_outcome(db, question, links, gains, [row.seq])
        words = (describe_scheme if row.works else describe_link)(db, question, row, outcome)
        who = [describe_groups(db, groups, row.seq), describe_cut_off(question, outcome)]
        columns = {**words._asdict(), "seq": row.seq, "who": " ".join(filter(None, who)),
                   "url": None if row.longitude is None else MAP.format(row.latitude, row.longitude),
                   "to_check": doubts.get(row.seq, ""), "project": project_of.get(row.seq)}
        db.change(wording, f"INSERT INTO {wording} ({', '.join(columns)}) VALUES %s", tuple(columns.values()))
    return wording
