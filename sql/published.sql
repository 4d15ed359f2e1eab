\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SELECT doap_path(line, method => 'published'), doap_path_decide(line, 7, method => 'published'),
       doap_path_decide(line, 6.99, method => 'published') IS NULL, doap_path_decide(line, 10, method => 'published'),
       doap_path_approx(line, 0.25, method => 'Published'), doap_tree('hook', method => 'published')
FROM (VALUES ('LINESTRING(0 0, 0 3, 4 3, 4 0)')) t (line);

-- Curved edges, and both parts of the price, against brute force.
SELECT count(*), bool_and(near((doap_tree(edges, rate, fixed, method => 'published')).diameter, best.diameter))
FROM generate_series(1, 12) seed,
     format('SELECT source, target, geom, cost + ST_Length(geom) AS cost FROM sample WHERE seed = %s AND NOT closes_cycle', seed) edges,
     (VALUES (1, 0), (0.5, 2)) o (rate, fixed), brute_force(edges, rate, fixed) best;

-- The approximation on a line with many more points than its sample.
SELECT (doap_path_approx(line, 0.5, method => 'published')).diameter / (doap_path(line)).diameter BETWEEN 1 AND 1.5
FROM (SELECT ST_MakeLine(ST_Point(i * cos(i / 300.0), i * sin(i / 300.0)) ORDER BY i) FROM generate_series(1, 5000) i) t (line);

SELECT error_of($$ SELECT doap_tree('SELECT *, 3 AS cost FROM hook', 1, method => 'published') $$);
SELECT error_of($$ SELECT doap_path('LINESTRING(0 0, 1 1)', cost_per_length => 1.5, method => 'published') $$);
SELECT error_of($$ SELECT doap_path('LINESTRING(0 0, 1 1)', max_length => 9, method => 'published') $$);
SELECT error_of($$ SELECT doap_tree('hook', candidates => 'hook', method => 'published') $$);
-- Rounding is no reason to refuse.
SELECT (doap_tree('SELECT *, ST_Length(geom) * (1 - 1e-14) AS cost FROM hook', method => 'published')).u;
