\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Where places and the ends of lines join the network. Uses the tables of plan.sql and plan_errors.sql.

-- A place stands at the centroid that PostGIS finds on the plane, also on the earth and across 180 degrees.
-- There it is taken on a sphere, which weighs lines to the north and to the east a little differently.
CREATE TABLE outline (id, geom) AS VALUES
    ('holed', 'POLYGON((0 0, 0 100, 100 100, 100 0, 0 0), (10 10, 10 90, 50 90, 50 10, 10 10))'::geometry),
    ('concave', 'POLYGON((90 10, 10 10, 10 60, 50 60, 50 70, 0 70, 0 0, 90 0, 90 10))'),
    ('both ways', 'MULTIPOLYGON(((0 0, 30 0, 0 30, 0 0)), ((50 0, 50 60, 80 0, 50 0)))'),
    ('part empty', 'MULTIPOLYGON(EMPTY, ((0 0, 0 90, 90 90, 0 0)))'),
    ('flat', 'POLYGON((10 0, 10 30, 10 90, 10 0))'),
    ('lines', 'MULTILINESTRING(EMPTY, (0 0, 90 0, 90 10), (0 50, 10 50))'),
    ('no length', 'LINESTRING(5 5, 5 5)'),
    ('points', 'MULTIPOINT(EMPTY, 0 0, 30 0, 90 60)'),
    ('mixed', 'GEOMETRYCOLLECTION(POINT(0 300), LINESTRING(0 0, 0 200), POLYGON((60 0, 90 0, 90 30, 60 0)))');
CREATE FUNCTION centroids_agree(placed text, within float8) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format($q$
        SELECT count(*) || ' ' || bool_and(ST_Distance(e.geom, (SELECT %1$s FROM ST_Centroid(o.geom) geom)) < %2$s)
        FROM doap_plan_effect(%3$L, origins => %4$L) e JOIN outline o USING (id) $q$, placed, within,
        format('SELECT %s FROM lane', placed), format('SELECT id, %s FROM outline', placed)) INTO result;
    RETURN result;
END $$;
SELECT centroids_agree('geom', 1e-12), centroids_agree('on_earth(geom)::geography', 0.05),
       centroids_agree($$ST_Transform(geom, '+proj=tmerc +lat_0=-17 +lon_0=179.9996 +datum=WGS84', 4326)::geography$$, 0.05);
SELECT ST_AsText(geom) FROM doap_plan_effect('lane', origins => $$SELECT 'TIN(((0 0, 30 0, 0 30, 0 0)))'::geometry$$);

-- What PostGIS cannot transform is named.
SELECT split_part(plan_error(options, 'SELECT ST_Transform(on_earth(geom), 32633) FROM lane'), E'\n', 1)
FROM unnest(ARRAY[$$400, origins => 'SELECT ST_Point(500000, 100, 4326)'$$, $$400, avoid => 'SELECT ST_Point(1, 1, 99999)'$$]) options;

-- A two-way street may be two one-way rows. From 10 along it, either end is then as near as on one row.
CREATE VIEW two_rows AS SELECT source, target, ST_Length(geom) AS cost, geom FROM lane
                        UNION ALL SELECT target, source, ST_Length(geom), ST_Reverse(geom) FROM lane;
SELECT vertex, before::float4 FROM generate_series(1, 2) vertex,
    doap_plan_effect('two_rows', directed => true, origins => 'SELECT ST_Point(0, 10)', destinations => 'SELECT ' || vertex || ' AS vertex');
-- And a link from a cut serves both directions: the rung at 100 takes 400 from 1 to 4, and from 4 to 1.
CREATE TABLE rung AS SELECT * FROM doap_plan('two_rows', 400, directed => true, spacing => 100, objective => 'mean',
    origins => 'SELECT unnest(ARRAY[1, 4]) AS vertex', avoid => 'SELECT ST_Point(200, 0)');
SELECT rows_of('rung');
SELECT sum(before - after) * 2 FROM doap_plan_effect('two_rows', 'rung', directed => true, objective => 'mean',
                                                     origins => 'SELECT unnest(ARRAY[1, 4]) AS vertex');

-- Two streets cross without meeting, and a third joins their ends. Stairs at the crossing bring the
-- longest trip from 600 to 200 and the height, and do so again when they come back as built.
CREATE FUNCTION crossing(height float8) RETURNS TABLE (geom geometry) LANGUAGE sql AS $$
    VALUES (ST_Force3D('LINESTRING(-100 0, 100 0)')), (ST_Force3D('LINESTRING(0 -100, 0 100)', height)),
           (ST_MakeLine(ARRAY[ST_MakePoint(100, 0, 0), ST_MakePoint(100, 100, 0), ST_MakePoint(0, 100, height)])) $$;
SELECT height, round(p.before), round(p.after),
       (SELECT round(max(after)) FROM doap_plan_effect(edges, format('SELECT %L::geometry', p.geom)))
FROM unnest('{0, 6}'::int[]) height, format('SELECT * FROM crossing(%s)', height) edges, doap_plan(edges, 10, spacing => 100) p;
-- Nothing says which of them this line is to start from.
SELECT count(*) FROM doap_plan_rank('SELECT * FROM crossing(0)', candidates => $$SELECT 'LINESTRING(0 0, 100 100)'::geometry$$);

-- Ids take the place of a line, and that is said.
SELECT length FROM doap_plan_rank('lane', candidates => 'SELECT 1 AS source, 4 AS target, geom FROM proposal WHERE id = ''bent''');

-- No link helps on a straight street, though cuts far from the origin are rounded off it.
SELECT count(p.*) FROM unnest(ARRAY['''LINESTRING(500000.1 5200000.3, 500300.7 5200400.9)''::geometry',
                                    '''LINESTRING(9.5 47.1, 9.504 47.103)''::geography']) street,
    unnest(ARRAY[NULL, 9999]) horizon, unnest(ARRAY[NULL, 'SELECT 1 AS vertex']) destinations,
    doap_plan('SELECT ' || street, 200, spacing => 20, objective => 'mean', horizon => horizon, destinations => destinations,
              nearest => destinations IS NOT NULL) p;
SELECT count(*) FROM doap_plan($$SELECT 'LINESTRING(9.5 47.1, 9.5004 47.1003)'::geography$$, 200, spacing => 2);

-- However vast the horizon that a link takes away, the mean after it keeps its digits. On a line of
-- four vertices 100 apart, the 16 trips sum to 2000.
SELECT horizon, after::float4 FROM unnest('{1e4, 1e18, 1e150}'::float8[]) horizon,
    doap_plan($$SELECT * FROM segments('LINESTRING(0 0, 100 0, 200 0, 300 0)') WHERE source <> 2$$, 100, objective => 'mean', horizon => horizon);
SELECT plan_error('400, objective => ''mean'', horizon => 1e308');
