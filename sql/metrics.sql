\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Arrays, in any number of dimensions. The last is the hook turned in four: its sides are 3, 4 and 3.
SELECT doap_path(ARRAY[[0, 0], [0, 3], [4, 3], [4, 0]]), doap_path(ARRAY[[0], [5], [1]]),
       doap_path(ARRAY[[0, 0, 0, 0], [1.5, 1.5, 1.5, 1.5], [3.5, -0.5, 3.5, -0.5], [2, -2, 2, -2]]);
SELECT doap_path_approx(line), doap_path_decide(line, 7), doap_path_diameter(line, 1, 3), doap_path(line, method => 'published')
FROM (VALUES ('{{0, 0, 0, 0, 0}, {0, 0, 0, 0, 3}, {0, 4, 0, 0, 3}, {0, 4, 0, 0, 0}}'::float8[])) t (line);
SELECT doap_path('{}'::float8[]) IS NULL, doap_path('{{1, 2, 3}}'::float8[]);
SELECT error_of($$ SELECT doap_path(ARRAY[1, 2, 3]) $$);
SELECT error_of($$ SELECT doap_path(ARRAY[[1, 2], [3, NULL]]) $$);
SELECT error_of($$ SELECT doap_path('{{1, 2}, {3, NaN}}'::float8[]) $$);

-- A function in place of geometry gives what the geometry gives.
CREATE TABLE place AS
SELECT seed * 100 + source AS id, ST_StartPoint(geom) AS p FROM sample
UNION SELECT seed * 100 + target, ST_EndPoint(geom) FROM sample;
CREATE FUNCTION apart(a bigint, b bigint) RETURNS float8 STABLE
RETURN ST_Distance((SELECT p FROM place WHERE id = a), (SELECT p FROM place WHERE id = b));

SELECT count(*), bool_and(same(doap_tree(format(edges, ''), rate, max_length => longest, distance => 'apart(bigint,bigint)'),
                               doap_tree(format(edges, ', geom'), rate, max_length => longest))),
       bool_and(near((doap_tree_approx(format(edges, ''), 1e-12, rate, 0, longest, distance => 'apart(bigint,bigint)')).diameter,
                     (doap_tree(format(edges, ', geom'), rate, 0, longest)).diameter))
FROM generate_series(1, 12) seed, (VALUES (''), (', cost')) c (cost), (VALUES (1, 99), (2, 99), (0.5, 3)) o (rate, longest),
     format('SELECT seed * 100 + source AS source, seed * 100 + target AS target %s %%s
             FROM sample WHERE seed = %s AND NOT closes_cycle', cost, seed) edges;

-- Hours on a clock face: 0 to 11 is one step, which closes a cycle of 12.
CREATE FUNCTION hours(a bigint, b bigint) RETURNS float8 RETURN least(abs(a - b), 12 - abs(a - b));
CREATE VIEW dial AS SELECT i AS source, i + 1 AS target FROM generate_series(0, 10) i;
SELECT doap_tree('dial', distance => 'hours(bigint,bigint)'),
       (doap_tree('dial', distance => 'hours(bigint,bigint)', method => 'published')).diameter,
       doap_tree('dial', distance => 'hours(bigint,bigint)', candidates => 'SELECT 1 AS source, 10 AS target');

-- Calls are few: one for each edge, and then some hundreds.
CREATE SEQUENCE calls;
CREATE FUNCTION spiral(a bigint, b bigint) RETURNS float8
RETURN 0 * nextval('calls') + sqrt(a ^ 2 + b ^ 2 - 2 * a * b * cos((a - b) / 900.0));
SELECT (doap_tree('SELECT i AS source, i + 1 AS target FROM generate_series(1, 10000) i', distance => 'spiral(bigint,bigint)')).u IS NOT NULL;
SELECT currval('calls') BETWEEN 10000 AND 20000;

CREATE FUNCTION faulty(a bigint, b bigint) RETURNS float8
RETURN CASE WHEN b - a = 1 THEN 1 ELSE nullif(current_setting('test.distance'), '')::float8 END;
SELECT set_config('test.distance', value, false), error_of($$ SELECT doap_tree('dial', distance => 'faulty(bigint,bigint)') $$)
FROM unnest('{"", NaN, -1, Infinity, 100}'::text[]) value;

SELECT error_of($$ SELECT doap_tree('dial', distance => 'int8pl(bigint,bigint)') $$);
SELECT error_of($$ SELECT doap_tree('dial', distance => 'power(float8,float8)') $$);
SELECT error_of($$ SELECT doap_tree('SELECT geom FROM hook', distance => 'hours(bigint,bigint)') $$);
