\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SELECT * FROM doap_tree('hook');
SELECT * FROM doap_tree('SELECT source, target, ST_X(ST_StartPoint(geom)) AS x1, ST_Y(ST_StartPoint(geom)) AS y1,
                                ST_X(ST_EndPoint(geom)) AS x2, ST_Y(ST_EndPoint(geom)) AS y2 FROM hook');
SELECT doap_tree('SELECT * FROM hook WHERE false') IS NULL, doap_tree(NULL) IS NULL;

-- A tunnel under a hairpin joins neighbours.
SELECT doap_tree($$ SELECT 1 AS source, 2 AS target, 'LINESTRING(0 0, 0 9, 1 9, 1 0)'::geometry $$);
-- No shortcut helps three equal arms.
SELECT doap_tree($$ SELECT 0 AS source, i AS target, ST_MakeLine(ST_Point(0, 0), p) FROM (VALUES
    (1, ST_Point(5, 0)), (2, ST_Point(4, 3)), (3, ST_Point(3, 4))) t (i, p) $$);

-- The lesser cost that is not negative counts. Here that is 3, 4 and 3, and edge 1-4 is absent.
SELECT doap_tree($$ SELECT * FROM (VALUES (1, 2, 3, -1, 0, 0, 0, 3), (2, 3, -1, 4, 0, 3, 4, 3),
    (3, 4, 9, 3, 4, 3, 4, 0), (1, 4, -1, NULL, 0, 0, 4, 0)) t (source, target, cost, reverse_cost, x1, y1, x2, y2) $$);

-- Against brute force. Many costs are below the straight line, and ties are common.
SELECT count(*), bool_and(same(doap_tree(edges, rate, fixed, longest), best)),
       bool_and(same(doap_network(edges, rate, fixed, longest), best)),
       bool_and((doap_tree_approx(edges, 0.05, rate, fixed, longest)).diameter <= 1.05 * best.diameter),
       bool_and(near((doap_network_diameter(edges, best.u, best.v, rate, fixed)).diameter, best.diameter))
FROM generate_series(1, 12) seed, format('SELECT * FROM sample WHERE seed = %s AND NOT closes_cycle', seed) edges,
     (VALUES (1, 0, 99), (0, 1, 99), (0.5, 0, 3)) o (rate, fixed, longest), brute_force(edges, rate, fixed, longest) best;

-- Row order and direction change nothing, to the last bit.
SELECT bool_and(doap_tree(edges, 1) = doap_tree(format(
    'SELECT target AS source, source AS target, cost, ST_Reverse(geom) FROM (%s) e ORDER BY noise(7, target)', edges), 1))
FROM generate_series(1, 12) seed, format('SELECT * FROM sample WHERE seed = %s AND NOT closes_cycle', seed) edges;

-- A tree as deep as it is large: the hairpin of 200,000 vertices.
SELECT doap_tree('SELECT i AS source, i + 1 AS target, least(i, 200001 - i) AS x1, (i > 100000)::int AS y1,
                         least(i + 1, 200000 - i) AS x2, (i >= 100000)::int AS y2 FROM generate_series(1, 199999) i');

SELECT error_of($$ SELECT doap_tree('SELECT * FROM hook UNION ALL SELECT 40, 4, 1, ''LINESTRING(4 0, 0 0)''') $$);
SELECT error_of($$ SELECT doap_tree('SELECT * FROM hook WHERE id <> 20') $$);
