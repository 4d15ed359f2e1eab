"""doap for QGIS: a Processing provider that puts the user's layers to the extension's functions."""

from .provider import Plugin


def classFactory(iface: object) -> Plugin:
    return Plugin()
