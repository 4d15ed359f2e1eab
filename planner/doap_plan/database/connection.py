"""Connects to a database. No message may repeat the connection string, which can hold a password."""

import re

import psycopg2

from ..base import PASSWORD, Refusal

Connection = psycopg2.extensions.connection

FORMS = "Write it like 'host=server user=me dbname=gis', with spaces between its parts, or like " \
        "postgresql://me@server/gis."


# The arguments in SQL that have an option of the same name and meaning.
SHARED_NAMES = "objective|horizon|links|budget|alone|length|spacing|origins|destinations|crossings|terrain|tolerance"


def has_strayed(key: str, value: str) -> bool:
    """Whether a part of a connection string seems to hold another."""
    if PASSWORD.search(value):
        return True
    if key != "options" and re.search(r"[;,&]\s*\w+\s*=", value):
        return True
    patterns = {"host": r"[=;]|.@", "hostaddr": r"[=;]|.@", "dbname": r"[:/].*@|@.*[:/]", "port": r"[^\d,]"}
    return key in patterns and re.search(patterns[key], value) is not None


def read_conninfo(text: str) -> dict[str, str]:
    """A string that is mistyped can leave its password in another part, which libpq would print and send."""
    text = re.sub("^PG:", "", text, flags=re.I)
    if "://" in text and re.search(r"://[^@?]*/[^?]*@|@[^?]*@", text):
        raise Refusal("--database cannot be read. Write any @ in the password as %40, and any / as %2F.")
    try:
        parts: dict[str, str] = \
            psycopg2.extensions.parse_dsn(text) if "=" in text or "://" in text else {"dbname": text}
    except psycopg2.Error:
        raise Refusal(f"--database is no connection string. {FORMS}") from None
    if any(has_strayed(key, value) for key, value in parts.items() if "password" not in key):
        raise Refusal(f"--database is no connection string. {FORMS}")
    return parts


def connect(conninfo: str) -> Connection:
    parts = read_conninfo(conninfo)
    try:
        connection: Connection = psycopg2.connect(psycopg2.extensions.make_dsn(**parts), client_encoding="UTF8",
                                                  fallback_application_name="doap-plan")
        return connection
    except psycopg2.Error as error:
        message = str(error)
        for password in (value for key, value in parts.items() if "password" in key and value):
            message = message.replace(password, "...")
        raise Refusal(f"cannot connect to the database. {message}") from None


def explain(error: Exception) -> str:
    """The extension's hints name arguments in SQL, which become the options of the same meaning."""
    if not (isinstance(error, psycopg2.Error) and error.diag.message_primary):
        return str(error)
    hint = re.sub(rf"\b(?:max_)?({SHARED_NAMES}) => '?([\w.+-]*\w)'?", r"--\1=\2",
                  error.diag.message_hint or "")
    return "\n".join(filter(None, [error.diag.message_primary, error.diag.message_detail, hint]))
