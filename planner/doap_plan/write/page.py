"""Writes the answer as one page that needs no network."""

import base64
import hashlib
import html
import json
import re
from pathlib import Path
from typing import Callable

from ..ask import Answer, describe_question
from ..base import Notes, Refusal
from ..database import Database
from .answer_data import answer_data
from .drawing import Data
from .outputs import Outputs

LEAFLET = Path("/usr/share/javascript/leaflet")
LEAFLET_LICENCE = Path("/usr/share/doc/libjs-leaflet/copyright")
PARTS = Path(__file__).with_name("web")
SCRIPTS = ("shapes.js", "styles.js", "legend.js", "names.js", "numbers.js", "map.js", "chart.js", "spreadsheet.js",
           "review.js", "page.js")
MOST_BYTES = 14_000_000


def require_leaflet() -> None:
    if not (LEAFLET / "leaflet.min.js").is_file():
        raise Refusal(f"the page needs Leaflet, in {LEAFLET}. Install the package libjs-leaflet.")


def leaflet(name: str) -> str:
    """Neither its source maps nor its images go with it."""
    return re.sub(r"^/[/*]# sourceMappingURL=.*|^\s*(background-image|behavior): url\(.*", "",
                  (LEAFLET / name).read_text(encoding="utf-8"), flags=re.M)


def render(texts: dict[str, str], data: Data) -> bytes:
    """Fill the template. texts are HTML already."""
    script = leaflet("leaflet.min.js") + ";\n" + "".join((PARTS / name).read_text(encoding="utf-8") for name in SCRIPTS)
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


def write_page(db: Database, outputs: Outputs, result: Answer, notes: Notes, drawn: Data,
               redraw: Callable[[float, bool], Data], path: Path) -> None:
    """drawn is the background in full detail. redraw gives it to within some metres, with or without its trimmings."""
    data = {**answer_data(db, result), "osm": any(source.osm_format for source in outputs.inputs),
            "reviewName": outputs.review_name, "listName": f"{outputs.page.stem}.csv"}
    texts = {name: html.escape(text) for name, text in {
        "file": outputs.inputs[0].name,
        "warnings": " ".join(notes.warnings),
        "question": describe_question(result.question),
        "today": result.stakes,
        "command": outputs.next_command,
        "total": result.total,
        "remark": result.remark,
        "sql": "\n\n".join(result.script.statements)}.items()}

    # Draw a large town more coarsely, until it fits.
    for detail, remark in ((0, ""), (2, "Shapes are drawn to within 2 m."),
                           (10, "Shapes are drawn to within 10 m, with no buildings or names.")):
        texts["notes"] = "\n".join(f"<li>{html.escape(line)}</li>" for line in [*notes.lines, remark] if line)
        if detail:
            drawn = redraw(detail, detail < 10)
        page = render(texts, {**data, **drawn})
        if len(page) <= MOST_BYTES:
            break
    else:
        notes.add(f"The page takes {len(page) / 1e6:.0f} MB even so. A smaller --area would open faster.")
    try:
        path.write_bytes(page)
    except OSError as error:
        raise Refusal(f"cannot write the page in {outputs.page.parent}: {error.strerror}.") from error
