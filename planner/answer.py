"""Asks the question, and leaves the tables links, tradeoff, effect and gains."""

import time
from dataclasses import replace

from .database import Database
from .messages import Notes, counted, distance, say
from .question import NO_ROUTE, Question
from .settings import Settings
from .words import describe_link, describe_place

STRAY_END = 25          # metres between the end of a proposal and a street that are worth a remark
LEAST_SAVING = 1e-4     # metres off the objective; a link along a barely bent street saves less


def create(db: Database, table: str, call: str) -> str:
    """Make a table of a function's rows, showing the statement and the time that it took."""
    statement = f"CREATE TABLE {table} AS\nSELECT * FROM {call};"
    say(f"\n{statement}")
    start = time.monotonic()
    rows = db.run(statement)
    say(f"-- {counted(rows, 'row')} in {time.monotonic() - start:.1f} s")
    return statement


def drop_trifles(db: Database, question: Question) -> None:
    if question.objective == "reach":
        return
    for table in ("links", "tradeoff"):
        db.run(f"UPDATE {table} SET gain = 0, after = before WHERE before - after < %s", LEAST_SAVING)
        if table == "tradeoff" or not question.proposals:
            db.run(f"DELETE FROM {table} WHERE gain = 0")


def find_gains(db: Database, question: Question) -> None:
    """Who gains from each link. With a share, more is better."""
    db.run("CREATE TABLE gains AS SELECT 0 AS link, * FROM effect LIMIT 0")
    gained = "after > before * (1 + 1e-9)" if question.figure_is_share else "after < before * (1 - 1e-9)"
    for link in db.rows("SELECT seq FROM links WHERE gain > 0 ORDER BY seq"):
        if link.seq == 2:
            say("\n-- The same for each other link, to find who gains from it")
        rows = "effect" if link.seq == 1 else question.effect(link.seq)
        db.run(f"INSERT INTO gains SELECT {link.seq}, * FROM {rows} WHERE {gained}")
    for table in ("effect", "gains"):
        db.run(f"UPDATE {table} SET before = CASE WHEN before < %s THEN before END, "
               "after = CASE WHEN after < %s THEN after END", NO_ROUTE * 0.99, NO_ROUTE * 0.99)


def describe_links(db: Database, question: Question) -> None:
    """Add what each link does and where it is, in words."""
    street_at = """(SELECT name FROM streets s WHERE name IS NOT NULL AND ST_DWithin(s.geom, {0}, 60)
                    ORDER BY round(ST_Distance(s.geom, {0})), name LIMIT 1)"""
    gap_at = "(SELECT s.geom <-> {0} FROM streets s ORDER BY 1 LIMIT 1)"
    start, end = "ST_StartPoint(l.geom)", "ST_EndPoint(l.geom)"
    db.run("ALTER TABLE links ADD summary text, ADD place text")
    for link in db.rows(f"""
            SELECT seq, candidate, before, after, gain, length,
                   (SELECT coalesce(sum(weight), 0) FROM gains WHERE link = seq) AS gainers,
                   {street_at.format(start)} AS start, {street_at.format(end)} AS end,
                   greatest({gap_at.format(start)}, {gap_at.format(end)}) AS gap
            FROM links l"""):
        place = describe_place(link.start, link.end)
        if question.proposals:
            name = db.value("SELECT coalesce(name, 'Proposal ' || id) FROM proposals WHERE id = %s", link.candidate)
            crossed = db.value("""SELECT string_agg(DISTINCT kind, ', ') FROM barriers b, links l
                                  WHERE seq = %s AND ST_Intersects(b.geom, l.geom)""", link.seq)
            place = ". ".join(filter(None, [
                name, place, crossed and f"In its way: {crossed}",
                f"One end is {distance(link.gap)} from a street, which is not counted" * (link.gap > STRAY_END)]))
        db.run("UPDATE links SET summary = %s, place = %s WHERE seq = %s",
               describe_link(question, link.length, link.before, link.after, link.gain, link.gainers), place, link.seq)


def answer(db: Database, settings: Settings, question: Question, notes: Notes) -> tuple[Question, list[str]]:
    """Returns the question that was answered in the end, and the statements that did it."""
    statements = [create(db, "links", question.ranking())]
    if question.objective == "reach" and not (settings.objective or settings.horizon) \
            and question.town.destinations and not db.count("links WHERE gain > 0"):
        assert question.horizon
        notes.add(f"No link brings more {question.origins.many} within {distance(question.horizon)}, "
                  "so links are ranked by the distance that they save.")
        question = replace(question, objective="mean", horizon=10 * question.horizon)
        db.run("DROP TABLE links")
        statements = [create(db, "links", question.ranking())]

    statements.append(create(db, "tradeoff", question.tradeoff()))
    drop_trifles(db, question)
    statements.append(create(db, "effect", question.effect(1 if db.count("links") else None)))
    find_gains(db, question)
    describe_links(db, question)
    if question.proposals and (unlisted := db.count("proposals") - db.count("links")):
        notes.add(f"Not listed: {counted(unlisted, 'proposal')} beyond the limits of LENGTH or LINKS, "
                  "or with both ends at one place.")
    return question, statements
