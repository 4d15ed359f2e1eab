"""The answer, as the data that the scripts of the page read. web/types.d.ts describes it."""

from typing import NamedTuple, Optional

from ..ask import Answer, Question, Trips, counted_as, gain_noun, kind_of_trip, newly_within, shown_gain
from ..base import capitalised, counted, distance, with_article
from ..database import Database
from ..ground.model import Town
from ..profiles import LINK
from .drawing import Data, encoded_middles
from .origin_data import destination_data, town_bounds, view_data

COORDINATES = "ST_AsGeoJSON({}, 1, 0)::json -> 'coordinates'"


class SampleTrip(NamedTuple):
    before: Optional[float]
    after: float
    name: Optional[str]     # of its destination
    purpose: Optional[str]
    today: Optional[list[list[float]]]
    new: list[list[float]]
    metres_today: Optional[float]
    metres: float


def describe_true_lengths(trip: SampleTrip, pushing: float) -> str:
    """For a trip whose cost is not its length."""
    text = f"A metre of pushing counts as {pushing:g}. " if pushing > 1 else ""
    today = f"{distance(trip.metres_today)} today, and " if trip.metres_today else ""
    return f"{text}On the ground it is {today}{distance(trip.metres)} with it."


def fetch_trip(db: Database, town: Town, trips: Trips, link: int) -> Optional[SampleTrip]:
    """The way in at the far end is a part of the trip too, but not of its route."""
    def metres(route: str) -> str:
        if not town.routable.entrances:
            return f"ST_Length({route})"
        return f"""ST_Length({route}) + coalesce((SELECT min(join_cost) FROM {town.routable.entrances} e
                                                  WHERE ST_DWithin(e.geom, ST_EndPoint({route}), 0.01)), 0)"""

    name = f"(SELECT min(name) FROM {town.ends.destinations} WHERE id = destination)" if town.ends else "NULL"
    found = db.fetch(SampleTrip, f"""
        SELECT before, after, {name}, purpose, {COORDINATES.format("today")}, {COORDINATES.format("new")},
               {metres("today")}, {metres("new")}
        FROM {trips}, ST_AddPoint(route_before, home, 0) AS today, ST_AddPoint(route_after, home, 0) AS new
        WHERE link = %s AND GeometryType(route_after) = 'LINESTRING'""", link)
    return found[0] if found else None


def walk_data(question: Question, trip: SampleTrip) -> Data:
    today = "No route" if trip.before is None else distance(trip.before)
    label = f"{today} today, {distance(trip.after)} with it"
    to = f" (to {trip.name})" if trip.name else ""
    errand = f" to {question.purpose(trip.purpose).to}" if trip.purpose else ""
    text = f"One {question.origins.one}'s {question.traveller.trip}{errand}: {label}{to}."
    differs = max(abs(trip.metres - trip.after), abs((trip.metres_today or 0) - (trip.before or 0))) > 1
    if question.town.hindrances.costed and differs:
        text += " " + describe_true_lengths(trip, question.profile.riding.pushing)
    return {"text": text, "label": f"{capitalised(errand.strip())}: {label}" if errand else label,
            "to": trip.name or "", "today": trip.today or [], "after": trip.new}


def as_saved(question: Question, geom: str) -> str:
    """A geometry as it goes into a review."""
    return f"ST_AsGeoJSON({f'ST_Transform({geom}, 4326)' if question.town.frame.srid else geom}, 8, 0)::json"


def verdict_data(db: Database, question: Question) -> list[Data]:
    """The review that the run was given, as features of GeoJSON."""
    if not question.town.verdicts:
        return []
    return [{"type": "Feature", "properties": {"verdict": verdict, "kind": kind, "name": name}, "geometry": geometry}
            for verdict, kind, name, geometry in db.rows(
                f"SELECT verdict, kind, name, {as_saved(question, 'geom')} FROM {question.town.verdicts}")]


class PageRow(NamedTuple):
    seq: int
    summary: str
    place: str
    takes: str
    reason: str
    who: str
    to_check: str
    url: Optional[str]
    project: Optional[int]
    is_scheme: bool
    crosses: list[str]
    build_cost: float
    gain: float
    before: float
    after: float
    lines: list[list[list[float]]]
    saved: Data


def row_data(db: Database, answer: Answer, row: PageRow) -> Data:
    """With the origins that gain: those that count toward the objective, and the others."""
    question, counts = answer.question, newly_within(answer.question)
    origins = f"""(SELECT weight, bool_or({counts}) AS counts, (array_agg(geom))[1] AS geom
                   FROM {answer.gains} WHERE link = {row.seq} GROUP BY id, weight) origins"""
    (gainers, others), = db.rows("SELECT sum(weight) FILTER (WHERE counts), sum(weight) FILTER (WHERE NOT counts) "
                                 f"FROM {origins}")
    detail = ""
    if others:
        detail = f"Also nearer, but not newly within reach: {counted(others, *counted_as(question))}."
    elif gainers and not question.nearest:
        detail = f"Who gains: {counted(gainers, *counted_as(question))}."
    trip = fetch_trip(db, question.town, answer.trips, row.seq)
    return {"summary": row.summary, "place": row.place, "works": row.takes, "detail": detail,
            "reason": row.reason, "url": row.url, "isScheme": row.is_scheme,
            "kind": ", ".join(row.crosses) if row.is_scheme else LINK, "geometry": row.saved,
            "cost": row.build_cost, "gain": shown_gain(question, row.gain, row.before, row.after),
            "lines": row.lines, "who": row.who, "toCheck": row.to_check, "project": row.project, "people": gainers or 0,
            "groups": db.values(f"SELECT people FROM {answer.groups} WHERE seq = %s ORDER BY turn", row.seq)
            if answer.groups else [],
            "walk": walk_data(question, trip) if trip else None,
            "gainers": encoded_middles(db, f"{origins} WHERE counts"),
            "others": encoded_middles(db, f"{origins} WHERE NOT counts")}


def rows_data(db: Database, answer: Answer) -> list[Data]:
    lines = COORDINATES.format("ST_Multi(CASE WHEN works IS NULL THEN geom ELSE ST_LineMerge(geom) END)")
    rows = db.fetch(PageRow, f"""
        SELECT seq, summary, place, takes, reason, who, to_check, url, project, works IS NOT NULL, crosses, build_cost,
               gain, before, after, {lines}, {as_saved(answer.question, "geom")}
        FROM {answer.links} JOIN {answer.wording} USING (seq) ORDER BY seq""")
    return [row_data(db, answer, row) for row in rows]


def describe_gain(question: Question) -> str:
    """What the upright axis of the chart shows."""
    if question.objective == "reach":
        return f"More {gain_noun(question).many} within reach"
    return f"Metres off the {kind_of_trip(question)} trip"


def answer_data(db: Database, answer: Answer) -> Data:
    question, town = answer.question, answer.question.town
    return {
        "bounds": town_bounds(db, answer),
        "links": rows_data(db, answer),
        "verdicts": verdict_data(db, question),
        "uncounted": encoded_middles(db, f"{town.uncounted}") if town.uncounted else "",
        "addsUp": not question.alone,
        "byKind": answer.by_kind,
        "projects": [{"rows": project.rows, "summary": project.summary} for project in answer.projects],
        "groups": town.starts.groups if town.starts else [],
        "views": view_data(db, question, answer.effect),
        "destinations": destination_data(db, town.ends.destinations) if town.ends else [],
        "labels": {"gain": describe_gain(question), "currency": question.rules.currency,
                   "counted": counted_as(question).many,
                   "gainers": "newly within reach" if question.counts_newcomers else "gains from the chosen row",
                   "trip": with_article(question.traveller.trip),
                   "others": "nearer too" if question.counts_newcomers else ""},
    }
