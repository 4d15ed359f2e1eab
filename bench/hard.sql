SELECT setseed(0.4) \gset
CREATE TEMP TABLE turn AS SELECT i, i * pi() / 10000 AS a, random() AS luck FROM generate_series(1, 20000) i;
SELECT ST_MakeLine(ST_Point(cos(a), sin(a)) ORDER BY i) AS even,
       ST_MakeLine(ST_Point(cos(a + luck / 3200), sin(a + luck / 3200)) ORDER BY i) AS uneven,
       ST_MakeLine(ST_Point(r * cos(a), r * sin(a)) ORDER BY i) AS coast
FROM turn, float8(1 + sin(5 * a) / 5 + sin(17 * a + 1) / 10 + sin(90 * a) / 30 + sin(400 * a) / 100 + luck / 1000) r \gset
CALL make_loop('bare_cycle', :'even');
CALL make_loop('uneven_cycle', :'uneven');
CALL make_loop('coastline', :'coast');
CALL make_lanes('one_lane', :'coast', 1, 100, 1);
CALL make_lanes('two_lanes', :'coast', 2, 100, 1);
CALL make_lanes('three_lanes', :'coast', 3, 100, 1);
CALL make_lanes('strung_town', :'coast', 6, 10, 0.2);
CREATE TABLE torus AS
SELECT 100 * i + j AS source, 100 * k + l AS target, 1 AS cost, ST_MakeLine(ST_Point(i, j), ST_Point(k, l)) AS geom
FROM generate_series(0, 99) i, generate_series(0, 99) j, LATERAL (VALUES ((i + 1) % 100, j), (i, (j + 1) % 100)) next (k, l);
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
\C 'doap_network on wider rings, against one lane'
SELECT name, c.*
FROM (VALUES ('two_lanes', 10, 3), ('three_lanes', NULL, NULL), ('strung_town', NULL, NULL), ('torus', NULL, NULL)) t (name, at_most, goal),
     compare(3, $$ SELECT doap_network('one_lane') $$, format('SELECT doap_network(%L)', name), at_most, goal) c;
DROP TABLE one_lane, two_lanes, three_lanes, strung_town, torus, bare_cycle, uneven_cycle, coastline, unit_grid, one_position, few_positions, square, bay, ring;
