-- complain if script is sourced in psql, rather than via ALTER EXTENSION
\echo Use "ALTER EXTENSION doap UPDATE TO '0.2.0'" to load this file. \quit

CREATE FUNCTION doap_vertices(edges text, tolerance float8 DEFAULT NULL, directed boolean DEFAULT NULL)
RETURNS TABLE (vertex bigint, name text, component integer, geom geometry)
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_vertices(text, float8, boolean) IS
    'The vertices of an edge table, with their names and components';

-- Planning.  NULL always means that an option was left out.

CREATE FUNCTION doap_plan(edges text, max_length float8 DEFAULT NULL, links integer DEFAULT NULL,
    budget float8 DEFAULT NULL, objective text DEFAULT NULL, origins text DEFAULT NULL,
    destinations text DEFAULT NULL, nearest boolean DEFAULT NULL, trips text DEFAULT NULL,
    horizon float8 DEFAULT NULL, directed boolean DEFAULT NULL, avoid text DEFAULT NULL,
    spacing float8 DEFAULT NULL, candidates text DEFAULT NULL, fixed_cost float8 DEFAULT NULL,
    cost_per_length float8 DEFAULT NULL, tolerance float8 DEFAULT NULL,
    largest_component boolean DEFAULT NULL)
RETURNS TABLE (seq integer, u bigint, v bigint, u_name text, v_name text, candidate text,
               before float8, after float8, gain float8, cost float8, length float8,
               geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 ROWS 1;
COMMENT ON FUNCTION doap_plan IS 'The best link to build, or a set of them';

CREATE FUNCTION doap_plan_rank(edges text, max_length float8 DEFAULT NULL, links integer DEFAULT NULL,
    apart float8 DEFAULT NULL, objective text DEFAULT NULL, origins text DEFAULT NULL,
    destinations text DEFAULT NULL, nearest boolean DEFAULT NULL, trips text DEFAULT NULL,
    horizon float8 DEFAULT NULL, directed boolean DEFAULT NULL, avoid text DEFAULT NULL,
    spacing float8 DEFAULT NULL, candidates text DEFAULT NULL, fixed_cost float8 DEFAULT NULL,
    cost_per_length float8 DEFAULT NULL, tolerance float8 DEFAULT NULL,
    largest_component boolean DEFAULT NULL)
RETURNS TABLE (seq integer, u bigint, v bigint, u_name text, v_name text, candidate text,
               before float8, after float8, gain float8, cost float8, length float8,
               geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 ROWS 10;
COMMENT ON FUNCTION doap_plan_rank IS 'The best distinct links, each alone, or the scores of candidates';

CREATE FUNCTION doap_plan_tradeoff(edges text, max_length float8 DEFAULT NULL,
    epsilon float8 DEFAULT NULL, objective text DEFAULT NULL, origins text DEFAULT NULL,
    destinations text DEFAULT NULL, nearest boolean DEFAULT NULL, trips text DEFAULT NULL,
    horizon float8 DEFAULT NULL, directed boolean DEFAULT NULL, avoid text DEFAULT NULL,
    spacing float8 DEFAULT NULL, candidates text DEFAULT NULL, fixed_cost float8 DEFAULT NULL,
    cost_per_length float8 DEFAULT NULL, tolerance float8 DEFAULT NULL,
    largest_component boolean DEFAULT NULL)
RETURNS TABLE (seq integer, u bigint, v bigint, u_name text, v_name text, candidate text,
               before float8, after float8, gain float8, cost float8, length float8,
               geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 ROWS 10;
COMMENT ON FUNCTION doap_plan_tradeoff IS 'The best link up to each length';

CREATE FUNCTION doap_plan_effect(edges text, built text DEFAULT NULL, objective text DEFAULT NULL,
    origins text DEFAULT NULL, destinations text DEFAULT NULL, nearest boolean DEFAULT NULL,
    trips text DEFAULT NULL, horizon float8 DEFAULT NULL, directed boolean DEFAULT NULL,
    fixed_cost float8 DEFAULT NULL, cost_per_length float8 DEFAULT NULL,
    tolerance float8 DEFAULT NULL, largest_component boolean DEFAULT NULL)
RETURNS TABLE (id text, weight float8, before float8, after float8, geom geometry)
AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_plan_effect IS 'How each origin fares, today and with some links built';

-- Keep this block last: it mends every declaration before it.
--
-- A script looks for "geometry" and "geography" in doap's schema before
-- PostGIS's, so a user's type or table of either name captures them.  Before
-- PostgreSQL 16, a script has no way to name PostGIS's schema.  So declare
-- again, with PostGIS's types, whichever of our functions were captured.
DO $$
DECLARE
    script_path text := pg_catalog.current_setting('search_path');
    our_geometry oid := pg_catalog.to_regtype('geometry');
    our_geography oid := pg_catalog.to_regtype('geography');
    members oid[];
    captors oid[];
    meant text[];
    routine record;
    drops text := '';
    creates text := '';
    dependents text;
BEGIN
    -- From here on, all names are printed with their schemas.
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);

    SELECT array_agg(d.objid) INTO members
    FROM pg_depend d JOIN pg_extension e ON e.oid = d.refobjid
    WHERE d.classid = 'pg_proc'::regclass AND d.refclassid = 'pg_extension'::regclass
      AND d.deptype = 'e' AND e.extname = 'doap';

    -- What captured an earlier script may have been renamed since.  But doap_agg
    -- takes both types, and a report returns the one that stands for geometry.
    SELECT array_agg(used.type), array_agg(postgis.oid::regtype::text) INTO captors, meant
    FROM (VALUES (our_geometry, 'geometry'), (our_geography, 'geography')
          UNION
          SELECT agg.proargtypes[2],
                 CASE WHEN agg.proargtypes[2] = ANY (report.proallargtypes)
                      THEN 'geometry' ELSE 'geography' END
          FROM pg_proc agg, pg_proc report
          WHERE agg.oid = ANY (members) AND agg.proname = 'doap_agg'
            AND report.oid = ANY (members) AND report.proname = 'doap_network_report'
         ) used (type, name)
    JOIN pg_extension e ON e.extname = 'postgis'
    JOIN pg_type postgis ON postgis.typnamespace = e.extnamespace AND postgis.typname = used.name
    WHERE used.type <> postgis.oid;

    -- Aggregates are dropped before their functions, and created after them.
    FOR routine IN
        SELECT p.*, a.aggtransfn, a.aggfinalfn,
               format('%s.%I(%s)', p.pronamespace::regnamespace, p.proname,
                      pg_get_function_identity_arguments(p.oid)) AS signature
        FROM pg_proc p LEFT JOIN pg_aggregate a ON a.aggfnoid = p.oid
        WHERE p.oid = ANY (members) AND coalesce(p.proallargtypes, p.proargtypes::oid[]) && captors
        ORDER BY p.prokind = 'a', p.oid
    LOOP
        drops := format('DROP ROUTINE %s; %s', routine.signature, drops);
        creates := creates || format(
            '%s; COMMENT ON ROUTINE %s IS %L;',
            CASE routine.prokind
                WHEN 'a' THEN format('CREATE AGGREGATE %s (SFUNC = %s, STYPE = internal, '
                                     'FINALFUNC = %s, PARALLEL = SAFE)',
                                     routine.signature, routine.aggtransfn, routine.aggfinalfn)
                ELSE pg_get_functiondef(routine.oid)
            END,
            routine.signature, obj_description(routine.oid, 'pg_proc'));
        IF routine.proacl <> acldefault('f', routine.proowner) THEN
            RAISE WARNING 'privileges on function % are reset', routine.oid::regprocedure
            USING DETAIL = format('It is declared again with PostGIS''s types. They were %s.',
                                  routine.proacl),
                  HINT = 'Repeat your GRANT and REVOKE commands.';
        END IF;
    END LOOP;

    FOR i IN 1 .. coalesce(cardinality(captors), 0) LOOP
        creates := replace(creates, format(' %s,', captors[i]::regtype), format(' %s,', meant[i]));
        creates := replace(creates, format(' %s)', captors[i]::regtype), format(' %s)', meant[i]));
    END LOOP;
    EXECUTE drops || creates;

    PERFORM set_config('search_path', script_path, true);
EXCEPTION WHEN dependent_objects_still_exist THEN
    GET STACKED DIAGNOSTICS dependents = PG_EXCEPTION_DETAIL;
    RAISE dependent_objects_still_exist
    USING MESSAGE = 'other objects depend on a function of doap that has the wrong types',
          DETAIL = dependents,
          HINT = 'Drop those objects, run ALTER EXTENSION doap UPDATE, and create them again.';
END
$$;
