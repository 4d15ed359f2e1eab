"""The origins and the destinations, as the data that the scripts of the page read. web/types.d.ts describes it."""

import math
from typing import Optional

from ..ask import Answer, Effect, Question, kind_of_trip
from ..base import distance, percent
from ..database import Database, Table
from ..ground.model import Destinations, Purpose
from .drawing import Data, encoded

CLASSES = 5
STRAY = 0.01    # of the origins, that may lie beyond each side of the first view
FRINGE = 0.05   # of that view, around the others
LEAST_FRINGE = 30   # metres


class ShownFigures(Table):
    """What the colour of each origin shows."""

    columns = """
        before float8
        geom geometry"""


def round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= least)


def class_limits(db: Database, question: Question, figures: ShownFigures, purpose: Optional[Purpose]) -> list[float]:
    """The upper limits of the classes of origins but the last."""
    if purpose:
        return [purpose.horizon * share for share in (0.25, 0.5, 0.75, 1)]
    if question.counts_newcomers and question.horizon:
        return [question.horizon * share for share in (0.5, 1, 1.5, 2)]
    low, high = db.value("SELECT percentile_disc('{0.05, 0.95}'::float8[]) WITHIN GROUP (ORDER BY before) "
                         f"FROM {figures}") or (0, 0)
    step = round_step((high - low) / CLASSES or high / CLASSES or 1)
    return [(low // step + i) * step for i in range(1, CLASSES)]


def figures_shown(db: Database, question: Question, effect: Effect, purpose: Optional[Purpose]) -> ShownFigures:
    """Of one purpose, or with none each origin's over all its trips, if each of those has a route."""
    if purpose:
        return db.make(ShownFigures, f"SELECT before, geom FROM {effect} WHERE purpose = %s", purpose.name)
    if not question.purposes:
        return db.make(ShownFigures, f"SELECT before, geom FROM {effect}")
    return db.make(ShownFigures, f"""
        SELECT CASE WHEN count(before) = count(*) THEN sum(factor * before) / sum(factor) END AS before, geom
        FROM {effect} GROUP BY id, geom""")


def origin_classes(db: Database, question: Question, effect: Effect, purpose: Optional[Purpose]) -> list[Data]:
    """The origins in classes by today's figure, the best served first."""
    figures = figures_shown(db, question, effect, purpose)
    limits = class_limits(db, question, figures, purpose)
    names = [percent(limit) if question.figure_is_share else distance(limit) for limit in limits]
    labels = [f"up to {name}" for name in names] + [f"over {names[-1]}"]
    bounds = [-1, *limits, math.inf]
    figure = "coalesce(before, 0)" if question.figure_is_share else "coalesce(before, 'Infinity')"
    classes = [{"label": label, "points": encoded(db, f"{figures} WHERE {figure} > %s AND {figure} <= %s ORDER BY geom",
                                                  0, 0, low, high)}
               for label, low, high in zip(labels, bounds, bounds[1:])]
    if question.figure_is_share:
        return classes[::-1]
    if db.count(figures, "before IS NULL"):
        classes[-1]["label"] += ", or no route"
    return classes


def describe_figure(question: Question, purpose: Optional[Purpose]) -> str:
    """What the colour of an origin shows."""
    many, places = question.origins.many, question.destinations
    if purpose:
        return f"{many.capitalize()}, by distance to the nearest {purpose.noun.one} today"
    if question.purposes:
        return f"{many.capitalize()}, by their average everyday trip today"
    if question.figure_is_share:
        return f"Share of {places.many if places else many} within {distance(question.horizon or 0)} today"
    if places and question.nearest:
        return f"{many.capitalize()}, by distance to the nearest {places.one} today"
    return f"{many.capitalize()}, by {kind_of_trip(question)} trip today"


def view_data(db: Database, question: Question, effect: Effect) -> list[Data]:
    """The ways to colour the map: by all trips, and then by those of each purpose."""
    places = question.destinations
    views = [{"purpose": None, "title": "All trips", "figure": describe_figure(question, None),
              "place": places.one if places else "", "origins": origin_classes(db, question, effect, None)}]
    for purpose in question.purposes:
        views.append({"purpose": purpose.name, "title": f"To {purpose.to}", "place": purpose.noun.one,
                      "figure": describe_figure(question, purpose),
                      "origins": origin_classes(db, question, effect, purpose)})
    return views


def destination_data(db: Database, destinations: Destinations) -> list[Data]:
    return [{"name": name, "purpose": purpose, "x": x, "y": y} for name, purpose, x, y in db.rows(f"""
        SELECT name, purpose, round(ST_X(middle)::numeric, 1)::float8, round(ST_Y(middle)::numeric, 1)::float8
        FROM {destinations}, ST_Centroid(geom) AS middle""")]


def town_bounds(db: Database, answer: Answer) -> list[float]:
    """West, south, east and north of nearly all origins, and of all rows and their trips.

    The streets may go much farther, as along a ferry or round an area.
    """
    (xs, ys), = db.rows(f"""SELECT percentile_disc(%(shares)s::float8[]) WITHIN GROUP (ORDER BY ST_X(geom)),
                                   percentile_disc(%(shares)s::float8[]) WITHIN GROUP (ORDER BY ST_Y(geom))
                            FROM {answer.effect}""", shares=[STRAY, 1 - STRAY])
    west, south, east, north = db.extent(f"""(
        SELECT ST_MakeEnvelope({xs[0]}, {ys[0]}, {xs[1]}, {ys[1]}, {answer.question.town.frame.srid}) AS geom
        UNION ALL SELECT geom FROM {answer.links} UNION ALL SELECT route_after FROM {answer.trips}) shown""")
    fringe = max(FRINGE * max(east - west, north - south), LEAST_FRINGE)
    return [west - fringe, south - fringe, east + fringe, north + fringe]
