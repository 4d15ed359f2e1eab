\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- PostGIS says which links touch a barrier. The town is a winding street through 36 points.
SET client_min_messages = warning;
CREATE TABLE corner AS
SELECT i + 1 AS id, ST_Point(i / 6 + noise(1, i) / 2, abs(i / 6 % 2 * 5 - i % 6) + noise(2, i) / 2) AS geom FROM generate_series(0, 35) i;
CREATE TABLE obstacle AS
SELECT k, ST_Translate(ST_Rotate(ST_Scale(shape::geometry, 0.2, 0.2), 6 * noise(3, k)), 5.5 * noise(4, k), 5.5 * noise(5, k)) AS geom
FROM unnest(ARRAY['POLYGON((0 0, 1 0, 1 1, 0 1, 0 0))', 'POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))', 'LINESTRING(0 0, 3 1, 4 0)',
                  'POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 8, 1 1))', 'POLYGON((0 0, 8 0, 8 8, 0 8, 0 0))',
                  'MULTIPOLYGON(((0 0, 1 0, 0 1, 0 0)), ((3 3, 4 3, 3 4, 3 3)))', 'POLYGON EMPTY', NULL,
                  'GEOMETRYCOLLECTION(POINT(0 0), LINESTRING(1 1, 2 3), POLYGON((4 4, 5 4, 4 5, 4 4)))',
                  'CURVEPOLYGON(CIRCULARSTRING(0 0, 2 0, 0 0))']) WITH ORDINALITY t (shape, k);

-- For the town placed by an expression of geom: the links that are clear, those that doap
-- allows as candidates but should not or the reverse, and whether a search ranks just the clear ones.
CREATE FUNCTION check_barriers(placed text, OUT clear bigint, OUT disputed bigint, OUT search_agrees boolean)
LANGUAGE plpgsql AS $$
DECLARE
    ranking text := $q$ ARRAY(SELECT (u, v, gain::float4)::text FROM doap_plan_rank('way', 'Infinity', 999, objective => 'mean',
                              cost_per_length => 0.5, %s) WHERE gain > 0 ORDER BY u, v) $q$;
BEGIN
    EXECUTE format($q$
        CREATE TEMP TABLE wall AS SELECT %1$s AS geom FROM (SELECT ST_CurveToLine(geom) AS geom FROM obstacle) o;
        CREATE TEMP TABLE pair AS SELECT source, target, %1$s AS geom
        FROM (SELECT a.id AS source, b.id AS target, ST_MakeLine(a.geom, b.geom) AS geom FROM corner a JOIN corner b ON a.id < b.id) p;
        CREATE TEMP TABLE way AS SELECT * FROM pair WHERE target = source + 1 $q$, placed);
    CREATE TEMP TABLE clear_pair AS SELECT source, target FROM pair
    WHERE NOT EXISTS (SELECT FROM wall, ST_Dump(wall.geom::geometry) part
                      WHERE touches(pair.geom, part.geom));
    SELECT count(source), count(*) FILTER (WHERE source IS NULL OR u IS NULL) INTO clear, disputed
    FROM clear_pair FULL JOIN doap_plan_rank('way', candidates => 'pair', avoid => 'wall') ON (source, target) = (u, v);
    EXECUTE format('SELECT %s = %s', format(ranking, 'avoid => ''wall'''), format(ranking, 'candidates => ''clear_pair'''))
    INTO search_agrees;
    DROP TABLE wall, pair, way, clear_pair;
END $$;
CREATE FUNCTION touches(link geometry, part geometry) RETURNS boolean RETURN ST_Intersects(link, ST_MakeValid(part));
CREATE FUNCTION touches(link geography, part geometry) RETURNS boolean RETURN ST_Intersects(link, part::geography);

-- In the plane; over 1,000 km of the far north, where a geodesic is far from a line in degrees; and across 180 degrees.
SELECT * FROM check_barriers('geom');
SELECT * FROM check_barriers('ST_Translate(ST_Scale(geom, 6, 2), 0, 62)::geography');
SELECT * FROM check_barriers('ST_Translate(geom, 177, -40)::geography');

-- A link may start on a barrier, and even a little inside it. It may not graze one, run along it or lie within it.
SELECT name, count(p.*)
FROM (VALUES ('shores', 'POLYGON((0 -9, 0 9, -9 9, -9 -9, 0 -9))'), ('street', 'LINESTRING(0 0, 0 300, 400 300, 400 0)'),
             ('just inside', 'POLYGON((0.0003 -9, 0.0003 9, -9 9, -9 -9, 0.0003 -9))'),
             ('too far inside', 'POLYGON((0.0005 -9, 0.0005 9, -9 9, -9 -9, 0.0005 -9))'),
             ('corner', 'POLYGON((200 0, 210 -9, 190 -9, 200 0))'), ('along', 'LINESTRING(100 0, 200 0)'), ('post', 'POINT(100 0)'),
             ('within', 'POLYGON((-9 -9, 999 -9, 999 999, -9 999, -9 -9))'),
             ('arc across', 'CIRCULARSTRING(100 50, 200 -1, 300 50)'), ('arc short', 'CIRCULARSTRING(100 50, 200 1, 300 50)')) t (name, wkt)
     LEFT JOIN LATERAL doap_plan('lane', 400, avoid => format('SELECT %L::geometry', wkt)) p ON true
GROUP BY name ORDER BY count, name;

SELECT plan_error('1, avoid => ''SELECT ST_Point(0, 0)''',
                  'SELECT geom::geography FROM segments(''LINESTRING(-100 0, -30 0, 30 0, 100 0)'')');
