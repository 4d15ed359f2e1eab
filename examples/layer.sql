-- Chooses among the imported layers, given the variables srid and tolerance.
-- Leaves the tables lines and water, and the view job.
\set VERBOSITY terse
\pset tuples_only on
\pset format unaligned

CREATE TABLE found (layer text, geom geometry);
SELECT format('INSERT INTO found SELECT %L, %I FROM import.%I', f_table_name, f_geometry_column, f_table_name)
FROM geometry_columns WHERE f_table_schema = 'import' \gexec

CREATE PROCEDURE require(holds boolean, complaint text) LANGUAGE plpgsql AS $$
BEGIN
    IF NOT holds THEN
        RAISE '%', complaint;
    END IF;
END $$;

SELECT count(*) > 0 AS any_lines FROM found WHERE ST_Dimension(geom) = 1 AND NOT ST_IsEmpty(geom) \gset
CALL require(:'any_lines', 'the file has no lines. Points and polygons are not used, and a CSV needs LINESTRING WKT.');

-- The layer with the most lines.
SELECT layer, count(*) FILTER (WHERE ST_Dimension(geom) = 1 AND NOT ST_IsEmpty(geom)) AS features, count(*) AS total
FROM found GROUP BY layer ORDER BY 2 DESC, 1 LIMIT 1 \gset
CREATE TABLE lines AS
SELECT geom FROM found WHERE layer = :'layer' AND ST_Dimension(geom) = 1 AND NOT ST_IsEmpty(geom);
UPDATE lines SET geom = ST_CollectionExtract(geom, 2) WHERE ST_GeometryType(geom) = 'ST_GeometryCollection';
UPDATE lines SET geom = ST_CurveToLine(geom) WHERE ST_HasArc(geom) OR ST_GeometryType(geom) LIKE '%Curve';
CREATE TABLE water (geom geometry);

SELECT format(E'\nLayer %s has lines in %s of its %s features.', :'layer', :features, :total)
       || CASE WHEN count(DISTINCT layer) > 1 THEN ' LAYER=name chooses another.' ELSE '' END
FROM found;

SELECT 'Only some lines have heights, so none are used.' FROM lines HAVING count(DISTINCT ST_Z(ST_PointN(ST_GeometryN(ST_Multi(geom), 1), 1)) IS NULL) > 1;
UPDATE lines SET geom = ST_Force2D(geom) WHERE EXISTS (SELECT FROM lines WHERE ST_Zmflag(geom) < 2);

SELECT max(ST_SRID(geom)) = 0 AND :'srid' = ''
       AND ST_Extent(geom)::geometry @ ST_MakeEnvelope(-180, -90, 180, 90) AS guessed, max(ST_SRID(geom)) AS stated
FROM lines \gset
SELECT 'The file names no reference system, and its coordinates fit longitude and latitude. If they are not, add SRID=0.'
WHERE :'guessed';
UPDATE lines SET geom = ST_SetSRID(geom, coalesce(nullif(:'srid', '')::int, CASE WHEN :'guessed' THEN 4326 ELSE :stated END));

SELECT max(ST_SRID(geom)) AS srid, ST_Extent(geom)::geometry @ ST_MakeEnvelope(-180, -90, 360, 90) AS like_degrees FROM lines \gset
SELECT :srid = 0 OR count(*) > 0 AS known, coalesce(bool_or(proj4text ~ 'proj=longlat' OR srtext ~ '^GEOGC'), false) AS degrees,
       coalesce(bool_or(proj4text ~ 'units=m\M'), false) AS metres, :srid IN (3857, 900913) AS mercator
FROM spatial_ref_sys WHERE srid = :srid \gset
CALL require(:'known', format('PostGIS knows no SRID %s.', :srid));
CALL require(:'like_degrees' OR NOT :'degrees', format('SRID %s is in degrees, but the coordinates are not. Give the right one with SRID=number.', :srid));
SELECT 'Web Mercator stretches lengths, so the lines are measured on the spheroid.' WHERE :'mercator';
UPDATE lines SET geom = ST_Transform(geom, 4326) WHERE :'mercator';

SELECT 'Gaps between the segments of a track are bridged.' FROM lines WHERE :'layer' = 'tracks' HAVING max(ST_NumGeometries(geom)) > 1;
UPDATE lines SET geom = ST_MakeLine(ARRAY(SELECT p.geom FROM ST_DumpPoints(geom) p)) WHERE :'layer' = 'tracks';

-- A few tracks have few junctions, and a shortcut can start only at one.
SELECT :features < 50 AND :tolerance = 0 AS few \gset
SELECT 'The lines are few, so a shortcut may start at any of their points.' WHERE :'few';

CREATE TABLE job AS
SELECT format('SELECT %s FROM %s', CASE WHEN geodetic THEN 'geom::geography' ELSE 'geom' END,
              CASE WHEN :'few' THEN '(SELECT (ST_DumpSegments(geom)).geom FROM lines) segments' ELSE 'lines' END) AS edges,
       :'tolerance'::float8 AS tolerance, CASE WHEN geodetic OR :'metres' THEN ' m' ELSE '' END AS unit, geodetic
FROM (VALUES (:'degrees' OR :'mercator')) g (geodetic);

-- Say what is left out, by way of the error that it would otherwise be.
CREATE FUNCTION islands() RETURNS SETOF text LANGUAGE plpgsql SET client_min_messages = error AS $$
DECLARE
    detail text;
BEGIN
    PERFORM doap_network_diameter(edges, tolerance => tolerance) FROM job;
EXCEPTION WHEN data_exception THEN
    IF SQLSTATE <> '22000' THEN
        RAISE;
    END IF;
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
    RETURN NEXT format('The %s. %s.', SQLERRM, split_part(detail, '. ', 1));
    RETURN NEXT 'Only the largest is used. If ends nearly meet, join them with TOLERANCE=0.5 or so.';
END $$;
SELECT islands();
