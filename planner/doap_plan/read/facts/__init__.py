"""Mappers have many ways to say one thing. Here each fact is worked out once, from all its spellings.

A fact is a tag like any other, so the rules of a profile can speak of it. The head of profiles/foot.toml lists them.
Each file has the keys that it reads, and a function that gives the tags that it sets. combined.py calls them all.
"""

from .combined import FACT_KEYS, with_facts
from .conditions import CONDITIONAL, on_a_weekday_morning
from .sidewalks import SIDES, tags_of_side, tags_underfoot
from .traffic import direction_in, first_of

__all__ = ["CONDITIONAL", "FACT_KEYS", "SIDES", "direction_in", "first_of", "on_a_weekday_morning", "tags_of_side",
           "tags_underfoot", "with_facts"]
