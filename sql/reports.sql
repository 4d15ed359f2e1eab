\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE FUNCTION shown(g geometry) RETURNS text RETURN ST_AsEWKT(g, 3);

-- With the shortcut, the worst trip runs from the start to the far corner: 1 + 6 + 4.
SELECT seq, u, v, diameter, diameter_before, cost, length, shown(geom), shown(worst_trip)
FROM doap_path_report('SRID=3857;LINESTRING(-1 0, 0 0, 0 6, 4 6, 4 0)', max_length => 4, fixed_cost => 1, with_baseline => true);

-- No gain, no rows.
SELECT count(*) FROM doap_path_report('LINESTRING(0 0, 1 0, 2 0)');
SELECT count(*) FROM doap_path_report('LINESTRING EMPTY');
SELECT count(*) FROM doap_network_report('SELECT * FROM hook WHERE false');
SELECT count(*) FROM doap_network_report(NULL);

-- A V of sides 5 closes into a triangle whose longest side, 6, cannot be bettered.
SELECT seq, u, v, diameter, diameter_before FROM doap_path_report('LINESTRING(0 0, 3 4, 6 0)', shortcuts => 5);

-- Each row is the best shortcut given those before, and its worst trip is as long as its diameter.
CREATE TEMP TABLE greedy AS
SELECT seed, r.* FROM generate_series(1, 12) seed,
     doap_network_report(format('SELECT source, target, geom FROM sample WHERE seed = %s AND NOT closes_cycle', seed), shortcuts => 3) r;
SELECT count(*) > 24, bool_and(near(ST_Length(worst_trip), diameter)), bool_and(near(ST_Length(geom), length)),
       bool_and(same((u, v, diameter), brute_force(format(
           'SELECT source, target, geom, ST_Length(geom) AS cost FROM sample WHERE seed = %1$s AND NOT closes_cycle
            UNION ALL SELECT u, v, geom, cost FROM greedy WHERE seed = %1$s AND seq < %2$s', seed, seq))))
FROM greedy;

-- Trips follow the real shapes, whichever way they were drawn, and the cheaper of parallel edges.
SELECT seq, shown(geom), shown(worst_trip) FROM doap_network_report($$ SELECT * FROM (VALUES
    (1, 2, 'LINESTRING Z (0 0 0, 1 1 0, 2 0 0)'::geometry), (1, 2, 'LINESTRING Z (0 0 0, 1 5 0, 2 0 0)'),
    (2, 3, 'LINESTRING Z (3 0 1, 3 9 1, 2 9 0, 2 0 0)')) t (source, target, geom) $$,
    candidates => 'SELECT 2 AS source, 3 AS target', with_baseline => true);
SELECT shown(worst_trip) FROM doap_network_report(
    $$ SELECT unnest('{"LINESTRING(0 0, 0 5, 0 8, 1 8)", "LINESTRING(0 5, 1 6, 1 0)"}'::text[])::geometry $$, with_baseline => true)
WHERE seq = 0;

-- Geography comes back as geometry in its SRID.
SELECT pg_typeof(geom), shown(geom), near(length, ST_Length(geom::geography))
FROM doap_path_report('LINESTRING(179 0, 179 3, -179 3, -179 0)'::geography);

-- Arrays are drawn if they have three dimensions at most.
SELECT u, v, shown(geom) FROM doap_path_report(ARRAY[[0], [5], [1]]);
SELECT u, v, geom IS NULL FROM doap_path_report(ARRAY[[0, 0, 0, 0], [0, 0, 0, 5], [0, 0, 0, 1]]);

SELECT error_of($$ SELECT doap_network_report('hook', shortcuts => 0) $$);
