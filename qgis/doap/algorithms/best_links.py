from __future__ import annotations

from typing import Optional

from ..sql import Sql, Value, fill
from .base import Algorithm, Run
from .parameters import LINKS, add_prices, add_trips, plan_call, prices


def all_shapes(layers: list[Optional[Sql]]) -> Optional[Sql]:
    parts = [fill("SELECT geom FROM ({}) shapes", layer) for layer in layers if layer]
    return fill(" UNION ALL ".join(["{}"] * len(parts)), *parts) if parts else None


class BestLinks(Algorithm):
    """Finds the new straight links that gain most for what they cost. By default the gain is the origins that a link
    brings within 800 m of their nearest destination.

    Each link is the best value given those before it, so the gains add up. With a budget, they are chosen
    to gain much together.

    Give buildings and closed land as barriers, merged into one layer. Links keep clear of those, and of the layer of
    rivers and railways. Put in prices of your own.

    With no origins, trips start at every junction, and with no destinations they go between the origins. With no
    connection, doap-plan runs a server if it is installed.
    """

    key, title, section = "bestlinks", "Best links for the money", "Planning"
    outputs = [LINKS]

    def declare(self) -> None:
        add_trips(self, "reach", 800)
        self.add_layer("AVOID", "Buildings and other barriers to links")
        self.add_number("MAX_LENGTH", "Longest link (metres)", 200)
        self.add_number("LINKS", "Most links to list", 10, whole=True)
        self.add_number("BUDGET", "Budget")
        add_prices(self)
        self.add_number("MAX_SLOPE", "Steepest link (0.1 is 10%)", 0.1, advanced=True)
        self.add_number("SPACING", "Ends along a street, every so many metres", 20, advanced=True)
        self.add_number("MIN_SAVING", "A link must save this much between its ends", 100, advanced=True)
        self.add_switch("NO_JUMPS", "Links do not jump streets", True, advanced=True)
        self.add_switch("ALONE", "Rank each link by itself", False, advanced=True)

    def ask(self, run: Run) -> None:
        streets = run.layer("INPUT") if run.switch("NO_JUMPS") else None
        options: dict[str, Value] = {**run.numbers("MAX_LENGTH", "LINKS", "MIN_SAVING"), **prices(run),
                                     "budget": run.number("BUDGET") or None, "spacing": run.number("SPACING") or None,
                                     "avoid": all_shapes([run.layer("AVOID"), run.layer("DIVIDERS"), streets])}
        options["max_slope"] = run.number("MAX_SLOPE") if options["terrain"] else None
        function = "doap_invest_rank" if run.switch("ALONE") and not options["budget"] else "doap_invest"
        if not run.write(LINKS, plan_call(run, function, options)):
            run.server.feedback.pushWarning("No allowed link gains anything. Try longer links or another objective.")
