\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE coil AS
SELECT ST_MakeLine(ST_Point(i * cos(i / 999.0), i * sin(i / 999.0)) ORDER BY i) AS line FROM generate_series(1, 50000) i;
CREATE TABLE coil_edges AS SELECT path[1] AS source, path[1] + 1 AS target, geom FROM coil, ST_DumpSegments(line);

-- Searches that would take minutes or hours can be cancelled.
SET statement_timeout = '1s';
SELECT error_of($$ SELECT doap_path_approx(line, 0.001, method => 'published') FROM coil $$);
SELECT error_of($$ SELECT doap_tree('coil_edges', method => 'published') $$);
SELECT error_of($$ SELECT doap_network('SELECT * FROM hook, generate_series(1, 1e5) a, generate_series(1, 1e5) b WHERE a + b < id') $$);
RESET statement_timeout;

SET doap.max_memory = '200kB';
SELECT error_of($$ SELECT doap_path(line) FROM coil $$);
SELECT split_part(error_of(call), E'\n', 1)
FROM unnest(ARRAY['SELECT doap_tree(''coil_edges'')', 'SELECT doap_agg(source, target, geom) FROM coil_edges',
                  'SELECT doap_tree(''SELECT 1 AS source, 2 AS target, line FROM coil'')']) call;
-- The limit is on each call, not on their sum, nor on what the planner expects.
SELECT count(doap_tree(edges)) FROM generate_series(1, 1000) i, format('SELECT *, %s FROM hook', i) edges;
SELECT doap_tree('SELECT hook.* FROM hook, coil_edges c WHERE c.source + 0 < 2');
RESET doap.max_memory;

-- Memory stays flat over many calls, and over many failures.
CREATE FUNCTION memory_used() RETURNS numeric RETURN (SELECT sum(total_bytes) FROM pg_backend_memory_contexts);
CREATE FUNCTION growth(call text, times int) RETURNS numeric LANGUAGE plpgsql AS $$
DECLARE
    grown numeric;
BEGIN
    EXECUTE format('SELECT max(used) - min(used) FROM (
                        SELECT %s AS result, CASE WHEN i IN (100, $1) THEN memory_used() END AS used
                        FROM (SELECT generate_series(1, $1) AS i) s OFFSET 0) t WHERE result IS DISTINCT FROM NULL', call)
    INTO grown USING times;
    RETURN grown;
END $$;
SELECT growth(call, times) < 200000 FROM (VALUES
    ($$ doap_path(format('LINESTRING(0 0, 0 3, 4 3, %s 0)', i)) $$, 100000),
    ($$ doap_tree('hook') $$, 100000),
    ($$ (SELECT count(*) FROM doap_network_report('kite', fixed_cost => 0 * i)) $$, 3000),
    ($$ error_of('SELECT doap_tree(''kite'')') $$, 10000),
    ($$ error_of('SELECT doap_tree(''SELECT *, NULL AS cost FROM hook'')') $$, 10000),
    ($$ error_of('SELECT doap_path(''POINT(0 0)'')') $$, 10000)) t (call, times);

-- Calls nest: in the edges query, and in a distance function.
SELECT doap_network($$ SELECT source, target, geom FROM hook UNION ALL SELECT u, v, geom FROM doap_network_report('hook') $$);
CREATE FUNCTION along_hook(a bigint, b bigint) RETURNS float8
RETURN (doap_network_diameter(format('SELECT * FROM hook WHERE source >= %s AND target <= %s', a, b))).diameter;
SELECT doap_tree('hook', cost_per_length => 0.4, distance => 'along_hook(bigint,bigint)', candidates => 'SELECT 1 AS source, 4 AS target');

-- The caller's rights apply, row-level security included.
CREATE ROLE regress_doap_planner;
CREATE TABLE guarded AS TABLE hook;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_two ON guarded USING (id < 30);
GRANT SELECT ON guarded TO regress_doap_planner;
REVOKE EXECUTE ON FUNCTION along_hook FROM PUBLIC;
SET ROLE regress_doap_planner;
SELECT doap_network_diameter('guarded');
SELECT error_of($$ SELECT doap_tree('hook') $$);
SELECT error_of($$ SELECT doap_tree('guarded', candidates => 'hook') $$);
SELECT error_of($$ SELECT doap_tree('guarded', distance => 'along_hook(bigint,bigint)') $$);
SELECT error_of($$ SET doap.max_memory = '1TB' $$);
RESET ROLE;
DROP TABLE guarded;
DROP ROLE regress_doap_planner;

-- Line functions run in parallel workers, which warn of degrees once between them.
CREATE TABLE trail WITH (parallel_workers = 2) AS
SELECT k, ST_SetSRID(ST_Scale('LINESTRING(0 0, 0 3, 4 3, 4 0)', k, k), 4326) AS geom FROM generate_series(1, 5000) k;
ANALYZE trail;
SET max_parallel_workers_per_gather = 2;
SET parallel_setup_cost = 0;
SET parallel_leader_participation = off;
EXPLAIN (COSTS OFF) SELECT count(*) FROM trail WHERE (doap_path(geom)).diameter = 7 * k;
SELECT count(*) FROM trail WHERE (doap_path(geom)).diameter = 7 * k;
SELECT count(*) FROM trail WHERE (doap_path(ST_Scale(geom, 1e-3, 1e-3)::geography)).u = 1;
-- So may an edges query.
SELECT doap_tree('SELECT hook.* FROM hook, trail WHERE (doap_path(ST_SetSRID(trail.geom, 0))).diameter = 70');
