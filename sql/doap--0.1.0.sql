-- complain if script is sourced in psql, rather than via CREATE EXTENSION
\echo Use "CREATE EXTENSION doap CASCADE" to load this file. \quit

-- The C code finds arguments by their names, so one entry point serves the
-- exact, approximate and decision forms of a search, and every type of line.

CREATE TYPE doap_result AS (u bigint, v bigint, diameter float8);
COMMENT ON TYPE doap_result IS
    'A shortcut from u to v and the diameter that it leaves, or a farthest pair and their distance';

CREATE FUNCTION doap_diameter(result doap_result)
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1;
COMMENT ON FUNCTION doap_diameter(doap_result) IS
    '(result).diameter in a form that postgres_fdw can push down';

-- Lines as geometry

CREATE FUNCTION doap_path(line geometry, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path(geometry, float8, float8, float8, text) IS
    'The best shortcut for a line';

CREATE FUNCTION doap_path_approx(line geometry, epsilon float8 DEFAULT 0.01,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path_approx(geometry, float8, float8, float8, float8, text) IS
    'A shortcut within 1 + epsilon of the best, for a line';

CREATE FUNCTION doap_path_decide(line geometry, diameter float8, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path_decide(geometry, float8, float8, float8, float8, text) IS
    'A shortcut that reaches the diameter, or NULL, for a line';

CREATE FUNCTION doap_path_diameter(line geometry, u bigint DEFAULT NULL, v bigint DEFAULT NULL,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_diameter' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1250;
COMMENT ON FUNCTION doap_path_diameter(geometry, bigint, bigint, float8, float8) IS
    'A farthest pair, with the shortcut u-v if given, of a line';

CREATE FUNCTION doap_path_report(line geometry, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', shortcuts integer DEFAULT 1,
    with_baseline boolean DEFAULT false)
RETURNS TABLE (seq integer, u bigint, v bigint, diameter float8, diameter_before float8,
               cost float8, length float8, geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME', 'doap_path_report' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 10000 ROWS 1;
COMMENT ON FUNCTION doap_path_report(geometry, float8, float8, float8, integer, boolean) IS
    'The best shortcuts as rows for a map, for a line';

-- Lines as geography

CREATE FUNCTION doap_path(line geography, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION doap_path(geography, float8, float8, float8, text) IS
    'The best shortcut for a line on the spheroid';

CREATE FUNCTION doap_path_approx(line geography, epsilon float8 DEFAULT 0.01,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION doap_path_approx(geography, float8, float8, float8, float8, text) IS
    'A shortcut within 1 + epsilon of the best, for a line on the spheroid';

CREATE FUNCTION doap_path_decide(line geography, diameter float8, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION doap_path_decide(geography, float8, float8, float8, float8, text) IS
    'A shortcut that reaches the diameter, or NULL, for a line on the spheroid';

CREATE FUNCTION doap_path_diameter(line geography, u bigint DEFAULT NULL, v bigint DEFAULT NULL,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_diameter' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION doap_path_diameter(geography, bigint, bigint, float8, float8) IS
    'A farthest pair, with the shortcut u-v if given, of a line on the spheroid';

CREATE FUNCTION doap_path_report(line geography, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', shortcuts integer DEFAULT 1,
    with_baseline boolean DEFAULT false)
RETURNS TABLE (seq integer, u bigint, v bigint, diameter float8, diameter_before float8,
               cost float8, length float8, geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME', 'doap_path_report' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 40000 ROWS 1;
COMMENT ON FUNCTION doap_path_report(geography, float8, float8, float8, integer, boolean) IS
    'The best shortcuts as rows for a map, for a line on the spheroid';

-- Lines as text

CREATE FUNCTION doap_path(line text, cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION doap_path(text, float8, float8, float8, text) IS
    'The best shortcut for a line given as WKT';

CREATE FUNCTION doap_path_approx(line text, epsilon float8 DEFAULT 0.01,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION doap_path_approx(text, float8, float8, float8, float8, text) IS
    'A shortcut within 1 + epsilon of the best, for a line given as WKT';

CREATE FUNCTION doap_path_decide(line text, diameter float8, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
COMMENT ON FUNCTION doap_path_decide(text, float8, float8, float8, float8, text) IS
    'A shortcut that reaches the diameter, or NULL, for a line given as WKT';

CREATE FUNCTION doap_path_diameter(line text, u bigint DEFAULT NULL, v bigint DEFAULT NULL,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_diameter' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path_diameter(text, bigint, bigint, float8, float8) IS
    'A farthest pair, with the shortcut u-v if given, of a line given as WKT';

CREATE FUNCTION doap_path_report(line text, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', shortcuts integer DEFAULT 1,
    with_baseline boolean DEFAULT false)
RETURNS TABLE (seq integer, u bigint, v bigint, diameter float8, diameter_before float8,
               cost float8, length float8, geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME', 'doap_path_report' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 20000 ROWS 1;
COMMENT ON FUNCTION doap_path_report(text, float8, float8, float8, integer, boolean) IS
    'The best shortcuts as rows for a map, for a line given as WKT';

-- Lines as float8[]

CREATE FUNCTION doap_path(line float8[], cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path(float8[], float8, float8, float8, text) IS
    'The best shortcut for a path with one array row per point';

CREATE FUNCTION doap_path_approx(line float8[], epsilon float8 DEFAULT 0.01,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path_approx(float8[], float8, float8, float8, float8, text) IS
    'A shortcut within 1 + epsilon of the best, for a path with one array row per point';

CREATE FUNCTION doap_path_decide(line float8[], diameter float8, cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_search' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
COMMENT ON FUNCTION doap_path_decide(float8[], float8, float8, float8, float8, text) IS
    'A shortcut that reaches the diameter, or NULL, for a path with one array row per point';

CREATE FUNCTION doap_path_diameter(line float8[], u bigint DEFAULT NULL, v bigint DEFAULT NULL,
    cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_path_diameter' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1250;
COMMENT ON FUNCTION doap_path_diameter(float8[], bigint, bigint, float8, float8) IS
    'A farthest pair, with the shortcut u-v if given, of a path with one array row per point';

CREATE FUNCTION doap_path_report(line float8[], cost_per_length float8 DEFAULT 1,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', shortcuts integer DEFAULT 1,
    with_baseline boolean DEFAULT false)
RETURNS TABLE (seq integer, u bigint, v bigint, diameter float8, diameter_before float8,
               cost float8, length float8, geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME', 'doap_path_report' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
COST 10000 ROWS 1;
COMMENT ON FUNCTION doap_path_report(float8[], float8, float8, float8, integer, boolean) IS
    'The best shortcuts as rows for a map, for a path with one array row per point';

-- Edge tables.  These run the user's query, so they are VOLATILE and PARALLEL UNSAFE.
-- cost_per_length is 1 when it is NULL; that it was left out is what allows the
-- warning about costs in other units.

CREATE FUNCTION doap_tree(edges text, cost_per_length float8 DEFAULT NULL,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', candidates text DEFAULT NULL,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0,
    distance regprocedure DEFAULT NULL, method text DEFAULT 'auto')
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_tree_search' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_tree(text, float8, float8, float8, text, boolean, float8, regprocedure,
    text) IS
    'The best shortcut for a tree. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

CREATE FUNCTION doap_tree_approx(edges text, epsilon float8 DEFAULT 0.01,
    cost_per_length float8 DEFAULT NULL, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', candidates text DEFAULT NULL,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0,
    distance regprocedure DEFAULT NULL)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_tree_search' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_tree_approx(text, float8, float8, float8, float8, text, boolean, float8,
    regprocedure) IS
    'A shortcut within 1 + epsilon of the best, for a tree. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

CREATE FUNCTION doap_network(edges text, cost_per_length float8 DEFAULT NULL,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', candidates text DEFAULT NULL,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_network_search' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_network(text, float8, float8, float8, text, boolean, float8) IS
    'The best shortcut for a network. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

CREATE FUNCTION doap_network_approx(edges text, epsilon float8 DEFAULT 0.01,
    cost_per_length float8 DEFAULT NULL, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', candidates text DEFAULT NULL,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_network_search' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_network_approx(text, float8, float8, float8, float8, text, boolean, float8) IS
    'A shortcut within 1 + epsilon of the best, for a network. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

CREATE FUNCTION doap_network_decide(edges text, diameter float8,
    cost_per_length float8 DEFAULT NULL, fixed_cost float8 DEFAULT 0,
    max_length float8 DEFAULT 'Infinity', candidates text DEFAULT NULL,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_network_search' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_network_decide(text, float8, float8, float8, float8, text, boolean, float8) IS
    'A shortcut that reaches the diameter, or NULL, for a network. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

CREATE FUNCTION doap_network_diameter(edges text, u bigint DEFAULT NULL, v bigint DEFAULT NULL,
    cost_per_length float8 DEFAULT NULL, fixed_cost float8 DEFAULT 0,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0)
RETURNS doap_result
AS 'MODULE_PATHNAME', 'doap_network_diameter' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000;
COMMENT ON FUNCTION doap_network_diameter(text, bigint, bigint, float8, float8, boolean, float8) IS
    'A farthest pair of a network, with the shortcut u-v if given. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

CREATE FUNCTION doap_network_report(edges text, cost_per_length float8 DEFAULT NULL,
    fixed_cost float8 DEFAULT 0, max_length float8 DEFAULT 'Infinity', candidates text DEFAULT NULL,
    largest_component boolean DEFAULT false, tolerance float8 DEFAULT 0,
    shortcuts integer DEFAULT 1,
    with_baseline boolean DEFAULT false)
RETURNS TABLE (seq integer, u bigint, v bigint, diameter float8, diameter_before float8,
               cost float8, length float8, geom geometry, worst_trip geometry)
AS 'MODULE_PATHNAME', 'doap_network_report' LANGUAGE c VOLATILE PARALLEL UNSAFE COST 1000000 ROWS 1;
COMMENT ON FUNCTION doap_network_report(text, float8, float8, float8, text, boolean, float8,
    integer, boolean) IS
    'The best shortcuts for a network, as rows for a map. '
    'Columns of edges: [id,] [source, target,] geom or x1, y1, x2, y2 [, cost] [, reverse_cost]';

-- The aggregate.  Ids and costs are "any", to take the same types as an edge table does.

CREATE FUNCTION doap_agg_final(internal)
RETURNS doap_result
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION doap_agg_final(internal) IS 'The final function of doap_agg';

CREATE FUNCTION doap_agg_step(internal, "any", "any", geometry)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;
COMMENT ON FUNCTION doap_agg_step(internal, "any", "any", geometry) IS
    'A transition function of doap_agg';
CREATE AGGREGATE doap_agg(source "any", target "any", geom geometry)
    (SFUNC = doap_agg_step, STYPE = internal, FINALFUNC = doap_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE doap_agg("any", "any", geometry) IS
    'The best shortcut for the edges of a group, each edge costing its length';

CREATE FUNCTION doap_agg_step(internal, "any", "any", geometry, "any")
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;
COMMENT ON FUNCTION doap_agg_step(internal, "any", "any", geometry, "any") IS
    'A transition function of doap_agg';
CREATE AGGREGATE doap_agg(source "any", target "any", geom geometry, cost "any")
    (SFUNC = doap_agg_step, STYPE = internal, FINALFUNC = doap_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE doap_agg("any", "any", geometry, "any") IS
    'The best shortcut for the edges of a group, with the given costs';

CREATE FUNCTION doap_agg_step(internal, "any", "any", geometry, "any", float8, float8)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 50;
COMMENT ON FUNCTION doap_agg_step(internal, "any", "any", geometry, "any", float8, float8) IS
    'A transition function of doap_agg';
CREATE AGGREGATE doap_agg(source "any", target "any", geom geometry, cost "any",
    cost_per_length float8, fixed_cost float8)
    (SFUNC = doap_agg_step, STYPE = internal, FINALFUNC = doap_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE doap_agg("any", "any", geometry, "any", float8, float8) IS
    'The best shortcut for the edges of a group, with the given costs and price';

CREATE FUNCTION doap_agg_step(internal, "any", "any", geography)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION doap_agg_step(internal, "any", "any", geography) IS
    'A transition function of doap_agg';
CREATE AGGREGATE doap_agg(source "any", target "any", geom geography)
    (SFUNC = doap_agg_step, STYPE = internal, FINALFUNC = doap_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE doap_agg("any", "any", geography) IS
    'The best shortcut for the edges of a group, each edge costing its length';

CREATE FUNCTION doap_agg_step(internal, "any", "any", geography, "any")
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION doap_agg_step(internal, "any", "any", geography, "any") IS
    'A transition function of doap_agg';
CREATE AGGREGATE doap_agg(source "any", target "any", geom geography, cost "any")
    (SFUNC = doap_agg_step, STYPE = internal, FINALFUNC = doap_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE doap_agg("any", "any", geography, "any") IS
    'The best shortcut for the edges of a group, with the given costs';

CREATE FUNCTION doap_agg_step(internal, "any", "any", geography, "any", float8, float8)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 500;
COMMENT ON FUNCTION doap_agg_step(internal, "any", "any", geography, "any", float8, float8) IS
    'A transition function of doap_agg';
CREATE AGGREGATE doap_agg(source "any", target "any", geom geography, cost "any",
    cost_per_length float8, fixed_cost float8)
    (SFUNC = doap_agg_step, STYPE = internal, FINALFUNC = doap_agg_final, PARALLEL = SAFE);
COMMENT ON AGGREGATE doap_agg("any", "any", geography, "any", float8, float8) IS
    'The best shortcut for the edges of a group, with the given costs and price';
