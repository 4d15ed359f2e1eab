from ..sql import call, literal
from ..styles import GREY, ORANGE, Rule, Style
from .base import Algorithm, Output, Run
from .parameters import add_network, network

VERTICES = Output("OUTPUT", "Vertices", {"vertex": int, "name": str, "component": int},
                  Style("if(component > 1, 'island ' || component, '')",
                        [Rule("Largest piece", GREY, 1, "component = 1"),
                         Rule("Islands", ORANGE, 2.4, "component > 1")],
                        5000), is_lines=False)


class Vertices(Algorithm):
    """Shows the junctions and ends of a network as doap sees them, with the connected piece that each is in. Piece 1 is
    the largest, and the others are islands.

    Run this first on a new layer. Islands often mean that ends do not quite meet, which a tolerance mends.
    """

    key, title, section = "vertices", "Vertices and islands", "Checking"
    outputs = [VERTICES]

    def declare(self) -> None:
        add_network(self, largest=False)

    def ask(self, run: Run) -> None:
        run.write(VERTICES, call("doap_vertices", literal(network(run)), run.numbers("TOLERANCE")))
