"""The columns that a user's file may have: id, name and weight."""

import math
import re
from typing import Callable, Optional

from .features import Feature
from .messages import Refusal, listed


def number(text: str, what: str, decimal_comma: bool = False) -> float:
    try:
        value = float(text.replace(",", ".") if decimal_comma else text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Refusal(f'{what} is "{text}", which is not a number.' if text else f"{what} is empty.")
    return value


class Fields:
    """Makes features from the rows of one layer.

    weight is the column that the user named, "" for one called weight if there is one, or None to read none.
    """

    def __init__(self, file: str, columns: list[str], weight: Optional[str], decimal_comma: bool = False) -> None:
        positions = {column.strip().lower(): i for i, column in enumerate(columns)}
        self.id = positions.get("id")
        self.name = positions.get("name")
        self.weight = None if weight is None else positions.get(weight.lower() or "weight")
        self.decimal_comma = decimal_comma
        if weight and self.weight is None:
            raise Refusal(f"{file} has no column {weight}. Its columns are: {listed(columns) or 'none'}.")

    def feature(self, shape: str, value: Callable[[int], str], row: int, place: str) -> Feature:
        """value gives the text in a column, and place says where the row is, for messages."""
        return Feature(
            shape,
            (self.id is not None and value(self.id)) or str(row),
            (self.name is not None and value(self.name)) or None,
            1 if self.weight is None else self.read_weight(value(self.weight), f"{place}: the weight"))

    def read_weight(self, text: str, what: str) -> float:
        if self.decimal_comma and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
            raise Refusal(f'{what} "{text}" may have a thousands separator or a decimal mark. '
                          "Remove the first, or add a 0 after the decimals.")
        weight = number(text, what, self.decimal_comma)
        if weight < 0:
            raise Refusal(f"{what} is {text}, which is negative.")
        return weight
