"""What stops the traveller on the ways, and the works that would mend that."""

from .grouping import drop_needless_works
from .rating import allowed_kinds, hinder_ways, keep_kinds, offer_works, sum_up_hindrances
from .review import apply_verdicts, load_verdicts
from .stops import close_at_stops

__all__ = ["allowed_kinds", "apply_verdicts", "close_at_stops", "drop_needless_works", "hinder_ways", "keep_kinds",
           "load_verdicts", "offer_works", "sum_up_hindrances"]
