\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE DOMAIN node_number AS numeric(12, 2);
CREATE DOMAIN shape AS geometry;

-- Ids and costs of every type.
SELECT type, doap_tree(format('SELECT source::%1$s, target::%1$s, ST_Length(geom)::%1$s AS cost, geom::shape FROM hook', type))
FROM unnest('{smallint, integer, bigint, numeric, real, float8, text, varchar, char(5), node_number}'::text[]) type;
SELECT doap_tree($$ SELECT ' ' || -source || '.0 ' AS source, -target AS target, ST_Length(geom) || 'e0 ' AS cost, geom FROM hook $$);
-- All 64 bits are kept.
SELECT doap_tree('SELECT (9223372036854775803 + source)::numeric AS source, (9223372036854775803 + target)::text AS target, geom FROM hook');
SELECT doap_tree('SELECT -9223372036854775807 + (source - 2) AS source, -9223372036854775807 + (target - 2) AS target, geom FROM hook');

SELECT error_of(format('SELECT doap_tree(%L)', format('SELECT id, %s AS source, target, geom FROM hook', id)))
FROM unnest(ARRAY['2.5', '2.5::float8', '9223372036854775808', '''1.2E+11''', '''1,2e11''', '''1e+05''', ''' ''', 'NULL', 'true']) id;
SELECT error_of(format('SELECT doap_tree(%L)', format('SELECT source, target, %s AS cost, geom FROM hook', cost)))
FROM unnest(ARRAY['NULL::int', '''NaN''::float8', '''1,5''', '''0x10''', '''''', '1e999', 'interval ''1 min''']) cost;

-- An infinite cost means no edge, and a NULL reverse_cost no way back.
SELECT doap_tree($$ SELECT source, target, geom, ST_Length(geom) AS cost, NULL AS reverse_cost FROM hook
                    UNION ALL SELECT 4, 1, 'LINESTRING(4 0, 0 0)', 'Infinity', NULL $$);

-- Messages name an edge by any of its usual id columns, or else by its row.
SELECT split_part(error_of(format('SELECT doap_tree(%L)', format('SELECT %s, source, nullif(target, 3) AS target, geom FROM hook', id))), E'\n', 1)
FROM unnest(ARRAY['id AS gid', 'id AS "FID"', 'id::numeric AS ogc_fid', '''pipe '' || id AS id', 'NULL::int AS id', 'id AS other']) id;

-- Ids under other names are not used, so the hook's ends are 1 and 3. A warning says so.
SELECT doap_network('SELECT source AS "From Node", target AS "To Node", geom FROM hook; -- all');
\set VERBOSITY terse
SELECT doap_network(format('SELECT source AS %I, target AS %I, geom FROM hook', a, b))
FROM (VALUES ('u', 'v'), ('from_node_id', 'to_node_id'), ('from_bus', 'to_bus'), ('FromNode', 'ToNode'), ('node1', 'node2'),
             ('start_node_name', 'end_node_name'), ('fnode_', 'tnode_'), ('us_mh', 'ds_mh'), ('bus0', 'bus1'), ('source_id', 'target_id'),
             ('from_node_', 'to_node_id'), ('start_node', 'end_node_i'), ('source_ver', 'target_ver'), ('from_junct', 'to_junctio')) t (a, b);
-- Other pairs are no ids.
SELECT DISTINCT doap_network(format('SELECT source AS %I, target AS %I, geom FROM hook', a, b))
FROM (VALUES ('from_meas', 'to_meas'), ('start_date', 'end_date'), ('z1', 'z2'), ('a', 'b'), ('name1', 'name2'), ('from_node', 'to_bus'),
             ('from_measu', 'to_measure'), ('from_node', 'to_node_id')) t (a, b);
SELECT doap_network('SELECT *, source AS u, target AS v FROM hook');
\set VERBOSITY default

-- Costs in other units.
SELECT doap_tree('SELECT *, ST_Length(geom) / 1000 AS cost FROM hook');
SELECT doap_tree('SELECT *, ST_Length(geom) / 1000 AS cost FROM hook', cost_per_length => 0.001);
SELECT (doap_tree('SELECT *, ST_Length(geom) * id AS cost, -1 AS reverse_cost FROM hook')).u;
SELECT doap_tree('SELECT *, ST_Length(geom) * 10 AS cost FROM hook', cost_per_length => 1);
SELECT doap_network_diameter('SELECT *, ST_Length(geom) * 10 AS cost FROM hook');

-- Names of tables and columns.
CREATE SCHEMA "Roads (new)";
CREATE TABLE "Roads (new)"."Hook (2); --*" AS SELECT source AS "SOURCE", target AS "Target", geom AS "WKB_Geometry" FROM hook;
CREATE VIEW "Roads (new)".plain AS TABLE hook;
SELECT doap_tree(edges) FROM unnest(ARRAY['"Roads (new)".plain',
    '"Roads (new)"."Hook (2); --*"', ' public.HOOK ; ', 'TABLE hook', '(TABLE hook);',
    E'-- all of it\nSELECT*FROM hook;  ', 'WITH e AS (TABLE hook) SELECT * FROM e', 'SELECT *, ST_Centroid(geom) AS middle FROM hook']) edges;

SELECT error_of(format('SELECT doap_tree(%L)', edges)) FROM unnest(ARRAY['Hooks', '', 'My Roads',
    'SELECT id, source, target, ST_AsText(geom) AS wkt FROM hook',
    'SELECT source, geom FROM hook',
    'SELECT source, target, 0 AS x1, 0 AS y1, 1 AS x2 FROM hook',
    'SELECT geom AS a, geom AS b FROM hook',
    'SELECT *, 1 AS cost, 2 AS "COST" FROM hook']) edges;
SELECT error_of('SELECT doap_tree(geom) FROM hook');

-- Nothing may write, however it goes about it.
CREATE TABLE diary (entry int);
CREATE TEMP TABLE scratch (entry int);
CREATE FUNCTION scribble(target regclass) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('INSERT INTO %s VALUES (1)', target);
    RETURN 1;
END $$;
SELECT split_part(error_of(format('SELECT doap_tree(%L)', edges)), E'\n', 1) FROM unnest(ARRAY['DELETE FROM hook RETURNING *',
    'WITH gone AS (DELETE FROM hook RETURNING *) SELECT * FROM gone', 'SELECT * INTO copied FROM hook',
    'SELECT * FROM hook FOR UPDATE', 'TABLE hook; DROP TABLE hook', 'DROP TABLE hook',
    'SELECT *, scribble(''diary'') FROM hook', 'SELECT *, scribble(''scratch'') FROM hook']) edges;
SELECT (SELECT count(*) FROM hook), (SELECT count(*) FROM diary), (SELECT count(*) FROM scratch), to_regclass('copied');
-- The statement around the call still may.
INSERT INTO diary SELECT (doap_tree('hook')).v FROM generate_series(1, 2) RETURNING entry;

-- The query sees what was done since the statement began.
CREATE FUNCTION fresh_table() RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    CREATE TEMP TABLE fresh AS TABLE hook;
    RETURN 'fresh';
END $$;
SELECT doap_tree(fresh_table());
