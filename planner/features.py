"""What the readers of files hand to the database."""

from dataclasses import dataclass
from typing import NamedTuple, Optional


class Feature(NamedTuple):
    shape: str                      # in any form that PostGIS reads
    id: str
    name: Optional[str] = None
    weight: float = 1
    kind: Optional[str] = None


@dataclass
class Layer:
    name: str
    srid: Optional[int]             # None if the file does not say
    features: list[Feature]
    shapeless: int = 0              # rows left out for having no geometry
