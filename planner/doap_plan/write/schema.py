"""Keeps the layers as tables in the user's database. A comment marks each, and only those are ever replaced."""

from psycopg2.extensions import quote_ident

from ..database import Database
from ..messages import Refusal, listed
from .layers import ANSWER_NAMES, NAMES, Layer

MARK = "Made by doap-plan, which replaces it when it is run again."


def own_tables(db: Database, schema: str, needed: list[str]) -> list[str]:
    """The tables of an earlier run. Refuses if anything else has a name that is needed."""
    found = db.rows("""
        SELECT name, bool_and(own) AS own
        FROM (SELECT relname, relnamespace, relkind = 'r' AND obj_description(oid, 'pg_class') IS NOT DISTINCT FROM %s
              FROM pg_catalog.pg_class
              UNION ALL SELECT typname, typnamespace, false FROM pg_catalog.pg_type WHERE typrelid = 0
             ) things (name, space, own)
        WHERE space = (SELECT oid FROM pg_catalog.pg_namespace WHERE nspname = %s) AND name = ANY (%s)
        GROUP BY name ORDER BY name""", MARK, schema, NAMES)
    if foreign := [row.name for row in found if not row.own and row.name in needed]:
        raise Refusal(f"the schema {schema} has {listed(foreign)}, which doap-plan did not make and will not replace. "
                      "Name another with --schema.")
    return [row.name for row in found if row.own]


def check_schema(db: Database, schema: str) -> None:
    """What can be known before the work is done."""
    own_tables(db, schema, [*ANSWER_NAMES, "streets", "network"])
    if schema.startswith("pg_") or not db.value("""
            SELECT coalesce((SELECT has_schema_privilege(oid, 'CREATE') FROM pg_catalog.pg_namespace
                             WHERE nspname = %s),
                            has_database_privilege(current_database(), 'CREATE'))""", schema):
        raise Refusal(f"you may not make the schema {schema}, or tables in it. Name one of your own with --schema.")


def write_schema(db: Database, schema: str, layers: dict[str, Layer], srid: int) -> None:
    """All tables are replaced or none. If a user's view depends on one, PostgreSQL refuses."""
    quoted = quote_ident(schema, db.connection)
    if not db.value("SELECT count(*) FROM pg_catalog.pg_namespace WHERE nspname = %s", schema):
        db.run(f"CREATE SCHEMA {quoted}")
    for name in own_tables(db, schema, [*layers]):
        db.run(f"DROP TABLE {quoted}.{name}")
    for name, layer in layers.items():
        table = f"{quoted}.{name}"
        db.run(f"""CREATE TABLE {table} AS
                   SELECT row_number() OVER ()::int AS fid, *
                   FROM (SELECT {layer.columns}, ({layer.geom})::geometry({layer.shape}, {srid}) AS geom
                         FROM {layer.rows}) layer;
                   ALTER TABLE {table} ADD PRIMARY KEY (fid); CREATE INDEX ON {table} USING gist (geom);
                   COMMENT ON TABLE {table} IS '{MARK}'""")
