\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Worked example: the cycle is 14 long, with corners 7 apart.
SELECT * FROM doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)');
SELECT * FROM doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)'::geometry);
-- The same standing up, in Z; M never counts.
SELECT doap_path('LINESTRING Z (0 0 0, 0 0 3, 4 0 3, 4 0 0)'),
       doap_path('LINESTRING M (0 0 9, 0 3 0, 4 3 70, 4 0 1)'),
       doap_path('LINESTRING ZM (0 0 0 9, 0 0 3 0, 4 0 3 70, 4 0 0 1)');

-- Nothing to gain, and nothing to solve.
SELECT doap_path('LINESTRING(0 0, 1 1, 3 3)') IS NOT DISTINCT FROM (NULL, NULL, sqrt(2) + sqrt(8))::doap_result;
SELECT doap_path('LINESTRING(1 1, 1 1, 1 1)'), doap_path(ST_MakeLine(ARRAY[ST_Point(1, 2)]));
SELECT doap_path(NULL::geometry) IS NULL, doap_path('LINESTRING EMPTY') IS NULL, doap_path('POINT EMPTY') IS NULL;
-- A line that touches itself has no junction there, so closing it is free.
SELECT doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0, 0 0)');

-- Prices. If closing the hook costs 6, no trip is over 7. At 8 it is the longest trip; at 10, useless.
SELECT doap_path(line, fixed_cost => 2), doap_path(line, fixed_cost => 4), doap_path(line, fixed_cost => 6),
       doap_path(line, cost_per_length => 2), doap_path(line, max_length => 3.9)
FROM (VALUES ('LINESTRING(0 0, 0 3, 4 3, 4 0)')) t (line);
-- Neighbours can be joined, if that is cheaper than their edge.
SELECT doap_path('LINESTRING(0 0, 10 0)', cost_per_length => 0.5);

SELECT d, doap_path_decide('LINESTRING(0 0, 0 3, 4 3, 4 0)', d) FROM unnest('{0, 6.99, 7, 10, Infinity}'::float8[]) d;

SELECT doap_path_diameter(line), doap_path_diameter(line, 3, 1), doap_path_diameter(line, 1, 4, fixed_cost => 5),
       doap_path_diameter(line, 1, 2), doap_path_diameter(line, NULL, NULL)
FROM (VALUES ('LINESTRING(0 0, 0 3, 4 3, 4 0)')) t (line);

-- Against brute force, with each option, flat and on the spheroid.
CREATE TEMP TABLE walk AS
SELECT seed, ST_MakeLine(ST_MakePoint(floor(6 * noise(seed, i)), floor(6 * noise(seed, 50 + i)),
                                      floor(seed % 3 * noise(seed, 99 + i))) ORDER BY i) AS line
FROM generate_series(1, 10) seed, generate_series(1, 12) i GROUP BY seed;

SELECT count(*), bool_and(same(doap_path(line, rate, fixed, longest), best)),
       bool_and((doap_path_approx(line, 0.1, rate, fixed, longest)).diameter <= 1.1 * best.diameter),
       bool_and(near((doap_path_diameter(line, best.u, best.v, rate, fixed)).diameter, best.diameter))
FROM walk, (VALUES (1, 0, 99), (0.5, 1, 99), (2, 0, 99), (1, 0, 1.5)) o (rate, fixed, longest),
     brute_force(format('SELECT *, ST_3DLength(geom) AS cost FROM segments(%L)', line), rate, fixed, longest) best;

SELECT count(*), bool_and(near((doap_path(line::geography)).diameter, best.diameter)),
       bool_and(near((doap_path_diameter(line::geography)).diameter, ST_Length(line::geography)))
FROM walk, brute_force(format('SELECT *, ST_Length(geom::geography) AS cost FROM segments(%L)', line), geodetic => true) best;

-- The spheroid is the SRID's: Clarke 1866 here, and its lengths differ from WGS 84's.
SELECT near((doap_path_diameter(nad27)).diameter, ST_Length(nad27)), near(ST_Length(nad27), ST_Length(wgs84))
FROM (VALUES ('SRID=4267;LINESTRING(-100 30, -90 45)'::geography, 'LINESTRING(-100 30, -90 45)'::geography)) t (nad27, wgs84);

-- Degrees as plane coordinates draw one warning, however many rows and calls.
SELECT count(doap_path(ST_SetSRID(line, 4326))), count(doap_path_approx(ST_SetSRID(line, 4269))) FROM walk;
SELECT doap_path('SRID=3857;LINESTRING(0 0, 0 3, 4 3, 4 0)');

-- A long line, compressed and stored out of line.
CREATE TEMP TABLE hairpin AS
SELECT ST_MakeLine(ST_Point(least(i, 40001 - i), (i > 20000)::int) ORDER BY i) AS line FROM generate_series(1, 40000) i;
-- Its tip is 19999 from both ends, and the vertex after it one more. All rungs up to halfway tie.
SELECT doap_path(line) FROM hairpin;

-- PostGIS's complaint is passed on, however its version words it.
SELECT replace(error_of($$ SELECT doap_path('LINESTRING(0 0, 1') $$),
               substr(error_of($$ SELECT 'LINESTRING(0 0, 1'::geometry $$), 7), '[what PostGIS says]');
SELECT error_of($$ SELECT doap_path('LINESTRING(0 0, 1 1)', fixed_cost => -1) $$);
SELECT error_of($$ SELECT doap_path('LINESTRING(0 0, 1 1)', cost_per_length => 'Infinity') $$);
SELECT error_of($$ SELECT doap_path('LINESTRING(0 0, 1 1)', max_length => 'NaN') $$);
SELECT error_of($$ SELECT doap_path('LINESTRING(0 0, 1 1)', method => 'fast') $$);
SELECT error_of($$ SELECT doap_path_approx('LINESTRING(0 0, 1 1)', 0) $$);
SELECT error_of($$ SELECT doap_path_decide('LINESTRING(0 0, 1 1)', -1) $$);
SELECT error_of($$ SELECT doap_path_diameter('LINESTRING(0 0, 1 1)', 1, 3) $$);
SELECT error_of($$ SELECT doap_path_diameter('LINESTRING(0 0, 1 1)', 1) $$);
SELECT error_of($$ SELECT doap_path_diameter('LINESTRING(0 0, 1 1)', 2, 2) $$);
