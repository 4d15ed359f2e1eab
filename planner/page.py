"""Writes the answer as one page that needs no network."""

import base64
import hashlib
import html
import json
import math
import re
from pathlib import Path
from typing import Any

from . import words
from .database import Database
from .messages import Notes, Refusal, amount, counted, distance
from .question import Question
from .settings import Settings

LEAFLET = Path("/usr/share/javascript/leaflet")
LEAFLET_LICENCE = Path("/usr/share/doc/libjs-leaflet/copyright")
PARTS = Path(__file__).with_name("page")
MOST_BYTES = 14_000_000
CLASSES = 5


def shapes(db: Database, rows: str, dimension: int, detail: float) -> str:
    """The lines or the polygons among some rows as one geometry, in TWKB and base64."""
    data = db.value(f"""SELECT ST_AsTWKB(ST_Collect(ST_Simplify(part.geom, %s, true)), %s)
                        FROM (SELECT geom FROM {rows}) r, ST_Dump(r.geom) part
                        WHERE ST_Dimension(part.geom) = %s""", detail, 1 if detail < 1 else 0, dimension)
    return base64.b64encode(data or b"").decode()


def background(db: Database, detail: float, buildings: bool) -> dict[str, Any]:
    kinds = [row.kind for row in db.rows("SELECT DISTINCT kind FROM scenery") if buildings or row.kind != "building"]
    scenery = {}
    for kind in kinds:
        # A barrier that is a point is drawn as a small disc.
        rows = f"""(SELECT CASE WHEN ST_Dimension(geom) = 0 THEN ST_Buffer(geom, 1, 2) ELSE geom END AS geom
                    FROM scenery WHERE kind = '{kind}') s"""
        scenery[kind] = {"lines": shapes(db, rows, 1, detail), "areas": shapes(db, rows, 2, detail)}
    return {"streets": shapes(db, "streets", 1, detail), "scenery": scenery}


def round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2, 2.5, 5, 10) if step * power >= least)


def legend(question: Question, figures: list[float]) -> tuple[list[float], list[str]]:
    """The upper limits of the classes of origins but the last, and the labels of all."""
    if question.objective == "reach" and question.horizon and not question.figure_is_share:
        limits = [question.horizon * share for share in (0.5, 1, 1.5, 2)]
    else:
        ordered = sorted(figures) or [0]
        low, high = ordered[len(ordered) // 20], ordered[len(ordered) * 19 // 20]
        step = round_step((high - low) / CLASSES or high / CLASSES or 1)
        limits = [(low // step + i) * step for i in range(1, CLASSES)]
    names = [words.percent(limit) if question.figure_is_share else distance(limit) for limit in limits]
    return limits, [f"up to {name}" for name in names] + [f"over {names[-1]}"]


def link_data(db: Database, question: Question) -> list[dict[str, Any]]:
    """Each link with the origins that gain: those that count toward the objective, and the others."""
    horizon = question.horizon if question.objective == "reach" and question.town.destinations else None
    links = []
    for link in db.rows("SELECT seq, summary, place, length, ST_AsGeoJSON(geom, 1, 0)::json AS line, "
                        "gain, before - after AS saved FROM links ORDER BY seq"):
        counts = "coalesce(before, 'Infinity') > {0} AND after <= {0}".format(horizon) if horizon else "true"
        gains = f"gains WHERE link = {link.seq} AND "
        others, most = db.rows(f"""SELECT coalesce(sum(weight) FILTER (WHERE NOT ({counts})), 0) AS others,
                                          max(before - after) AS most FROM {gains} true""")[0]
        detail = f"It shortens the way by up to {distance(most)}." if most and question.town.destinations else ""
        if others:
            detail += f" Also nearer, but not newly within reach: {counted(others, *words.counted_as(question))}."
        links.append({"summary": link.summary, "place": link.place, "detail": detail.strip(), "length": link.length,
                      "gain": chart_gain(question, link), "line": link.line["coordinates"],
                      "gainers": shapes(db, f"{gains} ({counts}) ORDER BY geom", 0, 0),
                      "others": shapes(db, f"{gains} NOT ({counts}) ORDER BY geom", 0, 0)})
    return links


def chart_gain(question: Question, row: Any) -> float:
    if question.objective != "reach":
        return float(row.saved)
    return float(row.gain) / (2 if question.figure_is_share else 1)


def origin_data(db: Database, question: Question) -> list[dict[str, str]]:
    """The origins in classes by today's figure, the best served first."""
    figures = [row.before for row in db.rows("SELECT before FROM effect WHERE before IS NOT NULL")]
    limits, labels = legend(question, figures)
    bounds = [-1, *limits, math.inf]
    classes = [{"label": label, "points": shapes(db, f"""effect WHERE coalesce(before, 'Infinity') > '{low}'
                    AND coalesce(before, 'Infinity') <= '{high}' ORDER BY geom""", 0, 0)}
               for label, low, high in zip(labels, bounds, bounds[1:])]
    if len(figures) < db.count("effect"):
        classes[-1]["label"] += ", or no route"
    return classes[::-1] if question.figure_is_share else classes


def today(db: Database, question: Question) -> float:
    """The objective with nothing built."""
    for link in db.rows("SELECT before FROM links LIMIT 1"):
        return float(link.before)
    if question.objective == "longest":
        return float(db.value("SELECT max(before) FROM effect"))
    figure = "before"
    if question.objective == "reach" and question.town.destinations:
        figure = f"coalesce(before <= {question.horizon}, false)::int"
    return float(db.value(f"SELECT sum(weight * {figure}) / sum(weight) FROM effect"))


def answer_data(db: Database, question: Question) -> dict[str, Any]:
    curve = [(row.length, chart_gain(question, row))
             for row in db.rows("SELECT length, gain, before - after AS saved FROM tradeoff ORDER BY seq")]
    newly = question.objective == "reach" and question.town.destinations
    return {
        "bounds": db.value("""SELECT ARRAY[ST_XMin(b), ST_YMin(b), ST_XMax(b), ST_YMax(b)]
                              FROM (SELECT ST_Extent(geom) FROM streets) e (b)"""),
        "links": link_data(db, question),
        "curve": [{"length": length, "gain": gain, "label": f"{distance(length)}: {amount(gain)}"}
                  for length, gain in curve],
        "origins": origin_data(db, question),
        "destinations": [row._asdict() for row in db.rows(
            "SELECT name, round(ST_X(geom)::numeric, 1)::float8 AS x, round(ST_Y(geom)::numeric, 1)::float8 AS y "
            "FROM destinations")],
        "labels": {"figure": words.describe_figure(question), "gain": words.describe_gain(question),
                   "destination": (question.town.destinations or [""])[0],
                   "gainers": "newly within reach" if newly else "gains from the chosen link",
                   "others": "nearer too" if newly else ""},
    }


def leaflet(name: str) -> str:
    try:
        text = (LEAFLET / name).read_text(encoding="utf-8")
    except OSError as error:
        raise Refusal(f"cannot read Leaflet in {LEAFLET}. Install the package libjs-leaflet.") from error
    # Neither its source maps nor its images go with it.
    return re.sub(r"^/[/*]# sourceMappingURL=.*|^\s*(background-image|behavior): url\(.*", "", text, flags=re.M)


def render(texts: dict[str, str], data: dict[str, Any]) -> bytes:
    """Fill the template. texts are HTML already."""
    script = leaflet("leaflet.min.js") + ";\n" + "".join(
        (PARTS / name).read_text(encoding="utf-8") for name in ("shapes.js", "map.js", "chart.js", "page.js"))
    slots = {
        **texts,
        "style": leaflet("leaflet.css") + (PARTS / "page.css").read_text(encoding="utf-8"),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "licence": html.escape(LEAFLET_LICENCE.read_text(encoding="utf-8")) if LEAFLET_LICENCE.exists() else "",
        # With no "<" in it, no name can end the element that holds the data.
        "data": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    }
    template = (PARTS / "page.html").read_text(encoding="utf-8")
    return re.sub(r"\{\{(\w+)\}\}", lambda slot: slots[slot[1]], template).encode()


def write_page(db: Database, settings: Settings, question: Question, statements: list[str], notes: Notes,
               path: Path) -> None:
    sources = [settings.data, settings.origins, settings.destinations, settings.barriers, settings.proposals]
    data = {**answer_data(db, question), "osm": any(source and source.is_osm for source in sources)}
    texts = {name: html.escape(text) for name, text in {
        "file": settings.data.name,
        "question": words.describe_question(question),
        "today": words.describe_today(question, today(db, question)),
        "sql": "\n\n".join(statements)}.items()}

    # Draw a large town more coarsely, until it fits.
    for detail, buildings, remark in ((0.2, True, ""), (2, True, "Shapes are drawn to within 2 m."),
                                      (10, False, "Shapes are drawn to within 10 m, and buildings are not drawn.")):
        texts["notes"] = "\n".join(f"<li>{html.escape(line)}</li>" for line in [*notes.lines, remark] if line)
        page = render(texts, {**data, **background(db, detail, buildings)})
        if len(page) <= MOST_BYTES:
            break
    else:
        notes.add(f"The page takes {len(page) / 1e6:.0f} MB even so. A smaller extract would open faster.")
    path.write_bytes(page)
