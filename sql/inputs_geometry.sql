\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- The hook in other wrappings, as a line and as the one edge of a table.
SELECT left(wkt, 28), doap_path(wkt),
       doap_network_diameter(format('SELECT 1 AS source, 2 AS target, %L::geometry', wkt))
FROM (VALUES ('MULTILINESTRING((0 0, 0 3, 4 3, 4 0))'),
             ('MULTICURVE((0 0, 0 3, 4 3, 4 0))'),
             ('COMPOUNDCURVE((0 0, 0 3, 4 3, 4 0))'),
             ('GEOMETRYCOLLECTION(POINT EMPTY, MULTILINESTRING(EMPTY, (0 0, 0 3, 4 3, 4 0)))'),
             ('MULTILINESTRING M ((0 0 5, 0 3 1, 4 3 9, 4 0 2))'),
             ('LINESTRING(0 0, 0 0, 0 3, 4 3, 4 3, 4 0)'),
             -- Parts that chain. ST_DumpPoints counts each joint twice, and so do we.
             ('MULTILINESTRING((0 0, 0 3), (0 3, 4 3, 4 0))'),
             ('MULTICURVE(COMPOUNDCURVE((0 0, 0 3), (0 3, 4 3)), (4 3, 4 0))')) t (wkt);

-- Parts that do not chain. With no ids each is an edge, and they share the cost: 6, 8 and 6.
\set loose 'MULTILINESTRING((0 0, 0 3), (4 3, 0 3), (4 3, 4 0))'
SELECT error_of(format('SELECT doap_path(%L)', :'loose'));
SELECT error_of(format('SELECT doap_network(%L)', format('SELECT 5 AS id, 1 AS source, 2 AS target, %L::geometry', :'loose')));
SELECT doap_network(format('SELECT %L::geometry', :'loose')), doap_network(format('SELECT %L::geometry, 20 AS cost', :'loose'), 2);

-- Both remedies in the hint work.
SELECT doap_path(ST_LineMerge(geom)), doap_path_diameter(ST_MakeLine(ARRAY(SELECT p.geom FROM ST_DumpPoints(geom) p)))
FROM (VALUES (:'loose'::geometry)) t (geom);

-- ST_Reverse leaves parts that chain the other way round. With ids they are still one edge.
SELECT doap_network_diameter(format('SELECT 1 AS source, 2 AS target, ST_Reverse(%L::geometry)', 'MULTILINESTRING((0 0, 0 9), (0 9, 1 9))')),
       near((doap_network_diameter(format('SELECT 1 AS source, 2 AS target, %L::geometry',
                                          'MULTICURVE((0 0, 0 -7), COMPOUNDCURVE((2 -5, 2 0), CIRCULARSTRING(2 0, 1 1, 0 0)))'))).diameter, 12 + pi());

-- Hints name the column, and cast a geography to what the function takes.
SELECT error_of(format('SELECT doap_network(%L)', format('SELECT 1 AS source, 2 AS target, %L::geography AS "Way"', :'loose')));
SELECT error_of($$ SELECT doap_network('SELECT 1 AS source, 2 AS target, 0 AS x1, 0 AS y1, NULL AS x2, 1 AS y2') $$);

-- An arc's length is along the arc: a half, three quarters, a whole circle, a helix, a straight one.
SELECT near((doap_network_diameter(format('SELECT 1 AS source, 2 AS target, %L::geometry', wkt))).diameter, length)
FROM (VALUES ('CIRCULARSTRING(0 0, 1 1, 2 0)', pi()),
             ('CIRCULARSTRING(5 0, 4 3, 0 -5)', 7.5 * pi()),
             ('CIRCULARSTRING(0 0, 2 0, 0 0)', 2 * pi()),
             ('CIRCULARSTRING Z (0 0 0, 1 1 2, 2 0 4)', sqrt(pi() ^ 2 + 16)),
             ('CIRCULARSTRING(0 0, 1 0, 3 0)', 3),
             ('COMPOUNDCURVE((0 -7, 0 0), CIRCULARSTRING(0 0, 1 1, 2 0, 3 -1, 4 0))', 7 + 2 * pi())) t (wkt, length);
SELECT ST_HausdorffDistance(worst_trip, ST_CurveToLine('CIRCULARSTRING(5 0, 4 3, 0 -5)')) < 0.05
FROM doap_network_report($$ SELECT 'CIRCULARSTRING(5 0, 4 3, 0 -5)'::geometry $$, with_baseline => true) WHERE seq = 0;
SELECT error_of($$ SELECT doap_path('CIRCULARSTRING(0 0, 1 1, 2 0)') $$);

SELECT error_of($$ SELECT doap_path('POINT(1 2)') $$);
SELECT error_of($$ SELECT doap_path('GEOMETRYCOLLECTION(LINESTRING(0 0, 1 1), MULTIPOINT(1 2))') $$);
SELECT error_of($$ SELECT doap_network('SELECT id, ST_Buffer(geom, 1) AS geom FROM hook') $$);

-- Zero-length edges, zero costs, self-loops, and parallel and duplicate edges change nothing.
CREATE TEMP VIEW cluttered AS
SELECT source, target, geom, ST_Length(geom) AS cost FROM hook, generate_series(1, 2)
UNION ALL VALUES (2, 2, 'LINESTRING(0 3, 1 4, 0 3)'::geometry, 3), (4, 4, 'LINESTRING(9 9, 9 9)', 0),
                 (3, 2, 'LINESTRING(4 3, 2 9, 0 3)', 13), (4, 5, 'LINESTRING(4 0, 4 0)', 0);
SELECT doap_tree('cluttered'), doap_network('cluttered'), doap_tree('SELECT * FROM cluttered WHERE source = 2 AND target = 2');

-- Across 180 degrees, cut there or not, and over a pole.
SELECT near((doap_path_diameter(g)).diameter, ST_Length(g)), ST_Length(g) < 3e5
FROM unnest('{"LINESTRING(179 0, -179 0)", "MULTILINESTRING((179 0, 180 0), (-180 0, -179 0))",
              "LINESTRING(0 89, 180 89)", "LINESTRING(0 89, 77 90, 180 89)"}'::text[]) wkt, geography(wkt::geometry) g;

SELECT error_of($$ SELECT doap_path(ST_MakeLine(ARRAY[ST_Point(0, 0), ST_Point(1, 'NaN'), ST_Point(2, 2)])) $$);
SELECT error_of($$ SELECT doap_path(ST_MakeLine(ARRAY[ST_Point('Infinity', 0)])) $$);
SELECT error_of($$ SELECT doap_path('LINESTRING(-9e149 0, 9e149 0)') $$);
SELECT error_of($$ SELECT doap_network('SELECT id, ST_Scale(geom, 1e200, 1) FROM hook') $$);
SELECT error_of($$ SELECT doap_network('SELECT *, 1e308 AS cost FROM hook') $$);
SELECT error_of($$ SELECT doap_network('SELECT id, ST_SetSRID(geom, CASE id WHEN 30 THEN 2154 ELSE 3857 END) FROM hook') $$);
SELECT error_of($$ SELECT doap_network('SELECT id, CASE id WHEN 20 THEN ST_Force3D(geom) ELSE geom END FROM hook') $$);

-- With ids, a pump may be a point. It has no length, and no say in where its vertices are if pipes have.
SELECT doap_network(format($$ SELECT source, target, geom %s FROM hook WHERE id <> 20
                              UNION ALL SELECT 2, 9, %L %s UNION ALL SELECT 9, 3, 'LINESTRING(0 3, 4 3)' %s $$, cost, pump, zero, four))
FROM (VALUES ('', '', ''), (', ST_Length(geom) AS cost', ', 0', ', 4')) c (cost, zero, four),
     unnest(ARRAY['POINT(0 3)', 'MULTIPOINT(0 3)', 'POINT(-1 3)']) pump;
SELECT doap_network($$ SELECT source, target, geom FROM hook UNION ALL VALUES (4, 5, 'POINT(4 0)'::geometry), (5, 6, 'POINT(4 0)') $$);
SELECT error_of($$ SELECT doap_network('SELECT 1 AS source, 2 AS target, ''MULTIPOINT(0 0, 1 1)''::geometry') $$);
SELECT error_of($$ SELECT doap_network('SELECT ST_StartPoint(geom) FROM hook') $$);

-- A geometry beside its own cast to geography gives metres.
CREATE TEMP VIEW afloat AS SELECT id, source, target, ST_SetSRID(ST_Scale(geom, 0.001, 0.001), 4326) AS geom FROM hook;
SELECT doap_network(edges) = doap_network('SELECT source, target, geom::geography FROM afloat')
FROM unnest(ARRAY['SELECT *, geom::geography FROM afloat',
                  'SELECT source, target, geom::geography AS geog, geom AS the_geom FROM afloat',
                  'SELECT source, target, geom AS way, ST_Centroid(geom), geom::geography AS way FROM afloat',
                  'SELECT source, target, ST_Transform(geom, 32631) AS geom, geom::geography FROM afloat']) edges;
SELECT error_of($$ SELECT doap_network('SELECT *, ST_Translate(geom, (id = 20)::int, 0)::geography AS geom FROM afloat') $$);
-- Of several, the only one named geom is still the one that counts.
SELECT near(diameter, 0.007) FROM doap_network('SELECT *, geom::geography AS geog FROM afloat');

-- NULL and empty geometries.
SELECT doap_network($$ SELECT geom FROM hook UNION ALL VALUES (NULL::geometry), ('LINESTRING EMPTY') $$);
CREATE TEMP VIEW undrawn AS SELECT id, source, target, geom, ST_Length(geom) AS cost FROM hook;
SELECT doap_network('SELECT source, target, cost, CASE WHEN id <> 20 THEN geom END AS geom FROM undrawn');
SELECT error_of($$ SELECT doap_network('SELECT id, source, target, CASE WHEN id <> 20 THEN geom END AS geom FROM undrawn') $$);
SELECT error_of($$ SELECT doap_network('SELECT id, source, target, cost, CASE WHEN id <> 30 THEN geom END AS geom FROM undrawn') $$);
