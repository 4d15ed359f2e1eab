\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- The hook in hundreds of metres, at a latitude and in a reference system.
CREATE FUNCTION hook_at(latitude float8, srid int) RETURNS TABLE (id bigint, source bigint, target bigint, geom geometry)
LANGUAGE sql AS $$
    SELECT id, source, target, ST_Transform(ST_SetSRID(ST_Translate(ST_Scale(geom, 0.001, 0.001), 15, latitude), 4326), srid) FROM hook
$$;

-- Mercator stretches by 1 / cos(latitude): by 2 at 60 degrees, and by 1.15 at 30.
SELECT (doap_network('SELECT * FROM hook_at(60, 3857)')).v;
SELECT (doap_path(ST_LineMerge(ST_Collect(geom)))).v FROM hook_at(-30, 3395);
SELECT count(best) FROM (SELECT doap_agg(source, target, geom) AS best FROM generate_series(1, 3) k, hook_at(60, 3857) GROUP BY k) g;
-- It is fine near the equator, as is one that is true at 41 degrees south, and a transverse one.
SELECT (doap_network(format('SELECT * FROM hook_at(%s)', place))).v FROM unnest(ARRAY['5, 3857', '-41, 3994', '60, 32633']) place;

-- Degrees with no SRID: in a geometry, as numbers, and as a line.
SELECT (doap_network('SELECT ST_SetSRID(geom, 0) AS shape FROM hook_at(60, 4326)')).v;
SELECT (doap_network('SELECT ST_X(a) AS x1, ST_Y(a) AS y1, ST_X(b) AS x2, ST_Y(b) AS y2
                      FROM hook_at(-30, 4326), ST_StartPoint(geom) a, ST_EndPoint(geom) b')).v;
SELECT (doap_path('LINESTRING(-0.001 51.5, -0.001 51.503, 0.003 51.503, 0.003 51.5)')).v;
-- Small numbers are no sign of degrees if steps are long, or they lie around the origin, or beyond the poles.
SELECT (doap_network(format('SELECT source, target, %s FROM hook', geom))).v
FROM unnest(ARRAY['ST_Translate(geom, 15, 60)', 'ST_Scale(geom, 0.001, 0.001)', 'ST_Translate(ST_Scale(geom, 0.001, 0.001), 15, 95)']) geom;

-- A main at 450, with a shaft down to 0 and on to -300, and a cliff. These are real.
CREATE TEMP TABLE main AS SELECT * FROM (VALUES
    (1, 1, 2, 'LINESTRING(0 0 450, 100 0 451, 200 0 450)'::geometry), (2, 2, 3, 'LINESTRING(200 0 450, 200 0 0, 200 0 -300)'),
    (3, 2, 4, 'LINESTRING(200 0 450, 201 0 200, 300 0 199)')) t (id, source, target, geom);
SELECT (doap_network_diameter('main')).v;
-- A height that stands for no data is found among them, in the middle of an edge or at its end.
SELECT (doap_network_diameter(format('TABLE main UNION ALL SELECT 4, 1, 5, %L', wkt))).v
FROM unnest(ARRAY['LINESTRING(0 0 450, 0 500 -9999, 0 600 450)', 'LINESTRING(0 0 450, 0 500 0, 0 600 450)',
                  'LINESTRING(0 0 450, 0 50 0)', 'LINESTRING(0 0 450, 0 0 -32768)', 'LINESTRING(0 0 450, 0 9 9999)']) wkt;
-- So is a whole edge with no heights, even where it outvotes its neighbour, and a track's point.
SELECT (doap_network_diameter($$ TABLE main UNION ALL SELECT 4, 4, 5, 'LINESTRING(300 0 -9999, 300 90 -9999)' $$)).v;
SELECT (doap_network_diameter($$ TABLE main UNION ALL SELECT 4, 2, 5, 'LINESTRING(200 0 0, 200 90 0)' $$)).v;
SELECT (doap_path_diameter('LINESTRING(7 46 1200, 7.001 46 1201, 7.002 46 0, 7.003 46 1203)'::geography)).v;
-- By the sea 0 is a real height, and in the mountains 999 is.
SELECT (doap_path_diameter(wkt)).v FROM unnest(ARRAY['LINESTRING(0 0 1, 50 0 2, 100 0 0, 105 0 40, 200 0 3)',
    'LINESTRING(0 0 0, 50 0 0, 100 0 0, 105 0 80)', 'LINESTRING(0 0 940, 50 0 999, 100 0 1100)']) wkt;
