from ..sql import call, fill, literal
from ..styles import ORANGE, PURPLE, Rule, Style
from .base import Algorithm, Output, Run
from .parameters import add_link_cost, add_network, network

SHORTCUTS = Output("OUTPUT", "Shortcuts", {"seq": int, "diameter_before": float, "diameter": float, "length": float},
                   Style("'Longest trip from ' || round(diameter_before) || ' to ' || round(diameter)",
                         [Rule("Shortcut", ORANGE, 1.4)]))
TRIPS = Output("TRIPS", "Longest trips", {"seq": int, "diameter": float},
               Style("format_number(diameter, 0)", [Rule("Today", PURPLE, 0.5, "seq = 0"),
                                                    Rule("With the shortcuts", ORANGE, 0.5, "seq > 0")]), optional=True)


class NetworkShortcut(Algorithm):
    """Finds the straight shortcut between two junctions that most shortens the longest trip in a network. That trip's
    cost is the diameter. With several shortcuts, each is the best given those before it.

    This knows no barriers and no homes. For a link that could be built, use Best links for the money.
    """

    key, title, section = "networkshortcut", "Best shortcut for a network", "Shortcuts"
    outputs = [SHORTCUTS, TRIPS]

    def declare(self) -> None:
        add_network(self)
        self.add_number("MAX_LENGTH", "Longest shortcut (metres)")
        self.add_number("SHORTCUTS", "Most shortcuts", 1, whole=True)
        add_link_cost(self)

    def ask(self, run: Run) -> None:
        options = run.numbers("MAX_LENGTH", "SHORTCUTS", "COST_PER_LENGTH", "FIXED_COST", "TOLERANCE")
        options["largest_component"] = run.switch("LARGEST")
        edges = literal(network(run))
        if not run.write(SHORTCUTS, call("doap_network_report", edges, options)):
            run.server.feedback.pushWarning("No allowed shortcut shortens the longest trip.")
        run.write(TRIPS, fill("(SELECT seq, diameter, worst_trip AS geom FROM {}) trips",
                              call("doap_network_report", edges, {**options, "with_baseline": True})))
