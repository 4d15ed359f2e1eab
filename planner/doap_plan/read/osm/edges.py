"""Cuts ways into edges at the nodes that they share. Ways that only share a position are not joined."""

from collections import Counter
from itertools import count
from typing import Iterable, NamedTuple, Optional

from ...profiles import PRIVATE, PUBLIC
from ..tags import Traits


class Run(NamedTuple):
    """A way, or a stretch of one between nodes that the file lacks."""

    id: str
    name: Optional[str]
    path: Traits
    nodes: list[str]


Edge = tuple[object, ...]      # the leading columns of the table of ways
GATE = Traits(private=True, off_ground=True, covered=True)


def make_edges(runs: list[Run], gates: dict[str, str], marked: Iterable[str],
               positions: dict[str, str]) -> tuple[list[Edge], dict[str, int]]:
    """Also returns the vertex of each node that has one. gates says who may pass a node, and marked ones get a vertex.

    At a gate that is not public, each edge ends at a vertex of its own. If the gate is private, an edge of no length
    leads from there to the node.
    """
    uses = Counter(node for run in runs for node in run.nodes)
    ends = Counter(node for run in runs for node in (run.nodes[0], run.nodes[-1]))
    shut = {node for node, access in gates.items() if access != PUBLIC and node in uses}
    stops = {node for node, times in uses.items() if times > 1}.union(shut, marked)
    numbers = count(1)
    vertices: dict[str, int] = {}
    edges: list[Edge] = []

    def vertex(node: str) -> int:
        return vertices.get(node) or vertices.setdefault(node, next(numbers))

    def end_at(node: str, run: Run, passes: bool) -> int:
        # A gate that is mapped on a junction shuts the way that ends there, and not the street that passes.
        if node not in shut or (passes and ends[node]) or (uses[node] == 1 and not passes):
            return vertex(node)
        own = next(numbers)
        if gates[node] == PRIVATE:
            edges.append((f"POINT({positions[node]})", own, vertex(node), run.id, None, *GATE))
        return own

    # The vertices that only closed roads have come first, so that they are not given out again when ways are cut.
    for run in sorted(runs, key=lambda run: not run.path.is_closed_road):
        nodes, last = run.nodes, len(run.nodes) - 1
        cuts = [0, *(at for at in range(1, last) if nodes[at] in stops), last]
        for start, end in zip(cuts, cuts[1:]):
            points = ",".join(map(positions.__getitem__, nodes[start:end + 1]))
            edges.append((f"LINESTRING({points})", end_at(nodes[start], run, start > 0),
                          end_at(nodes[end], run, end < last), run.id, run.name, *run.path))
    return edges, vertices
