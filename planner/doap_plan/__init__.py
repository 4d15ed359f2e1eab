"""doap-plan: from a town's files to a page and a GeoPackage.

Data flows one way: read (files) -> ground (tables) -> ask (the question and its answer) -> write (outputs).
"""

__version__ = "0.5.0"
