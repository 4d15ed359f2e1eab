"""The parameters for trips of several purposes, and the table that they become."""

from __future__ import annotations

from typing import Optional

from qgis.core import QgsProcessingException, QgsProcessingParameterMatrix

from ..layers import as_text
from ..sql import Sql, array, fill, joined
from .base import Algorithm, Run

HEADINGS = ["Purpose", "Weight (1)", "Horizon (the one below)"]


def add_purposes(algorithm: Algorithm) -> None:
    algorithm.add_field("DESTINATION_PURPOSE", "Purpose of each destination, such as school or shop", "DESTINATIONS")
    algorithm.add(QgsProcessingParameterMatrix("PURPOSES", "Purposes that count (if none, all alike)",
                                               headers=HEADINGS, optional=True))


def listed_rows(run: Run) -> list[list[Optional[str]]]:
    """The rows of the table that are not blank. A blank cell is None."""
    if run.given("PURPOSES") is None:
        return []
    values = run.algorithm.parameterAsMatrix(run.parameters, "PURPOSES", run.context)
    cells = [(as_text(value) or "").strip() or None for value in values]
    if any(cells) and len(cells) % len(HEADINGS):
        raise QgsProcessingException("Each purpose needs three values: its name, its weight and its horizon. "
                                     "The last two may be empty.")
    rows = [cells[start:start + len(HEADINGS)] for start in range(0, len(cells), len(HEADINGS))]
    return [row for row in rows if any(row)]


def purposes_query(run: Run, destinations: Optional[Sql]) -> Optional[Sql]:
    """The option trips, or None if destinations have no purposes."""
    rows = listed_rows(run)
    if not (destinations and run.given("DESTINATION_PURPOSE")):
        if rows:
            raise QgsProcessingException("Choose the field of the destinations that has their purposes.")
        return None
    if not run.switch("NEAREST"):
        raise QgsProcessingException("With purposes, trips go only to the nearest destination of each. Tick that, or "
                                     "choose no field of purposes.")
    if not rows:
        return fill("SELECT DISTINCT btrim(purpose::text) AS purpose FROM ({}) places WHERE purpose IS NOT NULL",
                    destinations)
    return fill("SELECT purpose, coalesce(weight, '1') AS weight, horizon "
                "FROM unnest({}) purposes (purpose, weight, horizon)",
                joined(array(list(column)) for column in zip(*rows)))
