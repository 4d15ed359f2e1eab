\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Ten pipes of 99.5 in a row, with gaps of 0.5.
CREATE TEMP TABLE pipes AS SELECT i, ST_MakeLine(ST_Point(100 * i, 0), ST_Point(100 * i + 99.5, 0)) AS geom FROM generate_series(0, 9) i;
SELECT doap_network_diameter('pipes', largest_component => true);
SELECT doap_network_diameter('pipes', largest_component => true, tolerance => 0.6);
SELECT error_of($$ SELECT doap_network('SELECT 2 * i AS source, 2 * i + 1 AS target, geom FROM pipes') $$);
-- An end that stops short of the middle of a segment is a near miss too.
SELECT error_of($$ SELECT doap_network('SELECT geom FROM pipes WHERE i = 0 UNION ALL SELECT ''LINESTRING(40 0.02, 40 90)''') $$);

-- Keeping 18 of 20 vertices is silent, and 17 of 19 is not.
SELECT doap_network_diameter(format('SELECT i AS source, i + 1 AS target, 1 AS cost FROM generate_series(0, %s) i WHERE i <> 1', last),
                             largest_component => true)
FROM unnest('{18, 17}'::int[]) last;

-- The cause is named: heights that differ, or absent edges, but only if they would join something.
SELECT error_of($$ SELECT doap_network('SELECT ST_Force3D(geom, id / 100.0) FROM hook') $$);
SELECT error_of($$ SELECT doap_network('SELECT *, ST_Length(geom) * CASE id WHEN 20 THEN -1 ELSE 1 END AS cost FROM hook') $$);
SELECT error_of($$ SELECT doap_network('SELECT id, geom, CASE id WHEN 20 THEN ''Infinity'' ELSE ST_Length(geom) END AS cost FROM hook') $$);
SELECT error_of($$ SELECT doap_network_diameter('SELECT * FROM (VALUES (1, 2, 1), (2, 3, -1), (3, 4, -1), (4, 5, 1)) t (source, target, cost)') $$);
SELECT error_of($$ SELECT doap_network_diameter('SELECT * FROM (VALUES (1, 2, 1), (2, 3, -1), (4, 5, 1)) t (source, target, cost)') $$);

-- doap_vertices numbers components by size, and then by least id.
CREATE TEMP VIEW scattered AS SELECT * FROM (VALUES
    (1, 2, 1, 1), (8, 9, 1, -1), (9, 7, 1, NULL), (7, 8, 1, -1), (7, 5, -1, 1), (3, 4, 1, -1)) t (source, target, cost, reverse_cost);
SELECT directed, string_agg(vertex || ':' || component, ' '), bool_and(geom IS NULL)
FROM unnest('{false, true, NULL}'::boolean[]) directed, doap_vertices('scattered', directed => directed) GROUP BY 1 ORDER BY 1;
-- With no ids it numbers the ends and shared points in (x, y) order, and one-way lines run as drawn.
SELECT vertex, component, ST_AsEWKT(geom) FROM doap_vertices($$ SELECT wkt::geography, 1 AS cost FROM unnest(ARRAY[
    'LINESTRING(5 0, 2 1, 1 0, 0 0)', 'LINESTRING(1 0, 1 7, 5 0)']) wkt $$, directed => true);
SELECT count(*) FROM unnest(ARRAY[NULL, 'SELECT * FROM hook WHERE false']) edges, doap_vertices(edges);
