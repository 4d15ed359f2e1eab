"""Keeps passwords out of all that is printed or written."""

import re

# A keyword with its value, a user and a password before a host, or Oracle's form of that.
PASSWORD = re.compile(r"""(?<![a-z])(?:ssl|pg)?(?:password|passwd|pwd|pass)\s*[=:]\s*('(?:\\.|[^'])*'?|"[^"]*"?|\S+)
                          |(?:^|[\s/:'"])[^\s/:@'"]*:(?!//)(\S+)@\w
                          |\bOCI:[^/]*/(\S+)""", re.I | re.X)
CONNECTION = re.compile(r"(PG|MYSQL|MSSQL|ODBC|OCI|HANA|jdbc):|postgres(ql)?:/"
                        r"|(.*[\s;,])?(dbname|host|user|service)\s*=", re.I)


def may_hold_password(text: str) -> bool:
    return bool(PASSWORD.search(text) or CONNECTION.match(text))


def without_passwords(message: str) -> str:
    """A server or a library may repeat part of what it was given."""
    def blanked(found: re.Match[str]) -> str:
        start, end = found.span(found.lastindex or 0)
        return f"{message[found.start():start]}...{message[end:found.end()]}"

    return PASSWORD.sub(blanked, message)
