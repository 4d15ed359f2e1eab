"""Asks the question, and leaves the tables links, tradeoff, effect, gains and walks."""

from .. import console
from ..database import Database, near
from ..messages import Notes, counted, distance
from ..settings import Settings
from . import words
from .gains import find_gains, find_walks
from .question import Question
from .ranking import Answer, drop_trifles, rank_or_fall_back

STRAY_END = 25          # metres between the end of a proposal and a street that are worth a remark


def describe_links(db: Database, settings: Settings, question: Question) -> None:
    """Add what each link does, where it is and what it takes, in words."""
    street_at = f"""(SELECT name FROM {near("ways", "{0}", "60")} w WHERE name IS NOT NULL AND w.geom <-> {{0}} <= 60
                     ORDER BY round(w.geom <-> {{0}}), name LIMIT 1)"""
    gap_at = "(SELECT min(geom <-> {0}) FROM network WHERE NOT through_only)" if question.town.proposals else "0"
    start, end = "ST_StartPoint(l.geom)", "ST_EndPoint(l.geom)"
    db.run("ALTER TABLE links ADD summary text, ADD place text, ADD works text")
    for link in db.rows(f"""
            SELECT l.*, (SELECT coalesce(sum(weight), 0) FROM gains WHERE link = seq) AS gainers,
                   (SELECT sum(weight * (before - after)) / sum(weight) FROM gains WHERE link = seq) AS average,
                   {street_at.format(start)} AS start, {street_at.format(end)} AS end,
                   greatest({gap_at.format(start)}, {gap_at.format(end)}) AS gap
            FROM links l"""):
        place = words.describe_place(link.start, link.end)
        if question.town.proposals:
            name = db.value("SELECT coalesce(name, 'Proposal ' || id) FROM proposals WHERE id = %s", link.candidate)
            crossed = db.value("""SELECT string_agg(DISTINCT kind, ', ') FROM barriers b, links l
                                  WHERE seq = %s AND kind <> ALL (%s) AND ST_Intersects(b.geom, l.geom)""",
                               link.seq, words.NO_OBSTACLES)
            place = ". ".join(filter(None, [
                name, place, crossed and f"In its way: {crossed}",
                f"One end is {distance(link.gap)} from a street, which is not counted" * (link.gap > STRAY_END)]))
        db.run("UPDATE links SET summary = %s, place = %s, works = %s WHERE seq = %s",
               words.describe_link(question, link), place, words.describe_works(settings.profile, link), link.seq)


def count_doorless(db: Database, question: Question) -> None:
    """The figures of a link are of all origins, and so also of those that the search was not given."""
    if question.town.origins and question.town.destinations and question.horizon:
        share = db.value("SELECT (SELECT sum(weight) FROM doors) / sum(weight) FROM origins")
        rest = (1 - share) * (question.horizon if question.objective == "mean" else 0)
        for table in ("links", "tradeoff"):
            db.run(f"UPDATE {table} SET before = before * %(share)s + %(rest)s, after = after * %(share)s + %(rest)s "
                   "WHERE %(share)s < 1 - 1e-12", share=share, rest=rest)


def answer(db: Database, settings: Settings, question: Question, notes: Notes) -> Answer:
    console.step("Searching for the best links")
    result = rank_or_fall_back(db, settings, question, notes)
    question = result.question
    console.step("Searching for the best link of each length")
    result.create(db, "tradeoff", question.tradeoff())
    drop_trifles(db, question, "tradeoff", keep=False)
    db.run("DELETE FROM tradeoff WHERE gain = 0")
    count_doorless(db, question)

    console.step("Finding who gains")
    result.create(db, "effect", question.effect("seq = 1" if db.count("links") else None))
    find_gains(db, question)
    find_walks(db, question)
    describe_links(db, settings, question)
    if question.town.proposals and (unlisted := db.count("proposals") - db.count("links")):
        notes.add(f"Not listed: {counted(unlisted, 'proposal')} beyond the limits of --length, --links or --budget, "
                  "or with both ends at one place.")
    if question.town.terrain and (unknown := db.count("links WHERE slope IS NULL")):
        notes.add(f"There are no heights under {counted(unknown, 'link')}, whose slope is unknown.")
    return result
