SELECT setseed(0.4) \gset
CREATE TEMP TABLE turn AS SELECT i, i * pi() / 10000 AS a, random() AS luck FROM generate_series(1, 20000) i;
SELECT ST_MakeLine(ST_Point(cos(a), sin(a)) ORDER BY i) AS even,
       ST_MakeLine(ST_Point(cos(a + luck / 3200), sin(a + luck / 3200)) ORDER BY i) AS uneven,
       ST_MakeLine(ST_Point(r * cos(a), r * sin(a)) ORDER BY i) AS coast
FROM turn, float8(1 + sin(5 * a) / 5 + sin(17 * a + 1) / 10 + sin(90 * a) / 30 + sin(400 * a) / 100 + luck / 1000) r \gset
CALL make_loop('bare_cycle', :'even');
CALL make_loop('uneven_cycle', :'uneven');
CALL make_loop('coastline', :'coast');
CREATE TABLE two_lane_ring AS
WITH lane AS (SELECT * FROM ST_DumpSegments(ST_AddPoint(:'coast', ST_StartPoint(:'coast'))))
SELECT geom FROM lane UNION ALL SELECT ST_Scale(geom, 1.001, 1.001) FROM lane
UNION ALL SELECT ST_MakeLine(p, ST_Scale(p, 1.001, 1.001)) FROM lane, ST_StartPoint(geom) p WHERE path[1] % 100 = 0;
CALL make_roads('square', 'square', 330);
CALL make_roads('bay', 'bay', 330);
CALL make_roads('ring', 'ring', 330);
CREATE TABLE unit_grid AS
SELECT 330 * i + j AS source, 330 * (i + d) + j + 1 - d AS target, 1 AS cost, ST_MakeLine(ST_Point(i, j), ST_Point(i + d, j + 1 - d)) AS geom
FROM generate_series(0, 329) i, generate_series(0, 329) j, generate_series(0, 1) d WHERE i + d < 330 AND j + 1 - d < 330;
CREATE TABLE one_position AS SELECT source, target, cost, 'LINESTRING(0 0, 0 0)'::geometry AS geom FROM square;
CREATE TABLE few_positions AS
SELECT source, target, cost, ST_MakeLine(ST_SnapToGrid(ST_StartPoint(geom), 100), ST_SnapToGrid(ST_EndPoint(geom), 100)) AS geom FROM square;
VACUUM ANALYZE;

\C 'doap_network on hard cases: seconds'
SELECT name, short(ms[1] / 1000) AS "cost_per_length 1", short(ms[2] / 1000) AS "cost_per_length 0"
FROM unnest('{bare_cycle, uneven_cycle, coastline, unit_grid, one_position, few_positions, square, bay, ring}'::text[]) name,
     race(1, format('SELECT doap_network(%L, 1, largest_component => true)', name),
          format('SELECT doap_network(%L, 0, largest_component => true)', name)) ms;

SET doap.progress_interval = 0;
\C 'The worst case known: that coastline with a second lane, joined at every 100th vertex. Seconds'
SELECT short(ms[1] / 1000) AS exact, short(ms[2] / 1000) AS "epsilon 0.001"
FROM race(1, $$ SELECT doap_network('two_lane_ring') $$, $$ SELECT doap_network_approx('two_lane_ring', 0.001) $$) ms;
DROP TABLE two_lane_ring, bare_cycle, uneven_cycle, coastline, unit_grid, one_position, few_positions, square, bay, ring;
