"""usage: python3 -m planner [--check]

Reads the variables of make plan from the environment, and works in the empty database that the PG* variables
name. With --check it only checks the variables.
"""

import shlex
import sys
import tempfile
from pathlib import Path

from .answer import answer
from .database import EXPECTED_ERRORS, Database, explain
from .geopackage import input_layers, write_geopackage
from .messages import Notes, counted, say
from .page import write_page
from .question import Question, choose_question
from .settings import Settings, read_settings
from .town import drop_distant_places, drop_islands, load_town
from .words import describe_question, describe_rules


def prepare(db: Database, settings: Settings, notes: Notes) -> Question:
    say(f"\nReading {settings.data.name}")
    town = load_town(db, settings, notes)
    question = choose_question(db, settings, town)
    # With no horizon, a trip that has no route has no cost either.
    drop_islands(db, settings, question.horizon is not None, notes)
    drop_distant_places(db, settings, town, notes)

    sizes = [counted(db.count("streets"), "street")]
    sizes += [counted(db.count(table), *noun)
              for table, noun in (("origins", town.origins), ("destinations", town.destinations)) if noun]
    notes.add(f"Used: {', '.join(sizes)}." + f" Lengths are measured in EPSG:{town.srid}." * (town.srid != 0))
    return question


def write_outputs(db: Database, settings: Settings, question: Question, statements: list[str], notes: Notes) -> None:
    """Neither file takes its place until both are whole."""
    say("\nWriting the page and the GeoPackage")
    with tempfile.TemporaryDirectory(prefix=".doap-", dir=settings.page.parent) as folder:
        page, geopackage = Path(folder, "plan.html"), Path(folder, "plan.gpkg")
        write_page(db, settings, question, statements, notes, page)
        write_geopackage(db, question, geopackage)
        geopackage.replace(settings.geopackage)
        page.replace(settings.page)


def report(db: Database, settings: Settings, question: Question) -> None:
    say(f"\n{describe_question(question)}")
    links = db.rows("SELECT seq, summary, place FROM links ORDER BY seq")
    for link in links:
        place = "".join(letter if letter.isprintable() else " " for letter in link.place)
        say(f"{link.seq:3}. {link.summary}. {place}".rstrip())
    if not links:
        say("None does. Try a greater LENGTH, another OBJECTIVE, or fewer barriers.")
    say(f"\nThe map is in {settings.page}\nThe layers are in {settings.geopackage}\n"
        "To run the SQL above in your own database, load its tables with:\n"
        f"    ogr2ogr -f PostgreSQL PG:dbname=NAME {shlex.quote(str(settings.geopackage))} "
        + " ".join(input_layers(question)))


def main() -> int:
    try:
        settings = read_settings()
        if sys.argv[1:] == ["--check"]:
            return 0
        db, notes = Database(), Notes()
        question, statements = answer(db, settings, prepare(db, settings, notes), notes)
        say()
        for rule in describe_rules(question, settings.cross):
            notes.add(rule)
        write_outputs(db, settings, question, statements, notes)
        report(db, settings, question)
    except EXPECTED_ERRORS as error:
        return explain(error)
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
