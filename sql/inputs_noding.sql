\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE FUNCTION lines_of(VARIADIC wkt text[]) RETURNS text
RETURN format('SELECT unnest(%L::text[])::geometry AS geom', wkt);

-- Vertices count from 1 in (x, y) order, so the hook's ends are 1 and 3.
SELECT doap_network('SELECT geom FROM hook'), doap_tree('SELECT ST_Reverse(geom) FROM hook ORDER BY id DESC'),
       doap_network('SELECT ST_X(a) AS x1, ST_Y(a) AS y1, ST_X(b) AS x2, ST_Y(b) AS y2 FROM hook, ST_StartPoint(geom) a, ST_EndPoint(geom) b');

-- A T and an X at interior points, and a line that ends on itself. Costs are shared by length.
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 1 0, 5 0)', 'LINESTRING(1 0, 1 7)')),
       doap_network_diameter(lines_of('LINESTRING(0 0, 1 0, 5 0)', 'LINESTRING(1 -2, 1 0, 1 7)')),
       doap_network_diameter(lines_of('LINESTRING(0 0, 5 0, 5 9, 6 9, 5 0)')),
       doap_network_diameter(format('SELECT geom, 70 AS cost FROM (%s) e', lines_of('LINESTRING(0 0, 1 0, 5 0)', 'LINESTRING(1 0, 1 7)')));
-- Neither repeated points nor a copy of a line make vertices: there are still two.
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 0 3, 0 3, 4 3, 4 0)', 'LINESTRING(4 0, 4 3, 0 3, -0 0)'));

-- Parts are lines, whether or not they happen to chain, and in any order.
SELECT DISTINCT doap_network(format('SELECT ST_Collect(%s ORDER BY %s) FROM hook', geom, key))
FROM unnest(ARRAY['geom', 'ST_Reverse(geom)']) geom, unnest(ARRAY['id', 'id DESC', 'id % 20, id']) key;
-- A circular route in one row has one vertex.
SELECT doap_network(lines_of('LINESTRING(0 0, 1 0, 1 1, 0 0)'));

-- Lines cross at different heights without meeting, and with no shared point they do not meet at all.
SELECT split_part(error_of(format('SELECT doap_network(%L)', lines_of('LINESTRING(0 0 0, 1 0 0, 5 0 0)', 'LINESTRING(1 -2 9, 1 0 9, 1 7 9)'))), E'\n', 1);
\set crossing 'MULTILINESTRING((0 0, 5 0), (1 -2, 1 7))'
SELECT error_of(format('SELECT doap_network(%L)', lines_of(:'crossing')));
SELECT doap_network_diameter(format('SELECT ST_Node(ST_CollectionExtract(ST_Collect(geom), 2)) FROM (%s) e', lines_of(:'crossing')));

-- Near misses: at the tolerance and not beyond, through a chain of ends, and onto a line's point.
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 4 0)', 'LINESTRING(4.25 0, 4.25 3)'), tolerance => 0.25);
SELECT split_part(error_of(format('SELECT doap_network(%L, tolerance => 0.24)', lines_of('LINESTRING(0 0, 4 0)', 'LINESTRING(4.25 0, 4.25 3)'))), E'\n', 1);
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 4 0)', 'LINESTRING(4.25 0, 4.25 3)', 'LINESTRING(4.5 0, 9.5 0)'), tolerance => 0.25);
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 1 0, 5 0)', 'LINESTRING(1 0.125, 1 0.25, 1 7.125)'), tolerance => 0.25);
-- Onto the middle of a segment: on it, short of it, past it, twice on one segment, and on the line's own start.
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 10 0)', format('LINESTRING(4 %s, 4 %s)', miss, miss + 20)), tolerance => 0.25)
FROM unnest('{0, 0.25, -0.125}'::float8[]) miss;
SELECT doap_network_diameter(lines_of('LINESTRING(10 0, 0 0)', 'LINESTRING(2 0.125, 2 20.125)', 'LINESTRING(7 0, 7 -30)'), tolerance => 0.25);
SELECT doap_network_diameter(lines_of('LINESTRING(0 0, 10 0, 10 5, 4 5, 4 0.125)'), tolerance => 0.25);
-- To the nearer of two lines, not to a point of the farther; not to a line at another height; and to a copy too.
SELECT vertex, component, ST_AsText(geom)
FROM doap_vertices(lines_of('LINESTRING(0 0, 10 0)', 'LINESTRING(1 0.75, 4 0.75, 5 3)', 'LINESTRING(4 0.25, 4 -9)'), 0.5);
SELECT max(component) FROM doap_vertices(lines_of('LINESTRING(0 0 5, 10 0 5)', 'LINESTRING(4 0 4, 4 9 4)'), 0.5);
SELECT diameter FROM doap_tree(lines_of('LINESTRING(0 0, 10 0)', 'LINESTRING(10 0, 0 0)', 'LINESTRING(4 0, 4 20)'), tolerance => 0.25, max_length => 0);
-- On the spheroid the segment is a geodesic, which at 60 degrees bulges well north of the parallel.
SELECT near(diameter, ST_Length(main) / 2 + ST_Length(branch))
FROM geography('LINESTRING(179 60, -179 60)'::geometry) main,
     ST_Project(ST_StartPoint(main::geometry)::geography, ST_Length(main) / 2,
                ST_Azimuth(ST_StartPoint(main::geometry)::geography, ST_EndPoint(main::geometry)::geography)) middle,
     geography(ST_MakeLine(ST_Project(middle, 0.5, 0)::geometry, 'SRID=4326;POINT(180 62)')) branch,
     doap_network_diameter(format('SELECT unnest(ARRAY[%L, %L])::geography', main, branch), tolerance => 1);
SELECT doap_network('hook', tolerance => 1);
-- A tolerance that swallows the hook's two short sides, 6 of its 10, draws a warning.
SELECT doap_network_diameter('SELECT geom FROM hook', tolerance => 3);

-- Geography: metres, and one point at both sides of the date line or at a pole.
SELECT near((doap_network_diameter(edges, tolerance => reach)).diameter, length)
FROM (VALUES ('LINESTRING(179 5, 180 5)', 'LINESTRING(-180 5, -179 5)', 0), ('LINESTRING(0 89, 0 90)', 'LINESTRING(90 90, 90 89)', 0),
             ('LINESTRING(179 5, 179.999995 5)', 'LINESTRING(-179.999999 5, -179 5)', 1)) t (a, b, reach),
     format('SELECT geom::geography FROM (%s) e', lines_of(a, b)) edges, float8(ST_Length(a::geography) + ST_Length(b::geography)) length;

-- A 40 by 40 grid whose ends all miss a little, against the clean one.
CREATE TEMP TABLE mesh AS
SELECT row_number() OVER () AS id, ST_Point(i, j) AS a, ST_Point(i + di, j + 1 - di) AS b
FROM generate_series(1, 40) i, generate_series(1, 40) j, generate_series(0, 1) di;
SELECT (doap_network_diameter('SELECT ST_MakeLine(a, b), 1 AS cost FROM mesh')).diameter,
       (doap_network_diameter('SELECT ST_MakeLine(ST_Translate(a, noise(1, id) / 99, 0), ST_Translate(b, 0, noise(2, id) / 99)), 1 AS cost
                               FROM mesh', tolerance => 0.02)).diameter;
-- 50,000 spokes whose inner ends crowd within the tolerance of each other.
SELECT diameter FROM doap_network_diameter(
    'SELECT ST_MakeLine(ST_Point(noise(1, i), noise(2, i)), ST_Point(1e5 * cos(i / 8e3), 1e5 * sin(i / 8e3))), 1 AS cost FROM generate_series(1, 50000) i', tolerance => 0.5);
