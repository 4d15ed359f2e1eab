"""How the planner's tables are declared.

Each kind of table is a class, whose docstring says what its rows mean. An object of that class stands for one table
that exists, and in a statement it becomes that table's qualified name. Only Database makes such objects. So a step can
read only the tables that it is given, and its signature says which those are.
"""

import re
from typing import ClassVar, TypeVar

Kind = TypeVar("Kind", bound="Table")


class Table:
    # A line for each column, as in CREATE TABLE. One that has a DEFAULT, or is serial, is filled in later.
    columns: ClassVar[str]

    # What the SQL that is shown to the user calls it. By default that is the name of the class.
    label: ClassVar[str]

    def __init_subclass__(cls) -> None:
        if "label" not in vars(cls):
            cls.label = re.sub(r"(?<=.)([A-Z])", r"_\1", cls.__name__).lower()

    def __init__(self, name: str) -> None:
        self.name = name

    def __str__(self) -> str:
        return self.name

    def now(self, stage: type[Kind]) -> Kind:
        """The same table, once a step has changed it into what a subclass describes."""
        assert type(self) in stage.__mro__
        return stage(self.name)

    @classmethod
    def definitions(cls) -> list[str]:
        lines = (" ".join(line.partition("--")[0].split()) for line in cls.columns.splitlines())
        return [line for line in lines if line]

    @classmethod
    def names(cls, required: bool = False) -> list[str]:
        return [line.split()[0] for line in cls.definitions() if not (required and re.search("DEFAULT|serial", line))]


def near(table: Table, shape: str, reach: str = "0") -> str:
    """For FROM: the rows of a table whose boxes are within reach of a shape's, by the table's index.

    OFFSET keeps PostgreSQL from joining in any other way, which with no statistics could take hours.
    """
    return f"LATERAL (SELECT * FROM {table} WHERE geom && ST_Expand({shape}, {reach}) OFFSET 0)"
