"""Keeps the layers as tables in the user's database.

A comment marks each, and only those are ever changed. A later run empties and fills them, so that their owners,
grants, indexes and views stay. A table that the run has read is never changed.
"""

from typing import Iterable, NamedTuple

from psycopg2.extensions import quote_ident

from ..base import Notes, Refusal, listed
from ..database import Database
from .layers import ANSWER_NAMES, COLUMNS, MARK, NO_SHAPE, OutputLayer
from .outputs import Outputs


class Namesake(NamedTuple):
    """What a schema has under the name of a layer."""

    name: str
    oid: int
    own: bool       # doap-plan made it


def types_of_columns(db: Database, table: str) -> dict[str, str]:
    return db.pairs("""SELECT attname, format_type(atttypid, atttypmod) FROM pg_catalog.pg_attribute
                       WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum""", table)


def find_tables(db: Database, schema: str) -> dict[str, Namesake]:
    """All that has the name of a layer."""
    return {row.name: row for row in db.fetch(Namesake, """
        SELECT name, min(oid) AS oid, bool_and(own) AS own
        FROM (SELECT relname, oid, relnamespace,
                     relkind = 'r' AND obj_description(oid, 'pg_class') IS NOT DISTINCT FROM %s
              FROM pg_catalog.pg_class
              UNION ALL SELECT typname, oid, typnamespace, false FROM pg_catalog.pg_type WHERE typrelid = 0
             ) things (name, oid, space, own)
        WHERE space = (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname = %s) AND name = ANY (%s)
        GROUP BY name ORDER BY name""", MARK, schema, [*COLUMNS])}


def check_names(schema: str, found: dict[str, Namesake], needed: Iterable[str]) -> None:
    if foreign := [name for name in found if name in needed and not found[name].own]:
        raise Refusal(f"the schema {schema} has {listed(foreign)}, which doap-plan did not make and will not replace. "
                      "Name another with --schema.")


def check_tables(db: Database, outputs: Outputs, layers: Iterable[str]) -> dict[str, Namesake]:
    """Once the inputs are read: refuses if anything of the user's would be lost when these layers are written."""
    schema = outputs.schema
    found = find_tables(db, schema)
    check_names(schema, found, [name for name in layers if name in found and found[name].oid not in db.inputs])
    for name, table in found.items():
        if table.oid in db.inputs and name in [*ANSWER_NAMES, "schemes", "groups"]:
            raise Refusal(f"the table {name} of the schema {schema} is an input, and would be replaced. "
                          "Copy it first, or name another schema with --schema.")
        if table.own and table.oid not in db.inputs and not outputs.overwrite:
            if added := sorted(set(types_of_columns(db, str(table.oid))) - COLUMNS[name] - {"fid", "geom"}):
                raise Refusal(f"the table {name} of the schema {schema} has been given {listed(added)}, whose values "
                              "would be lost. Name another schema with --schema, or add --overwrite.")
    return found


def check_schema(db: Database, schema: str) -> None:
    """What can be known before the work is done."""
    check_names(schema, find_tables(db, schema), ANSWER_NAMES)
    if schema.startswith("pg_") or not db.value("""
            SELECT coalesce((SELECT has_schema_privilege(oid, 'CREATE') FROM pg_catalog.pg_namespace
                             WHERE nspname = %s),
                            has_database_privilege(current_database(), 'CREATE'))""", schema):
        raise Refusal(f"you may not make the schema {schema}, or tables in it. "
                      "Name one of your own with --schema.")


def refill(db: Database, table: str, name: str, rows: str) -> None:
    """Its columns become those of the rows. If that would break a user's view, PostgreSQL refuses."""
    model = f"{db.prefix}model_of_{name}"
    db.run(f"CREATE TEMP TABLE {model} ON COMMIT DROP AS {rows} WITH NO DATA")
    old, new = types_of_columns(db, table), types_of_columns(db, model)
    changes = [f'DROP "{column}"' for column in old if column in COLUMNS[name] and column not in new]
    changes += [f'ALTER "{column}" TYPE {kind} USING NULL' if column in old else f'ADD "{column}" {kind}'
                for column, kind in new.items() if old.get(column) != kind]
    db.run(f"TRUNCATE {table}; " + "".join(f"ALTER TABLE {table} {change}; " for change in changes)
           + f"INSERT INTO {table} ({', '.join(new)}) {rows}")


def write_table(db: Database, table: str, name: str, layer: OutputLayer, srid: int, is_new: bool) -> None:
    has_shape = layer.shape != NO_SHAPE
    shape = f", ({layer.geom})::geometry({layer.shape}, {srid}) AS geom" if has_shape else ""
    rows = f"SELECT row_number() OVER ()::int AS fid, * FROM (SELECT {layer.columns}{shape} FROM {layer.rows}) layer"
    if not is_new:
        refill(db, table, name, rows)
        return
    db.run(f"""CREATE TABLE {table} AS {rows}; ALTER TABLE {table} ADD PRIMARY KEY (fid);
               COMMENT ON TABLE {table} IS '{MARK}'""")
    if has_shape:
        db.run(f"CREATE INDEX ON {table} USING gist (geom)")


def write_schema(db: Database, outputs: Outputs, layers: dict[str, OutputLayer], srid: int, notes: Notes) -> None:
    schema = quote_ident(outputs.schema, db.connection)
    if not db.value("SELECT count(*) FROM pg_catalog.pg_namespace WHERE nspname = %s", outputs.schema):
        db.run(f"CREATE SCHEMA {schema}")
    found = check_tables(db, outputs, layers)
    for name in COLUMNS:
        table, layer = f"{schema}.{name}", layers.get(name)
        if name in found and found[name].oid in db.inputs:
            notes.add(f"The table {name} of the schema {outputs.schema} is an input, and is left as it is.")
        elif layer:
            write_table(db, table, name, layer, srid, is_new=name not in found)
        elif name in found and found[name].own:
            db.run(f"TRUNCATE {table}")
