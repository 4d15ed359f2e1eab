-- doap_improve, on examples that are solved by hand. Property tests hold it to brute force.
\pset tuples_only on
\pset format unaligned

-- The school is at vertex 1. From vertex 4 it is 1,030 round by the bridge, and 130 over two flights of steps.
-- From vertex 5 it is 500, or 300 along a track that could be paved.
CREATE TABLE hill (id, source, target, cost, build_cost, new_cost, work, kind, geom) AS VALUES
    (1, 1, 2, 100::float8, NULL::float8, NULL::float8, NULL, NULL, 'LINESTRING(0 0, 100 0)'::geometry),
    (2, 2, 3, -1, 40, NULL, NULL, 'ramp', 'LINESTRING(100 0, 110 0)'),
    (3, 3, 4, -1, 60, NULL, NULL, 'lift', 'LINESTRING(110 0, 130 0)'),
    (4, 1, 4, 1030, 0, 1, NULL, NULL, 'LINESTRING(0 0, 0 450, 130 450, 130 0)'),
    (5, 1, 6, 250, 30, 150, 'track', 'paving', 'LINESTRING(0 0, -150 0)'),
    (6, 6, 5, 250, 20, 150, 'track', 'paving', 'LINESTRING(-150 0, -300 0)');
CREATE TABLE hill_homes (id, vertex, weight) AS VALUES ('east', 4, 10), ('west', 5, 2);
CREATE TABLE hill_school AS SELECT 1 AS vertex;
CREATE FUNCTION improve(options text, edges text DEFAULT 'hill') RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format($q$
        SELECT concat_ws(' ', seq, works, crosses, 'gain', gain, 'for', build_cost, 'length', length, ST_AsText(geom), u, v, cost, saving)
        FROM doap_improve(%L, origins => 'hill_homes', destinations => 'hill_school', nearest => true, %s) $q$, edges, options);
END $$;

-- The flights gain 10 * 900 together, and nothing alone. The track gains 2 * 200.
SELECT improve($$ objective => 'mean', horizon => 2000 $$);
SELECT improve($$ objective => 'mean', horizon => 2000, span => 29 $$);
SELECT improve($$ objective => 'mean' $$);
SELECT improve($$ objective => 'reach', horizon => 400, budget => 99 $$);
SELECT improve($$ objective => 'reach', horizon => 400, budget => 100 $$);
SELECT improve($$ objective => 'reach', horizon => 400, alone => true $$);
SELECT improve($$ objective => 'longest', span => 30 $$);

-- A link of 130 competes. At 50 it is the better value, and leaves the flights nothing to gain.
SELECT improve($$ objective => 'mean', horizon => 2000, candidates => 'SELECT 1 AS source, 4 AS target, 50 AS build_cost' $$);
SELECT improve($$ objective => 'mean', horizon => 2000, max_length => 130, build_cost => 500 $$);

-- The order of the rows, their direction, ids and text in place of numbers change no choice.
SELECT improve($$ objective => 'mean', horizon => 2000 $$,
               'SELECT id, target AS source, source AS target, cost, build_cost::text, new_cost::text, work, kind, geom FROM hill ORDER BY id DESC');
SELECT works, gain FROM doap_improve('SELECT id, cost, build_cost, new_cost, work, geom FROM hill', objective => 'mean', horizon => 2000,
    origins => 'SELECT ST_Point(130, 0)', destinations => 'SELECT ST_Point(0, 0)');

-- Improving never makes an edge dearer, and each direction is its own.
SELECT improve($$ objective => 'mean' $$, 'SELECT id, source, target, cost, build_cost, 300 AS new_cost, work, geom FROM hill');
SELECT improve($$ objective => 'mean', directed => true $$,
               'SELECT *, cost AS reverse_cost, 200 AS new_reverse_cost FROM hill');
SELECT improve($$ objective => 'mean', directed => true $$,
               'SELECT *, cost AS reverse_cost, -1 AS new_reverse_cost FROM hill');

-- An edge that is closed today counts for largest_component, and places join it.
SELECT works, before, after FROM doap_improve('SELECT * FROM hill WHERE id <= 3', objective => 'mean', horizon => 900, largest_component => true,
    origins => 'SELECT ST_Point(120, 5)', destinations => 'hill_school');

-- Who gains, and by which route.
CREATE TABLE hill_plan AS SELECT * FROM doap_improve('hill', objective => 'mean', horizon => 2000, origins => 'hill_homes',
    destinations => 'hill_school', nearest => true);
SELECT id, before, after FROM doap_plan_effect('hill', 'SELECT * FROM hill_plan WHERE seq = 1', objective => 'mean', origins => 'hill_homes',
    destinations => 'hill_school', nearest => true) ORDER BY id;
SELECT id, before, after, ST_AsText(route_after) FROM doap_plan_routes('hill', 'hill_plan', origins => 'hill_homes',
    destinations => 'hill_school', nearest => true) ORDER BY id;

-- With no works the rows are those of doap_invest, which takes no notice of the new columns.
SELECT count(*), bool_and(to_jsonb(a) - 'works' = to_jsonb(b) AND a.works IS NULL)
FROM doap_improve('SELECT source, target, geom FROM sample WHERE seed = 3', 'Infinity', objective => 'mean', build_cost => 2) a
FULL JOIN doap_invest($$ SELECT source, target, geom, -1 AS build_cost, 'x' AS new_cost FROM sample WHERE seed = 3 $$, 'Infinity',
                      objective => 'mean', build_cost => 2) b USING (seq);
SELECT count(*) FROM doap_improve('hook');

-- Edges that become one work by accident keep their rows, with a warning. Flights 2 and 3 cost 40 and 60, and the track 50.
SELECT improve($$ objective => 'mean', span => 0 $$,
               'SELECT id, source, target, cost, build_cost, new_cost, CASE WHEN id > 4 THEN 2 END AS work, geom FROM hill');
SELECT improve($$ objective => 'mean', span => 0 $$,
               'SELECT least(id, 2) AS id, source, target, cost, build_cost, new_cost, work, geom FROM hill');
SELECT improve($$ objective => 'mean', span => 0 $$,
               $$ SELECT id, source, target, cost, build_cost, new_cost, CASE WHEN id > 4 THEN 7 ELSE 'NaN'::float8 END AS work, geom FROM hill $$);

-- Bad input.
SELECT error_of(format('SELECT doap_improve(%L)', 'SELECT id, source, target, geom, ' || columns || ' FROM hook'))
FROM unnest(ARRAY['-1 AS build_cost', $$ 'NaN'::float8 AS build_cost $$, $$ 'Infinity'::float8 AS build_cost $$,
                  $$ '12 EUR' AS build_cost $$, $$ 1 AS build_cost, 'NaN'::float8 AS new_cost $$]) columns;
SELECT error_of($$ SELECT doap_improve('SELECT geom, 1 AS build_cost FROM hook') $$);
SELECT error_of($$ SELECT doap_improve('SELECT id, source, target, CASE WHEN id <> 20 THEN geom END AS geom, 5 AS cost, 1 AS build_cost FROM hook') $$);
SELECT error_of($$ SELECT doap_improve('hill', budget => 1, alone => true) $$);
SELECT error_of($$ SELECT doap_improve('hill', span => -1) $$);
SELECT error_of($$ SELECT doap_plan_effect('hill', 'SELECT ARRAY[''tunnel''] AS works', objective => 'mean', horizon => 9) $$);
SELECT error_of($$ SELECT doap_plan_effect('hill', 'SELECT NULL::text[] AS works', objective => 'mean', horizon => 9) $$);
DROP TABLE hill, hill_homes, hill_school, hill_plan;
DROP FUNCTION improve;
