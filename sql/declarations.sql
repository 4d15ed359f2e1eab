\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Declarations that are not what the C code expects.  Closing the hook gives (1,4,7).
SELECT current_database() AS home \gset
CREATE DATABASE regress_doap_declarations TEMPLATE template0;
\connect regress_doap_declarations
CREATE SCHEMA gis;
CREATE EXTENSION postgis SCHEMA gis;
CREATE TABLE hook AS
SELECT path[1] AS source, path[1] + 1 AS target, geom FROM gis.ST_DumpSegments('LINESTRING(0 0, 0 3, 4 3, 4 0)');

-- The script of 0.1.0 takes these for PostGIS's types.
CREATE TYPE geometry AS ENUM ('line');
CREATE TABLE geography (country text);
CREATE EXTENSION doap VERSION '0.1.0';
SELECT doap_path('line'::geometry);
\echo :SQLSTATE
SELECT doap_path_diameter(ROW('Peru')::geography);
SELECT * FROM doap_network_report('hook');
SELECT doap_agg(1, 2, 'line'::geometry);
SELECT doap_agg(1, 2, ROW('Peru')::geography, 1, 1, 0) OVER ();
SELECT doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)'), doap_tree('hook');

-- The update mends them, though one of the two has been renamed and another took its name.
-- It cannot while a view depends on a captured function.  Other objects are no obstacle.
ALTER TYPE geometry RENAME TO "Kind of shape";
CREATE DOMAIN geometry AS gis.geometry;
CREATE VIEW captured AS SELECT seq FROM doap_network_report('hook');
CREATE VIEW sound AS SELECT doap_tree('hook');
REVOKE EXECUTE ON FUNCTION doap_network_report FROM PUBLIC;
SET client_min_messages = error;
ALTER EXTENSION doap UPDATE;
RESET client_min_messages;
DROP VIEW captured;
\set VERBOSITY terse
ALTER EXTENSION doap UPDATE;
\set VERBOSITY default
TABLE sound;
SELECT doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)'::gis.geometry), doap_agg(source, target, geom),
       (doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)'::gis.geography)).v
FROM hook;
SELECT gis.ST_AsText(geom) FROM doap_network_report('hook');

-- What it leaves, and what a new install leaves, is what an install that nothing captures has.
CREATE VIEW declared AS
SELECT p.proname, pg_get_function_arguments(p.oid) AS arguments, pg_get_function_result(p.oid) AS result,
       p.prokind, p.prosrc, p.provolatile, p.proisstrict, p.proparallel, p.procost, p.prorows,
       a.aggtransfn::text, a.aggfinalfn::text, a.aggfinalmodify, obj_description(p.oid, 'pg_proc')
FROM pg_proc p JOIN pg_depend d ON (d.classid, d.objid, d.deptype) = ('pg_proc'::regclass, p.oid, 'e')
LEFT JOIN pg_aggregate a ON a.aggfnoid = p.oid
WHERE d.refobjid = (SELECT oid FROM pg_extension WHERE extname = 'doap');
CREATE TABLE updated AS TABLE declared;
DROP VIEW sound;
DROP EXTENSION doap;
CREATE EXTENSION doap;
CREATE TABLE installed AS TABLE declared;
DROP TYPE geometry, "Kind of shape";
DROP TABLE geography;
SELECT doap_tree('hook');
DROP EXTENSION doap;
CREATE EXTENSION doap SCHEMA gis;
ALTER EXTENSION doap SET SCHEMA public;
SELECT (SELECT array_agg(t::text ORDER BY t::text) FROM updated t) = array_agg(d::text ORDER BY d::text),
       (SELECT array_agg(t::text ORDER BY t::text) FROM installed t) = array_agg(d::text ORDER BY d::text)
FROM declared d;

-- An option of another type, or of an unknown name.
CREATE FUNCTION retyped(line text, method integer) RETURNS doap_result AS '$libdir/doap', 'doap_path_search' LANGUAGE c;
SELECT retyped('LINESTRING(0 0, 0 3)', 1);
CREATE FUNCTION renamed(edges text, slack float8) RETURNS doap_result AS '$libdir/doap', 'doap_tree_search' LANGUAGE c;
SELECT renamed('hook', 1);
DROP FUNCTION retyped, renamed;

-- An attribute of doap_result is added, retyped or dropped.  Each can be undone.
ALTER TYPE doap_result ADD ATTRIBUTE note text;
SELECT doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)');
ALTER TYPE doap_result DROP ATTRIBUTE note;
SELECT doap_tree('hook');
ALTER TYPE doap_result ALTER ATTRIBUTE diameter TYPE text;
SELECT doap_tree('hook');
SELECT doap_diameter('(1,4,seven)');
ALTER TYPE doap_result DROP ATTRIBUTE diameter;
SELECT doap_tree('hook');
SELECT doap_diameter('(1,4)');
ALTER TYPE doap_result ADD ATTRIBUTE diameter float8;
SELECT doap_tree('hook'), doap_diameter(doap_tree('hook')), doap_diameter('(1,4,)') IS NULL;

-- It changes between two calls from one place.
DO $$
BEGIN
    FOR i IN 1 .. 2 LOOP
        RAISE NOTICE '%', doap_tree('hook');
        ALTER TYPE doap_result ALTER ATTRIBUTE u TYPE text;
    END LOOP;
END $$;

\connect :home
DROP DATABASE regress_doap_declarations;
