"""What the page draws, as the data that its scripts read. web/types.d.ts describes it."""

import base64
import math
from typing import Any

from ..ask import words
from ..ask.answer import Answer
from ..ask.gains import newly_within
from ..ask.question import Question
from ..ask.tables import Effect, Trips
from ..database import Database
from ..ground.tables import PASSABLE, GivenCrossings, Prices, Shapes, TownWays
from ..ground.town import Hindrances
from ..messages import counted, distance, listed
from ..profile import LINK, Profile
from ..read.meaning import GARDEN, PARK, PRIVATE_WAY, SQUARE, TRAIL
from ..table import Table

CLASSES = 5
SHORTEST_LINE = 5      # metres; a closed way that is shorter is marked as a spot
SHORTEST_NAMED = 25     # metres of straight street that can bear a name

# The kinds of obstacle that the page has a style for. Others are drawn as barriers, but for those that ways show.
STYLED = ["water", "building", "cliff", "motorway", "railway", "road", "wall", "ditch", "closed land", "barrier"]
UNDRAWN = [GARDEN, PRIVATE_WAY, TRAIL]

Data = dict[str, Any]


class Scenery(Table):
    """The shapes, by the style that they are drawn in."""

    columns = """
        kind text
        geom geometry"""


def encoded(db: Database, rows: str, dimension: int, detail: float, *parameters: object) -> str:
    """The points, the lines or the polygons among some rows as one geometry, in TWKB and base64."""
    data = db.value(f"""SELECT ST_AsTWKB(ST_Simplify(ST_CollectionExtract(ST_Collect(geom), {dimension + 1}),
                                                     {detail}, true), {int(detail < 1)})
                        FROM (SELECT geom FROM {rows}) r WHERE ST_Dimension(geom) >= {dimension}""", *parameters)
    return base64.b64encode(data or b"").decode()


def street_names(db: Database, ways: TownWays) -> list[list[object]]:
    """Each name, and then the places for it: x, y, the angle in degrees and the length that is straight."""
    return [[row.name, *row.places] for row in db.rows(f"""
        SELECT name, string_to_array(string_agg(concat_ws(' ', round(ST_X(middle)), round(ST_Y(middle)),
                   round(degrees(ST_Azimuth(ST_StartPoint(s.geom), ST_EndPoint(s.geom)))),
                   round(ST_Length(s.geom))), ' '),
                   ' ')::int[] AS places
        FROM (SELECT name, ST_Simplify(ST_LineMerge(ST_Collect(geom)), 4) AS geom FROM {ways}
              WHERE name IS NOT NULL AND added IS NULL AND island IS NULL AND NOT covered GROUP BY name) streets,
             ST_DumpSegments(ST_Segmentize(streets.geom, 300)) s, ST_LineInterpolatePoint(s.geom, 0.5) middle
        WHERE ST_Length(s.geom) >= %s GROUP BY name ORDER BY name""", SHORTEST_NAMED)]


def draw_scenery(db: Database, shapes: Shapes, prices: Prices, given: GivenCrossings, detail: float = 0.2,
                 buildings: bool = True) -> Data:
    scenery = db.make(Scenery, f"""
        SELECT CASE WHEN kind = ANY (%s) THEN kind WHEN kind <> ALL (%s) THEN 'barrier'
                    WHEN %s = ANY (roles) THEN 'park' WHEN %s = ANY (roles) THEN 'square' END AS kind,
               CASE WHEN ST_Dimension(geom) = 0 THEN ST_Buffer(geom, 1, 2) ELSE geom END AS geom
        FROM (SELECT kind, roles, geom FROM {shapes} LEFT JOIN {prices} USING (obstacle)
              WHERE obstacle IS NOT NULL OR ST_Dimension(geom) = 2
              UNION ALL SELECT kind, NULL, geom FROM {given}) drawn""", STYLED, UNDRAWN, PARK, SQUARE)
    drawn = {}
    for row in db.rows(f"SELECT kind, array_agg(DISTINCT ST_Dimension(geom)) AS dimensions FROM {scenery} "
                       "WHERE kind IS NOT NULL AND (kind <> 'building' OR %s) GROUP BY kind", buildings):
        drawn[row.kind] = {name: encoded(db, f"{scenery} WHERE kind = %s", dimension, detail, row.kind)
                           if dimension in row.dimensions else "" for name, dimension in (("lines", 1), ("areas", 2))}
    return {"scenery": drawn}


def draw_hindrances(db: Database, ways: TownWays, hindrances: Hindrances, profile: Profile,
                    detail: float) -> list[Data]:
    """What stops the traveller or holds them up, and the crossings that there are. Each has the name of a style."""
    mapped = f"{ways} WHERE island IS NULL AND zone IS NULL AND added IS NULL AND"
    short = f"ST_Length(geom) < {SHORTEST_LINE}"
    stops = listed([profile.stops[row.stop].words for row in db.rows(
        f"SELECT stop FROM {mapped} stop IS NOT NULL GROUP BY stop ORDER BY count(*) DESC, stop")], "or")
    layers = [
        ("barrierRoad", "main road, crossed only at a crossing", 1,
         hindrances.roads and f"{hindrances.roads} WHERE NOT covered"),
        ("slow", "pushed, in one direction or both" if profile.riding.pushing > 1 else "costs more than its length", 1,
         f"{mapped} greatest(forward, backward) > 1 + 1e-9"),
        ("closed", f"closed: {stops or ('no pavement' if hindrances.roads else 'see its cost')}", 1,
         f"{mapped} NOT {PASSABLE}"),
        ("stop", "closed at one spot", 0,
         f"(SELECT ST_Centroid(geom) AS geom FROM {mapped} stop IS NOT NULL AND {short}) spots ORDER BY geom"),
        ("crossing", "marked crossing", 0, hindrances.crossings and f"{hindrances.crossings} ORDER BY geom")]
    return [{"style": style, "label": label, "shapes": shapes} for style, label, dimension, rows in layers
            if rows and (shapes := encoded(db, rows, dimension, detail * dimension))]


def draw_ways(db: Database, ways: TownWays, hindrances: Hindrances, profile: Profile, detail: float = 0.2,
              names: bool = True) -> Data:
    return {"names": street_names(db, ways) if names else [],
            "streets": encoded(db, f"{ways} WHERE island IS NULL AND zone IS NULL AND added IS NULL", 1, detail),
            "privateWays": encoded(db, f"{ways} WHERE zone IS NOT NULL AND added IS NULL", 1, detail),
            "hindrances": draw_hindrances(db, ways, hindrances, profile, detail)
            if hindrances.costed or hindrances.roads else [],
            "gaps": encoded(db, f"""(SELECT ST_Centroid(geom) AS geom FROM {ways}
                                     WHERE added = 'gap' AND island IS NULL) gaps ORDER BY geom""", 0, 0)}


def round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= least)


def legend(db: Database, question: Question, effect: Effect) -> tuple[list[float], list[str]]:
    """The upper limits of the classes of origins but the last, and the labels of all."""
    if question.counts_newcomers and question.horizon:
        limits = [question.horizon * share for share in (0.5, 1, 1.5, 2)]
    else:
        low, high = db.value("SELECT percentile_disc('{0.05, 0.95}'::float8[]) WITHIN GROUP (ORDER BY before) "
                             f"FROM {effect}") or (0, 0)
        step = round_step((high - low) / CLASSES or high / CLASSES or 1)
        limits = [(low // step + i) * step for i in range(1, CLASSES)]
    names = [words.percent(limit) if question.figure_is_share else distance(limit) for limit in limits]
    return limits, [f"up to {name}" for name in names] + [f"over {names[-1]}"]


def origin_data(db: Database, question: Question, effect: Effect) -> list[Data]:
    """The origins in classes by today's figure, the best served first."""
    limits, labels = legend(db, question, effect)
    bounds = [-1, *limits, math.inf]
    figure = "coalesce(before, 0)" if question.figure_is_share else "coalesce(before, 'Infinity')"
    classes = [{"label": label, "points": encoded(db, f"{effect} WHERE {figure} > %s AND {figure} <= %s ORDER BY geom",
                                                  0, 0, low, high)}
               for label, low, high in zip(labels, bounds, bounds[1:])]
    if question.figure_is_share:
        return classes[::-1]
    if db.count(effect, "before IS NULL"):
        classes[-1]["label"] += ", or no route"
    return classes


def walk_data(db: Database, question: Question, trips: Trips, link: int, profile: Profile) -> Any:
    town = question.town
    name = f"(SELECT name FROM {town.ends.destinations} WHERE id = destination)" if town.ends else "NULL"
    # The way in at the far end is a part of the trip too, but not of its route.
    last_leg = f"""coalesce((SELECT min(join_cost) FROM {town.routable.entrances} e
                             WHERE ST_DWithin(e.geom, ST_EndPoint({{}}), 0.01)), 0)""" \
        if town.routable.entrances else "0"
    for walk in db.rows(f"""
            SELECT before, after, {name} AS name, ST_AsGeoJSON(today, 1, 0)::json AS today,
                   ST_AsGeoJSON(new, 1, 0)::json AS new, ST_Length(today) + {last_leg.format("today")} AS metres_today,
                   ST_Length(new) + {last_leg.format("new")} AS metres
            FROM {trips}, ST_AddPoint(route_before, home, 0) today, ST_AddPoint(route_after, home, 0) new
            WHERE link = %s AND GeometryType(route_after) = 'LINESTRING'""", link):
        label = words.describe_trip(walk.before, walk.after)
        to = f" (to {walk.name})" if walk.name else ""
        text = f"One {question.origins.one}'s {question.traveller.trip}: {label}{to}."
        if town.hindrances.costed and max(abs(walk.metres - walk.after),
                                          abs((walk.metres_today or 0) - (walk.before or 0))) > 1:
            text += " " + words.describe_true_lengths(walk.metres_today, walk.metres, profile.riding.pushing)
        return {"text": text, "label": label, "to": walk.name or "",
                "today": walk.today["coordinates"] if walk.today else [], "after": walk.new["coordinates"]}
    return None


def as_saved(question: Question, geom: str) -> str:
    """A geometry as it goes into a review."""
    return f"ST_AsGeoJSON({f'ST_Transform({geom}, 4326)' if question.town.frame.srid else geom}, 8, 0)::json"


def verdict_data(db: Database, question: Question) -> list[Data]:
    """The review that the run was given, as features of GeoJSON."""
    if not question.town.verdicts:
        return []
    return [{"type": "Feature", "properties": {"verdict": row.verdict, "kind": row.kind, "name": row.name},
             "geometry": row.geometry} for row in db.rows(
        f"SELECT verdict, kind, name, {as_saved(question, 'geom')} AS geometry FROM {question.town.verdicts}")]


def link_data(db: Database, answer: Answer, profile: Profile) -> list[Data]:
    """Each link with the origins that gain: those that count toward the objective, and the others."""
    question = answer.question
    counts = newly_within(question)
    links = []
    lines = "ST_Multi(CASE WHEN works IS NULL THEN geom ELSE ST_LineMerge(geom) END)"
    for link in db.rows(f"""SELECT *, ST_AsGeoJSON({lines}, 1, 0)::json AS lines,
                                   {as_saved(question, 'geom')} AS saved
                            FROM {answer.links} JOIN {answer.wording} USING (seq) ORDER BY seq"""):
        gains = f"{answer.gains} WHERE link = {link.seq} AND "
        gainers, others = db.rows(f"""SELECT sum(weight) FILTER (WHERE {counts}) AS gainers,
                                             sum(weight) FILTER (WHERE NOT {counts}) AS others FROM {gains} true""")[0]
        who = words.counted_as(question)
        detail = f"Also nearer, but not newly within reach: {counted(others, *who)}." if others else \
            f"Who gains: {counted(gainers, *who)}." if gainers and not question.nearest else ""
        links.append({"summary": link.summary, "place": link.place, "works": link.takes, "detail": detail,
                      "reason": link.reason, "url": link.url, "isScheme": link.works is not None,
                      "kind": ", ".join(link.crosses) if link.works else LINK, "geometry": link.saved,
                      "cost": link.build_cost, "gain": words.shown_gain(question, link),
                      "lines": link.lines["coordinates"],
                      "walk": walk_data(db, question, answer.trips, link.seq, profile),
                      "gainers": encoded(db, f"{gains} {counts} ORDER BY geom", 0, 0),
                      "others": encoded(db, f"{gains} NOT {counts} ORDER BY geom", 0, 0)})
    return links


def answer_data(db: Database, answer: Answer, profile: Profile) -> Data:
    question, ends = answer.question, answer.question.town.ends
    return {
        "bounds": db.extent(question.town.routable.network),
        "links": link_data(db, answer, profile),
        "verdicts": verdict_data(db, question),
        "uncounted": encoded(db, f"(SELECT ST_Centroid(geom) AS geom FROM {question.town.uncounted}) places "
                                 "ORDER BY geom",
                             0, 0) if question.town.uncounted else "",
        "addsUp": not question.alone,
        "origins": origin_data(db, question, answer.effect),
        "destinations": [row._asdict() for row in db.rows(
            "SELECT name, round(ST_X(middle)::numeric, 1)::float8 AS x, round(ST_Y(middle)::numeric, 1)::float8 AS y "
            f"FROM {ends.destinations}, ST_Centroid(geom) middle")] if ends else [],
        "labels": {"figure": words.describe_figure(question), "gain": words.describe_gain(question),
                   "currency": question.rules.currency, "destination": ends.noun.one if ends else "",
                   "gainers": "newly within reach" if question.counts_newcomers else "gains from the chosen row",
                   "trip": words.a(question.traveller.trip),
                   "others": "nearer too" if question.counts_newcomers else ""},
    }
