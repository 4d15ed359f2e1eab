"""Who gains from each link, and the walk of one who does."""

from ..database import Database
from .question import NO_ROUTE, Question


def gained(question: Question, before: str, after: str) -> str:
    """With a share, more is better."""
    return f"{after} > {before} * (1 + 1e-9)" if question.figure_is_share else f"{after} < {before} * (1 - 1e-9)"


def newly_within(question: Question) -> str:
    """A condition on a row of gains: that it counts toward the link's gain."""
    if not question.counts_newcomers:
        return "true"
    return f"(coalesce(before, 'Infinity') > {question.horizon} AND after <= {question.horizon})"


def rounds_of_links(db: Database, question: Question, links: list[int]) -> list[list[int]]:
    """Links that can be scored in one call, as no origin can use two of them, in an order that keeps each origin's.

    No trip that gets shorter passes a link that is farther from its origin than the trip is long today. The table
    helped has the origins that gain at all, and concerned the pairs of a link and an origin that are left.
    """
    db.make("helped", f"""SELECT doors.*, before FROM {question.effect("gain > 0")} e JOIN doors USING (id)
                          WHERE {gained(question, "before", "after")}""")
    # A proposal joins the network some way from its ends, and that is not counted.
    db.make("concerned", """SELECT seq, id FROM links, helped
                            WHERE gain > 0
                              AND (%s OR ST_DWithin(links.geom, helped.geom, helped.before - join_cost))""",
            question.town.proposals or question.town.tolerance > 0)
    rivals = {tuple(row) for row in db.rows("""SELECT DISTINCT a.seq AS a, b.seq AS b FROM concerned a
                                               JOIN concerned b USING (id) WHERE a.seq < b.seq""")}
    rounds: dict[int, int] = {}
    for link in links:
        rounds[link] = max((rounds[other] + 1 for other in rounds if (other, link) in rivals), default=0)
    return [[link for link in links if rounds[link] == number] for number in range(max(rounds.values()) + 1)]


def find_gains(db: Database, question: Question) -> None:
    """Make the table gains. Unless links are scored alone, what an origin has before one is what those above left."""
    useful = [row.seq for row in db.rows("SELECT seq FROM links WHERE gain > 0 ORDER BY seq")]
    if question.nearest and question.town.origins and len(useful) > 2:
        rounds, changes = rounds_of_links(db, question, useful), {"origins": "helped"}
    else:
        rounds, changes = [[link] for link in useful], {}
        db.make("concerned", "SELECT seq, id FROM links, effect WHERE gain > 0")
    db.make("gains", "SELECT 0 AS link, * FROM effect LIMIT 0")
    db.make("so_far", "SELECT id, before AS figure FROM effect")
    built: list[int] = []
    for links in rounds:
        built = links if question.alone else built + links
        rows = "effect" if built == [1] else question.effect(f"seq IN ({', '.join(map(str, built))})", **changes)
        db.run(f"""
            WITH gaining AS (
                INSERT INTO gains SELECT seq, id, weight, figure, after, geom
                FROM {rows} e JOIN so_far USING (id) JOIN concerned USING (id)
                WHERE seq = ANY (%s) AND {gained(question, "figure", "after")} RETURNING id, after)
            UPDATE so_far SET figure = after FROM gaining WHERE gaining.id = so_far.id AND NOT %s""",
               links, question.alone)

    # The places are shown at their middles, and those with no door are shown too.
    figures = ", ".join(f"CASE WHEN {name} < {NO_ROUTE * 0.99} THEN {name} END AS {name}"
                        for name in ("before", "after"))
    if question.town.origins:
        db.make("effect", f"""SELECT id, o.weight, {figures}, ST_Centroid(o.geom) AS geom
                              FROM origins o LEFT JOIN effect USING (id)""")
        db.make("gains", f"""SELECT link, id, o.weight, {figures}, ST_Centroid(o.geom) AS geom
                             FROM gains JOIN origins o USING (id) ORDER BY link""")
    else:
        db.make("effect", f"SELECT id, weight, {figures}, geom FROM effect")
        db.make("gains", f"SELECT link, id, weight, {figures}, geom FROM gains ORDER BY link")


def find_walks(db: Database, question: Question) -> None:
    """Make the table walks. For each link it has the routes of an origin whose gain is in the middle of all.

    One call with all links built gives most of them. Where other links would show in a walk, it takes its own.
    """
    db.make("samples", f"""
        SELECT DISTINCT ON (link) link, id, after, geom
        FROM (SELECT *, {newly_within(question)} AS counts, count(*) OVER (PARTITION BY id) AS links,
                     percent_rank() OVER (PARTITION BY link, {newly_within(question)} ORDER BY before - after) AS rank
              FROM gains) ranked
        ORDER BY link, counts DESC, links, abs(rank - 0.5), id""")
    origins = "SELECT * FROM doors WHERE id IN (SELECT id FROM samples WHERE {})" if question.town.origins else \
        "SELECT DISTINCT id AS vertex FROM samples WHERE {}"

    def add_walks(built: str, samples: str, condition: str = "true") -> None:
        db.run(f"""INSERT INTO walks SELECT link, id, s.geom, destination, r.before, r.after, route_before, route_after
                   FROM samples s JOIN {question.routes(built, origins.format(samples))} r USING (id)
                   WHERE {samples} AND {condition}""")

    db.make("walks", """SELECT link, id, geom AS home, id AS destination, after AS before, after, geom AS route_before,
                               geom AS route_after FROM samples LIMIT 0""")
    if question.nearest and db.count("samples"):
        add_walks("gain > 0", "true", "abs(r.after - s.after) < 1e-6")
    for row in db.rows("SELECT link FROM samples EXCEPT SELECT link FROM walks"):
        add_walks(f"seq {'=' if question.alone or not question.nearest else '<='} {row.link}", f"link = {row.link}")
