"""Numbers and lists in words."""

import re
from typing import NamedTuple


class Noun(NamedTuple):
    one: str
    many: str


def distance(metres: float) -> str:
    if metres >= 9999.5:
        return f"{metres / 1000:,.1f} km"
    return f"{metres:,.0f} m" if metres >= 9.95 else f"{metres:.2g} m"


def amount(number: float) -> str:
    return f"{number:,.0f}" if number >= 99.5 else f"{number:.3g}"


def percent(share: float) -> str:
    return f"{amount(100 * share)}%"


def counted(number: float, one: str, many: str = "") -> str:
    if amount(number) == "1":
        return f"1 {one}"
    return f"{amount(number)} {many or one + 's'}"


def with_article(noun: str) -> str:
    """A school, an 80 m link, an 11 m link, but a 110 m link."""
    first = re.split("[ ,.]", noun)[0]
    return f"an {noun}" if noun[0] in "aeiou8" or first in ("11", "18") else f"a {noun}"


def capitalised(text: str) -> str:
    """The rest is left as it is, as it may have names."""
    return text[:1].upper() + text[1:]


def listed(words: list[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def first_few(words: list[str], most: int = 5) -> str:
    return listed(words) if len(words) <= most else f"{listed(words[:most])} and others"


def may_be_thousands(number: str) -> bool:
    """Whether its point may be a thousands separator."""
    return bool(re.fullmatch(r"\+?[1-9]\d{0,2}\.\d{3}", number))
