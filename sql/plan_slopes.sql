\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Terrain and slopes. Uses the tables of plan.sql and plan_money.sql.
CREATE FUNCTION in_utm(g geometry) RETURNS geometry RETURN ST_SetSRID(ST_Translate(g, 500000, 5000000), 32632);
CREATE VIEW utm_lane AS SELECT source, target, in_utm(geom) AS geom FROM lane;
CREATE VIEW utm_sketch AS SELECT id, in_utm(geom) AS geom FROM sketch;
CREATE FUNCTION slope_error(terrain text, edges text DEFAULT 'utm_lane') RETURNS text
RETURN error_of(format('SELECT doap_invest(%L, 400, terrain => %L)', edges, terrain));

-- Only terrain needs postgis_raster.
SELECT slope_error('SELECT 1 AS rast');
CREATE EXTENSION postgis_raster;

-- A raster of 40 by 40 pixels around the lane, in some system, with heights that are a formula of x and y.
CREATE FUNCTION heights(srid int, formula text, type text DEFAULT '64BF', skew float8 DEFAULT 0) RETURNS raster LANGUAGE plpgsql AS $$
DECLARE
    box geometry := ST_Transform(in_utm(ST_MakeEnvelope(-150, -150, 550, 450)), srid);
    across float8 := (ST_XMax(box) - ST_XMin(box)) / 40;
    cells float8[];
BEGIN
    EXECUTE format('SELECT array_agg(ARRAY(SELECT (%s)::float8 FROM generate_series(0, 39) x) ORDER BY y) FROM generate_series(0, 39) y', formula)
    INTO cells;
    RETURN ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(40, 40, ST_XMin(box), ST_YMax(box), across, (ST_YMin(box) - ST_YMax(box)) / 40,
                                                      skew * across, 0, srid), type, 0, 99), 1, 1, 1, cells);
END $$;

-- Pixels are 17.5 wide. Rising 3.5 in each is a slope of 20% to the east: 20% × 100 / 141 on a diagonal.
CREATE TABLE ramp AS SELECT heights(32632, '3.5 * x') AS rast;
SELECT max_slope, round(gain), round(slope::numeric, 6) FROM unnest('{NULL, 0.2, 0.15, 0.01}'::float8[]) max_slope,
    doap_invest('utm_lane', 400, 1, spacing => 100, objective => 'mean', trips => 'SELECT 1 AS source, 4 AS target',
                terrain => 'ramp', max_slope => max_slope);
SELECT candidate, round(slope::numeric, 6) FROM doap_invest_rank('utm_lane', terrain => 'ramp', max_slope => 0.19,
                                                                 candidates => 'SELECT id, in_utm(geom) FROM bid');

-- Rise and run are in metres, whatever the edges are in: feet, Mercator, degrees or geography.
SET client_min_messages = error;
SELECT round(slope::numeric, 3) FROM unnest(ARRAY['ST_Transform(geom, 3857)', 'ST_Transform(geom, 4326)', 'ST_Transform(geom, 4326)::geography']) geom_as,
    doap_invest(format('SELECT source, target, %s FROM utm_lane', geom_as), candidates => 'SELECT 1 AS source, 4 AS target', terrain => 'ramp');
SELECT round(slope::numeric, 6), round(0.2 * 3937 / 1200, 6)
FROM doap_invest('SELECT source, target, ST_SetSRID(geom, 2263) FROM utm_lane', candidates => 'SELECT 1 AS source, 4 AS target',
                 terrain => 'SELECT ST_SetSRID(rast, 2263) FROM ramp');
RESET client_min_messages;

-- PostGIS reads the same slopes from rough ground with holes: in every type of pixel, skewed, and in degrees.
-- Cut into tiles it is the same ground.
CREATE FUNCTION by_postgis(rast raster, link geometry) RETURNS float8 LANGUAGE sql AS $$
    SELECT CASE WHEN count(height) = 9 THEN max(rise) / (ST_Length(link) / 8) END
    FROM (SELECT height, abs(height - lag(height) OVER (ORDER BY i)) AS rise FROM generate_series(0, 8) i,
              ST_Value(rast, 1, ST_Transform(ST_LineInterpolatePoint(link, i / 8.0), ST_SRID(rast)), true, 'bilinear') height) t
$$;
CREATE TABLE ground AS
SELECT type, srid, heights(srid, format('CASE WHEN noise(x, y) < 0.02 THEN 99 ELSE %s + 90 * noise(y, x + 99) END', low), type, skew) AS rast
FROM (VALUES ('8BUI', 32632, 130, 0), ('8BSI', 32632, -50, 0), ('16BSI', 4326, -50, 0), ('16BUI', 3035, 40000, 0), ('32BSI', 32632, -50, 0.1),
             ('32BUI', 32632, 3e9, 0), ('32BF', 4326, -50, 0), ('64BF', 3857, -50, 0)) t (type, srid, low, skew);
SET client_min_messages = warning;
SELECT type, count(slope) BETWEEN 60 AND 119, bool_and(coalesce(abs(slope - truth) < 1e-6, slope IS NULL AND truth IS NULL))
FROM ground, unnest(ARRAY['rast', 'ST_Tile(rast, 7, 9)']) cut,
    doap_invest_rank('utm_lane', candidates => 'utm_sketch', terrain => format('SELECT %s FROM ground WHERE type = %L', cut, type)),
    by_postgis(rast, geom) truth
GROUP BY type ORDER BY type;
RESET client_min_messages;

-- Where rasters overlap the finer counts, in either order.
SELECT round(slope::numeric, 6) FROM unnest('{ASC, DESC}'::text[]) direction,
    doap_invest('utm_lane', candidates => 'SELECT 1 AS source, 4 AS target', terrain => 'SELECT rast FROM (
        SELECT 1, rast FROM ramp UNION ALL SELECT 2, ST_SetScale(heights(32632, ''0''), 30, -30)) t (n, rast) ORDER BY n ' || direction);

-- With no heights a link is allowed.
SELECT u, v, slope FROM doap_invest('utm_lane', 400, 1, terrain => 'SELECT heights(32632, ''CASE x WHEN 20 THEN 99 ELSE 9 * x END'')', max_slope => 0);
SELECT u, v, slope FROM doap_invest('utm_lane', 400, 1, terrain => 'SELECT ST_SetUpperLeft(rast, 0, 0) FROM ramp UNION ALL SELECT NULL');

-- A bridge follows its deck. The ground rises 2% to the east, but for a gorge that is 30 deep or has no heights. The
-- fifth of a link's nine points lies in that, so the part after it rises 31 in 50. A bent bridge is as steep as a straight one.
CREATE TABLE gorge AS SELECT bed, heights(32632, format('CASE WHEN x IN (19, 20) THEN %s ELSE 0.35 * x END', bed)) AS rast
FROM unnest('{0.35 * x - 30, 99}'::text[]) bed;
CREATE VIEW stream AS SELECT in_utm('LINESTRING(200 -140, 200 200)') AS geom, 1 AS build_cost;
SET client_min_messages = warning;
SELECT bed, bridged, array_agg(round(slope::numeric, 6) ORDER BY candidate) FROM gorge, unnest('{true, false}'::bool[]) bridged,
    doap_invest_rank('utm_lane', terrain => format('SELECT rast FROM gorge WHERE bed = %L', bed), max_slope => 0.05,
                     candidates => $$SELECT id, in_utm(geom::geometry) FROM (VALUES (1, 'LINESTRING(0 0, 400 0)'),
                                     (2, 'LINESTRING(0 0, 200 -100, 400 0)')) t (id, geom)$$,
                     crossings => format('SELECT *, %L AS bridged FROM stream', bridged))
GROUP BY 1, 2 ORDER BY 1, 2;
SELECT bridged, (SELECT round(slope::numeric, 6)
                 FROM doap_invest('utm_lane', 400, 1, trips => 'SELECT 1 AS source, 4 AS target', max_slope => max_slope,
                                  terrain => 'SELECT rast FROM gorge WHERE bed <> ''99''',
                                  crossings => format('SELECT *, %L::bool AS bridged FROM stream', bridged)))
FROM (VALUES (true, 0.05), (true, 0.01), (false, 0.05), (NULL, 0.7)) t (bridged, max_slope);
RESET client_min_messages;
SELECT error_of($$SELECT doap_invest('utm_lane', 400, crossings => 'SELECT *, 2 AS bridged FROM stream')$$);

-- Of a raster of 16 MB, only what lies under the network is fetched.
CREATE TABLE county (rast raster);
ALTER TABLE county ALTER rast SET STORAGE EXTERNAL;
INSERT INTO county SELECT ST_AddBand(ST_MakeEmptyRaster(2000, 2000, 490000, 5010000, 10, -10, 0, 0, 32632), '32BF'::text, 7);
SET doap.max_memory = '1MB';
SELECT u, v, slope FROM doap_invest('utm_lane', 400, 1, terrain => 'county');
RESET doap.max_memory;

-- Bad rasters are named.
SELECT slope_error(terrain) FROM unnest(ARRAY[
    'SELECT 7 AS rid, ST_SetSRID(rast, 0) AS rast FROM ramp', 'SELECT ST_MakeEmptyRaster(rast) AS rast FROM ramp',
    'SELECT ST_SetScale(rast, 0, 1) FROM ramp', 'SELECT rast AS a, rast AS b FROM ramp',
    'SELECT rast FROM ramp UNION ALL SELECT ST_SetSRID(rast, 25832) FROM ramp']) terrain;
SELECT slope_error('ramp', 'lane');
SELECT split_part(slope_error('SELECT ST_SetSRID(rast, 99999) FROM ramp'), E'\n', 1);
SET client_min_messages = warning;
DROP EXTENSION postgis_raster CASCADE;
