"""The database that the work is done in, how its tables are declared, and the private cluster."""

from .cluster import Cluster
from .connection import connect, explain
from .session import Database, as_csv
from .table import Kind, Table, near

__all__ = ["Cluster", "Database", "Kind", "Table", "as_csv", "connect", "explain", "near"]
