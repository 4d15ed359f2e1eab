-- Chooses among the imported layers, given the variables srid and tolerance.
-- Leaves the tables lines and water, and the view job.
\set VERBOSITY terse
\pset tuples_only on
\pset format unaligned

CREATE TABLE found (layer text, geom geometry);
SELECT format('INSERT INTO found SELECT %L, %I FROM import.%I', f_table_name, f_geometry_column, f_table_name)
FROM geometry_columns WHERE f_table_schema = 'import' \gexec

SELECT count(*) = 0 AS no_lines FROM found WHERE ST_Dimension(geom) = 1 AND NOT ST_IsEmpty(geom) \gset
\if :no_lines
\set VERBOSITY default
\set SHOW_CONTEXT never
DO $$ BEGIN
    RAISE 'the file has no lines' USING HINT = 'Points and polygons are not used. A CSV needs LINESTRING WKT.';
END $$;
\endif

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

-- A few tracks have few junctions, and a shortcut can start only at one.
SELECT 'The lines are few, so a shortcut may start at any of their points.' WHERE :features < 50;

CREATE TABLE job AS
SELECT format('SELECT %s FROM %s', CASE WHEN geodetic THEN 'geom::geography' ELSE 'geom' END,
              CASE WHEN :features < 50 THEN '(SELECT (ST_DumpSegments(geom)).geom FROM lines) segments' ELSE 'lines' END) AS edges,
       :'tolerance'::float8 AS tolerance, CASE WHEN geodetic OR proj4text ~ 'units=m\M' THEN ' m' ELSE '' END AS unit, geodetic
FROM (SELECT ST_SRID(geom) AS srid FROM lines LIMIT 1) s LEFT JOIN spatial_ref_sys USING (srid),
     LATERAL (SELECT coalesce(proj4text ~ 'proj=longlat' OR srtext ~ '^GEOGC', false)) g (geodetic);

-- Say what is left out, by way of the error that it would otherwise be.
CREATE FUNCTION islands() RETURNS SETOF text LANGUAGE plpgsql AS $$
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
