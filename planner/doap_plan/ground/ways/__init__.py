"""The ways that anyone may travel along: cuts, gaps, squares, private zones and islands."""

from .cutting import cut_ways
from .gap_lines import GapLines, gap_rules, propose_gaps
from .gaps import add_gaps
from .graph import Graph, Pieces, Way, fetch_ways
from .squares import add_squares, find_squares
from .untagged_sidewalks import find_sidewalks
from .zones import large_pieces, lengths_by_piece, sort_ways

__all__ = ["GapLines", "Graph", "Pieces", "Way", "add_gaps", "add_squares", "cut_ways", "fetch_ways", "find_sidewalks",
           "find_squares", "gap_rules", "large_pieces", "lengths_by_piece", "propose_gaps", "sort_ways"]
