from __future__ import annotations

from ..sql import Value
from .base import Algorithm, Run
from .parameters import LINKS, add_link_rules, add_prices, add_trips, new_links, plan_call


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
        add_link_rules(self)
        self.add_switch("ALONE", "Rank each link by itself", False, advanced=True)

    def ask(self, run: Run) -> None:
        options: dict[str, Value] = {**new_links(run), **run.numbers("LINKS"), "budget": run.number("BUDGET") or None}
        function = "doap_invest_rank" if run.switch("ALONE") and not options["budget"] else "doap_invest"
        if not run.write(LINKS, plan_call(run, function, options)):
            run.server.feedback.pushWarning("No allowed link gains anything. Try longer links or another objective.")
