"""The outputs: a page, a GeoPackage, and tables."""
