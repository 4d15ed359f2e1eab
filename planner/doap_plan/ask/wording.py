"""Puts each row of the answer in words: what it does, where it is, and what it takes."""

from collections import defaultdict
from typing import Any, Optional

from ..database import Database
from ..messages import counted, distance, listed
from ..profile import CROSSING, Profile, Work
from ..read.meaning import LAND
from ..table import near
from . import words
from .question import Question
from .tables import Gains, Links, Wording

STRAY_END = 25      # metres between the end of a proposal and a street that are worth a remark
NEAR = 100          # metres within which a street says where a work is
AT = 20
BRUSHES = 3         # metres of a link over some land that are not worth a word
MOST_NAMES = 2
MAP = "https://www.openstreetmap.org/?mlat={0:.6f}&mlon={1:.6f}#map=18/{0:.6f}/{1:.6f}"


def street_near(db: Database, question: Question, point: str, reach: float, but: list[str]) -> Any:
    """The name of the nearest street that has one, and its distance. None if there is none."""
    return next(iter(db.rows(f"""
        SELECT name, w.geom <-> point AS distance
        FROM (SELECT %(point)s::geometry) p (point), {near(question.town.ways, "point", "%(reach)s")} w
        WHERE name <> ALL (%(but)s::text[]) AND name IS NOT NULL AND w.geom <-> point <= %(reach)s
        ORDER BY round(w.geom <-> point), name LIMIT 1""", point=point, reach=reach, but=but)), None)


def between(db: Database, question: Question, row: Any, but: list[str]) -> str:
    start, end = (street_near(db, question, point, 60, but) for point in (row.start, row.end))
    return words.describe_place(start and start.name, end and end.name)


def place_of_link(db: Database, question: Question, link: Any) -> str:
    town, place = question.town, between(db, question, link, [])
    if not town.proposals:
        return place
    name = db.value(f"SELECT coalesce(name, 'Proposal ' || id) FROM {town.proposals} WHERE id = %s", link.candidate)
    crossed = db.value(f"""SELECT string_agg(DISTINCT kind, ', ') FROM {town.obstacles.barriers}
                           WHERE kind <> ALL (%s) AND ST_Intersects(geom, %s::geometry)""",
                       words.NO_OBSTACLES, link.geom)
    gap = max(db.value(f"SELECT min(geom <-> %s::geometry) FROM {town.routable.network} WHERE NOT through_only", end)
              for end in (link.start, link.end))
    return ". ".join(filter(None, [
        name, place, crossed and f"In its way: {crossed}",
        f"One end is {distance(gap)} from a street, which is not counted" * (gap > STRAY_END)]))


def works_of(db: Database, question: Question, scheme: Any) -> dict[str, list[Any]]:
    """By kind, the dearest first."""
    by_kind = defaultdict(list)
    for work in db.rows(f"""
            SELECT kind, sum(ST_Length(geom)) AS length, min(traffic) AS traffic, min(stop) AS stop,
                   array_remove(array_agg(name ORDER BY ST_Length(geom) DESC, name), NULL) AS names,
                   ST_ClosestPoint(ST_Collect(geom), ST_Centroid(ST_Collect(geom))) AS middle
            FROM {question.town.ways} WHERE work = ANY (%s) GROUP BY work, kind ORDER BY min(price) DESC, work, kind""",
                        scheme.works):
        by_kind[work.kind].append(work)
    return by_kind


def rules_for(profile: Profile, kind: str) -> Work:
    """A user's own streets may have any kind."""
    return profile.works.get(kind) or Work("improvement" + f" ({kind})" * (kind != "work"), "", 0, by_length=True)


def quantity(rules: Work, works: list[Any]) -> str:
    if rules.by_length:
        return f"{distance(sum(work.length for work in works))} of {rules.one}"
    return words.a(rules.one) if len(works) == 1 else counted(len(works), rules.one, rules.many)


def names_of(works: list[Any]) -> list[str]:
    return [*{name: None for work in works for name in work.names}]


def what_and_where(db: Database, question: Question, rules: Work, works: list[Any]) -> str:
    """Such as "a crossing of Mill Road at Church Lane"."""
    names = names_of(works)
    streets = names if len(names) <= MOST_NAMES else [names[0], f"{len(names) - 1} other streets"]
    text = quantity(rules, works) + f" {rules.of} {listed(streets)}" * bool(names)
    is_spot = not rules.by_length and len(works) == 1
    if (is_spot or not names) and (other := street_near(db, question, works[0].middle, NEAR, names)):
        text += f" {'at' if other.distance <= AT and not rules.by_length else 'near'} {other.name}"
    return text


def nearest_crossing(db: Database, question: Question, work: Any) -> Optional[str]:
    if not (crossings := question.town.hindrances.crossings):
        return None
    metres = db.value(f"SELECT min(geom <-> %s::geometry) FROM {crossings}", work.middle)
    if metres is None:
        return "no mapped crossing"
    return f"nearest mapped crossing {distance(metres)} away{', but not right across' * (metres < AT)}"


def reason_for(db: Database, question: Question, profile: Profile, kind: str, work: Any) -> str:
    wrong = profile.stops[work.stop].words if work.stop else nearest_crossing(db, question, work) if kind == CROSSING \
        else rules_for(profile, kind).reason if question.town.frame.has_ids else ""
    return ", ".join(filter(None, [work.traffic, wrong]))


def describe_scheme(db: Database, question: Question, profile: Profile, scheme: Any) -> tuple[str, str, str, str]:
    by_kind = works_of(db, question, scheme)
    kinds = [(rules_for(profile, kind), works) for kind, works in by_kind.items()]
    subject = listed([what_and_where(db, question, rules, works) for rules, works in kinds])
    is_plural = len(kinds) > 1 or not kinds[0][0].by_length and len(kinds[0][1]) > 1
    reasons = {reason_for(db, question, profile, kind, works[0]): None for kind, works in by_kind.items()}
    is_spot = len(kinds) == 1 and not kinds[0][0].by_length and not is_plural
    return (words.describe_row(question, scheme, subject[0].upper() + subject[1:], is_plural),
            "" if is_spot else between(db, question, scheme, names_of(kinds[0][1])),
            words.describe_price(profile, listed([quantity(*pair) for pair in kinds]), scheme.build_cost),
            f"Today: {'; '.join(filter(None, reasons))}." * any(reasons))


def land_under(db: Database, question: Question, profile: Profile, link: Any) -> list[str]:
    roles = {role for row in db.rows(f"""
        SELECT roles FROM (SELECT %s::geometry) l (line), {near(question.town.shapes, "line")} s
        WHERE ST_Dimension(geom) = 2 AND roles <> '{{}}'
          AND ST_Length(ST_Intersection(geom, line)) > least({BRUSHES}, ST_Length(line) / 2)""", link.geom)
             for role in row.roles}
    return [land.words for name, land in profile.land.items() if f"{LAND} {name}" in roles]


def describe_link(db: Database, question: Question, profile: Profile, link: Any) -> tuple[str, str, str, str]:
    path = words.describe_path(profile, link, land_under(db, question, profile, link))
    return (words.describe_row(question, link, "A" + words.a(f"{distance(link.length)} link")[1:], False),
            place_of_link(db, question, link), words.describe_price(profile, path, link.build_cost), "")


def describe_rows(db: Database, question: Question, links: Links, gains: Gains, profile: Profile) -> Wording:
    place = "ST_Transform(ST_ClosestPoint(geom, ST_Centroid(geom)), 4326)" \
        if question.town.frame.srid else "NULL::geometry"
    wording = db.create(Wording)
    for row in db.rows(f"""
            SELECT l.*, (SELECT coalesce(sum(weight), 0) FROM {gains} WHERE link = seq) AS gainers,
                   (SELECT sum(weight * (before - after)) / sum(weight) FROM {gains} WHERE link = seq) AS average,
                   ST_StartPoint(span) AS start, ST_EndPoint(span) AS end, ST_X(place) AS x, ST_Y(place) AS y
            FROM {links} l, LATERAL (SELECT CASE WHEN works IS NULL THEN geom ELSE ST_LongestLine(geom, geom) END,
                                            {place}) s (span, place)"""):
        db.change(wording, f"INSERT INTO {wording} VALUES (%s, %s, %s, %s, %s, %s)", row.seq,
                  *(describe_scheme if row.works else describe_link)(db, question, profile, row),
                  None if row.x is None else MAP.format(row.y, row.x))
    return wording
