\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- The hook with each choice of edges drawn backwards.
SELECT doap_tree(format('SELECT source, target, CASE WHEN %s >> source::int & 1 = 1 THEN ST_Reverse(geom) ELSE geom END FROM hook', mask)), count(*)
FROM generate_series(0, 14, 2) mask GROUP BY 1;

-- Networks with a third or all of their edges reversed. Some distinct vertices share a position.
SELECT count(*), bool_and(doap_network(edges, 1) = doap_network(format(
    'SELECT source, target, cost, CASE WHEN noise(5, source * 20 + target) < %s THEN ST_Reverse(geom) ELSE geom END FROM (%s) e', share, edges), 1))
FROM generate_series(1, 12) seed, format('SELECT * FROM sample WHERE seed = %s', seed) edges, (VALUES (0.33), (1)) s (share);

-- Vertices 1 and 3 coincide, so only edge 3-4 can tell which way 2-3, and then 1-2, is drawn.
SELECT ST_AsText(geom) FROM doap_network_report($$ SELECT * FROM (VALUES (1, 2, 'LINESTRING(5 0, 0 0)'::geometry),
    (2, 3, 'LINESTRING(0 0, 5 0)'), (3, 4, 'LINESTRING(0 0, 0 1)')) t (source, target, geom) $$, candidates => 'SELECT 1 AS source, 4 AS target');

-- Two edges against one on where vertex 2 is, in either order. The stray end draws a warning.
CREATE TEMP TABLE disputed AS
TABLE hook UNION ALL VALUES (40, 2, 5, 'LINESTRING(-0.5 3, -0.5 4)'::geometry);
SELECT ST_AsText(geom) FROM unnest('{ASC, DESC}'::text[]) direction,
     doap_network_report('SELECT * FROM disputed ORDER BY id ' || direction, candidates => 'SELECT 2 AS source, 4 AS target');

-- One against one, and too close for a warning: the lesser point.
SELECT ST_AsText(geom) FROM unnest('{ASC, DESC}'::text[]) direction,
     doap_network_report('SELECT source, target, ST_Translate(geom, (id = 30)::int * 0.01, 0) FROM hook ORDER BY id ' || direction,
                         candidates => 'SELECT 1 AS source, 3 AS target');
