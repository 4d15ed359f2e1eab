\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- PostGIS and doap each in a schema of its own, with nothing on the path.
SET client_min_messages = warning;
SELECT current_database() AS home \gset
CREATE DATABASE regress_doap_schemas TEMPLATE template0;
\connect regress_doap_schemas
CREATE SCHEMA "G I S";
CREATE SCHEMA tools;
CREATE EXTENSION postgis SCHEMA "G I S";
CREATE EXTENSION doap SCHEMA public;
ALTER EXTENSION doap SET SCHEMA tools;
SET search_path = '';

CREATE TABLE public.hook AS
SELECT path[1] AS source, path[1] + 1 AS target, geom FROM "G I S".ST_DumpSegments('SRID=3857;LINESTRING(0 0, 0 3, 4 3, 4 0)');
SELECT tools.doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)'), tools.doap_tree('public.hook'),
       (tools.doap_path('SRID=4269;LINESTRING(0 0, 0 3, 4 3, 4 0)'::"G I S".geography)).v;
SELECT tools.doap_agg(source, target, geom) FROM public.hook;
SELECT "G I S".ST_AsEWKT(geom) FROM tools.doap_network_report('public.hook');

-- The query sees the caller's path, and a type that only shares PostGIS's name is not taken for it.
SET search_path = public;
CREATE TYPE geometry AS (x int);
SELECT tools.doap_tree('SELECT *, NULL::geometry AS other FROM hook');

\connect :home
DROP DATABASE regress_doap_schemas;
