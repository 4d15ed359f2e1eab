-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION doap UPDATE TO '0.4.0'" to load this file. \quit

-- As in the script of 0.3.0, a block looks up PostGIS's own type "geometry", and the
-- function is always named with its arguments.  NULL means that an option was left out.
--
-- The columns that this version adds to the tables of a plan, such as "bridged" in
-- crossings, are read by the library and need no declaration.
DO $$
DECLARE
    geometry_type text := (
        SELECT pg_catalog.format('%I.geometry', n.nspname)
        FROM pg_catalog.pg_extension e, pg_catalog.pg_namespace n
        WHERE e.extname OPERATOR(pg_catalog.=) 'postgis' AND n.oid OPERATOR(pg_catalog.=) e.extnamespace);
    arguments text := 'edges text, max_length float8 DEFAULT NULL, links integer DEFAULT NULL,
        budget float8 DEFAULT NULL, span float8 DEFAULT NULL, alone boolean DEFAULT NULL,
        objective text DEFAULT NULL, origins text DEFAULT NULL, destinations text DEFAULT NULL,
        nearest boolean DEFAULT NULL, trips text DEFAULT NULL, horizon float8 DEFAULT NULL,
        directed boolean DEFAULT NULL, avoid text DEFAULT NULL, spacing float8 DEFAULT NULL,
        candidates text DEFAULT NULL, fixed_cost float8 DEFAULT NULL, cost_per_length float8 DEFAULT NULL,
        tolerance float8 DEFAULT NULL, largest_component boolean DEFAULT NULL, build_cost float8 DEFAULT NULL,
        build_cost_per_length float8 DEFAULT NULL, crossings text DEFAULT NULL, min_saving float8 DEFAULT NULL,
        terrain text DEFAULT NULL, max_slope float8 DEFAULT NULL';
BEGIN
    EXECUTE pg_catalog.format(
        'CREATE FUNCTION doap_improve(%1$s)
         RETURNS TABLE (seq integer, u bigint, v bigint, u_name text, v_name text, candidate text,
                        before float8, after float8, gain float8, cost float8, length float8, geom %2$s,
                        worst_trip %2$s, build_cost float8, crosses text[], saving float8, slope float8, works text[])
         AS %3$L LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 ROWS 10;
         COMMENT ON FUNCTION doap_improve(%4$s) IS %5$L',
        arguments, geometry_type, 'MODULE_PATHNAME', pg_catalog.replace(arguments, ' DEFAULT NULL', ''),
        'The improvements of edges, and the new links, that are the best value');
END
$$;
