-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION doap UPDATE TO '0.3.0'" to load this file. \quit

-- A script looks for "geometry" in doap's schema before PostGIS's, so a user's type or
-- table of that name would capture it.  Before PostgreSQL 16 a script has no way to name
-- PostGIS's schema.  So these functions are declared from a block that looks it up.
--
-- A function is always named with its arguments, as a user may have one of the same name.
-- As in all planning functions, NULL means that an option was left out.
DO $$
DECLARE
    geometry_type text := (
        SELECT pg_catalog.format('%I.geometry', n.nspname)
        FROM pg_catalog.pg_extension e, pg_catalog.pg_namespace n
        WHERE e.extname OPERATOR(pg_catalog.=) 'postgis' AND n.oid OPERATOR(pg_catalog.=) e.extnamespace);

    -- In what follows, GEOMETRY stands for that type.
    trip_options text := 'objective text DEFAULT NULL, origins text DEFAULT NULL,
        destinations text DEFAULT NULL, nearest boolean DEFAULT NULL, trips text DEFAULT NULL,
        horizon float8 DEFAULT NULL, directed boolean DEFAULT NULL, ';
    link_options text := 'avoid text DEFAULT NULL, spacing float8 DEFAULT NULL, candidates text DEFAULT NULL, ';
    edge_options text := 'cost_per_length float8 DEFAULT NULL, tolerance float8 DEFAULT NULL,
        largest_component boolean DEFAULT NULL';
    invest_options text := trip_options || link_options || 'fixed_cost float8 DEFAULT NULL, ' || edge_options || ',
        build_cost float8 DEFAULT NULL, build_cost_per_length float8 DEFAULT NULL, crossings text DEFAULT NULL,
        min_saving float8 DEFAULT NULL, terrain text DEFAULT NULL, max_slope float8 DEFAULT NULL';
    invest_columns text := 'seq integer, u bigint, v bigint, u_name text, v_name text, candidate text,
        before float8, after float8, gain float8, cost float8, length float8, geom GEOMETRY, worst_trip GEOMETRY,
        build_cost float8, crosses text[], saving float8, slope float8';
    routine record;
BEGIN
    FOR routine IN SELECT * FROM (VALUES
        ('doap_join',
         'edges text, places text, avoid text DEFAULT NULL, max_distance float8 DEFAULT NULL, ' || edge_options,
         'id text, weight float8, join_cost float8, geom GEOMETRY, leg GEOMETRY', 1000,
         'The way from each place to the network, clear of barriers'),
        ('doap_plan_routes',
         'edges text, built text, ' || trip_options || 'fixed_cost float8 DEFAULT NULL, ' || edge_options,
         'id text, destination text, before float8, after float8, route_before GEOMETRY, route_after GEOMETRY', 100,
         'For each origin, the trip that some links shorten most, with its two routes'),
        ('doap_invest',
         'edges text, max_length float8 DEFAULT NULL, links integer DEFAULT NULL, budget float8 DEFAULT NULL, '
             || invest_options,
         invest_columns, 10, 'The links that are the best value in turn, or the most gain for a budget'),
        ('doap_invest_rank',
         'edges text, max_length float8 DEFAULT NULL, links integer DEFAULT NULL, apart float8 DEFAULT NULL, '
             || invest_options,
         invest_columns, 10, 'The distinct links that are the best value, each alone'),
        ('doap_invest_tradeoff',
         'edges text, max_length float8 DEFAULT NULL, epsilon float8 DEFAULT NULL, ' || invest_options,
         invest_columns, 10, 'The link of most gain up to each build cost')
    ) t (name, arguments, result, expected_rows, description)
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION %1$I(%2$s) RETURNS TABLE (%3$s) AS %4$L LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 ROWS %5$s;
             COMMENT ON FUNCTION %1$I(%6$s) IS %7$L',
            routine.name, routine.arguments, pg_catalog.replace(routine.result, 'GEOMETRY', geometry_type),
            'MODULE_PATHNAME', routine.expected_rows, pg_catalog.replace(routine.arguments, ' DEFAULT NULL', ''),
            routine.description);
    END LOOP;
END
$$;

-- The script that installs this version leaves out the comments of 0.2.0 that have no
-- argument lists, so they are made again here.
COMMENT ON FUNCTION doap_plan(text, float8, integer, float8, text, text, text, boolean, text, float8, boolean,
                              text, float8, text, float8, float8, float8, boolean) IS
    'The best link to build, or a set of them';
COMMENT ON FUNCTION doap_plan_rank(text, float8, integer, float8, text, text, text, boolean, text, float8, boolean,
                                   text, float8, text, float8, float8, float8, boolean) IS
    'The best distinct links, each alone, or the scores of candidates';
COMMENT ON FUNCTION doap_plan_tradeoff(text, float8, float8, text, text, text, boolean, text, float8, boolean,
                                       text, float8, text, float8, float8, float8, boolean) IS
    'The best link up to each length';
COMMENT ON FUNCTION doap_plan_effect(text, text, text, text, text, boolean, text, float8, boolean,
                                     float8, float8, float8, boolean) IS
    'How each origin fares, today and with some links built';
