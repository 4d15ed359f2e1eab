"""The program behind make plan: from a town's files to a page and a GeoPackage.

Data flows one way: settings, files, tables (town), question, answer, outputs.
"""
