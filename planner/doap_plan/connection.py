"""Connects to a database. No message may repeat the connection string, which can hold a password."""

import re
from typing import Any

import psycopg2

from .messages import Refusal


def connect(conninfo: str) -> Any:
    if "=" not in conninfo and "://" not in conninfo:
        conninfo = psycopg2.extensions.make_dsn(dbname=conninfo)
    try:
        password = psycopg2.extensions.parse_dsn(conninfo.removeprefix("PG:")).get("password")
    except psycopg2.Error:
        raise Refusal("--database is no connection string. Write it like dbname=gis, or "
                      "postgresql://user@host/gis.") from None
    try:
        return psycopg2.connect(conninfo.removeprefix("PG:"), client_encoding="UTF8",
                                fallback_application_name="doap-plan")
    except psycopg2.Error as error:
        message = str(error).replace(password, "...") if password else str(error)
        # In an address whose password has a bare @ or /, part of that is taken for the host or the port.
        if "://" in conninfo and re.search(r"://[^@]*/.*@|@.*@", conninfo):
            message = "Write any @ in the password as %40, and any / as %2F."
        raise Refusal(f"cannot connect to the database. {message}") from None


def explain(error: Exception) -> str:
    if isinstance(error, psycopg2.Error) and error.diag.message_primary:
        return "\n".join(filter(None, [error.diag.message_primary, error.diag.message_detail, error.diag.message_hint]))
    return str(error)
