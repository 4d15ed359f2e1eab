\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- through_only, join_cost and doap_join. Uses the tables of plan.sql and plan_errors.sql.

-- The lane's top, from (0 300) to (400 300), is a tunnel. A place 10 from it joins the side, 100 away.
CREATE VIEW tunnelled AS SELECT *, nullif(id = 2, false) AS through_only FROM lane;
SELECT e.before FROM unnest('{lane, tunnelled}'::text[]) edges,
    doap_plan_effect(edges, origins => 'SELECT ST_Point(100, 290)', destinations => 'school') e;

-- It gets no cuts. So of the links up to 150 long, the one that cuts a corner by 200 - 141 is gone.
SELECT edges, count(seq), round(max(gain)) FROM unnest('{lane, tunnelled}'::text[]) edges
LEFT JOIN doap_plan(edges, 150, spacing => 100) ON true GROUP BY edges ORDER BY edges;

-- No link ends at vertex 1 if its only edge is a tunnel, but a candidate may name it.
CREATE VIEW dead_end AS SELECT *, id = 1 AS through_only FROM lane;
SELECT u, v, after FROM doap_plan('dead_end', 'Infinity');
SELECT u, v, after FROM doap_plan('dead_end', candidates => 'SELECT 1 AS source, 4 AS target');

-- The same with no ids, drawn backwards, and in the forms that files give a flag.
SELECT flag, u, v, after FROM unnest(ARRAY['id = 1', '(id = 1)::int', '(id = 1)::text', '(ARRAY['' Yes'', '''', ''0''])[id]']) flag,
    doap_plan(format('SELECT ST_Reverse(geom), %s AS through_only FROM lane', flag), 'Infinity');
SELECT plan_error('400', format('SELECT *, %s AS through_only FROM lane', flag)) FROM unnest(ARRAY['2', '''maybe''', 'now()']) flag;

-- With nothing but tunnels there is no link, and nothing to join. Other functions ignore the column.
SELECT count(*) FROM doap_plan('SELECT *, true AS through_only FROM lane', 'Infinity');
SELECT plan_error('400, origins => ''SELECT ST_Point(0, 0)''', 'SELECT *, true AS through_only FROM lane');
SELECT doap_network('SELECT *, now() AS through_only FROM lane');

-- Two places at vertex 1 and one at vertex 4, which is 1000 away. Their means are (0 + 30 + 1050) / 3,
-- (30 + 0 + 1060) / 3 and (1050 + 1060 + 0) / 3. As destinations too, each also walks out and in again.
CREATE TABLE porch (id, vertex, join_cost) AS VALUES ('a', 1, 10), ('b', 1, 20), ('c', 4, 40);
SELECT id, round(3 * before) FROM doap_plan_effect('lane', objective => 'mean', origins => 'porch');
SELECT id, round(3 * before) FROM doap_plan_effect('lane', objective => 'mean', origins => 'porch', destinations => 'porch');
SELECT u, v, before, after, ST_AsText(worst_trip) FROM doap_plan('lane', 400, origins => 'porch');
SELECT id, before FROM doap_plan_effect('lane', origins => 'SELECT 2 AS vertex, 5 AS join_cost', destinations => 'porch', nearest => true);
SELECT plan_error(format('400, origins => %L', 'SELECT id, vertex, ' || cost || ' AS join_cost FROM porch'))
FROM unnest(ARRAY['nullif(join_cost, 20)', 'join_cost - 15']) cost;

-- A house that holds its own centroid, 100 from the west side, 200 from the top and 300 from the east.
CREATE TABLE house (id, weight, geom) AS VALUES ('house', 3, ST_MakeEnvelope(90, 90, 110, 110));
CREATE TABLE ditch (id, geom) AS VALUES (1, 'LINESTRING(50 0, 50 200)'::geometry), (2, 'LINESTRING(60 250, 140 250)'),
    (3, 'LINESTRING(300 0, 300 200)');
SELECT ditches, id, weight, join_cost, ST_AsText(geom), ST_AsText(leg) FROM generate_series(0, 3) ditches,
    doap_join('lane', 'house', format('SELECT geom FROM house UNION ALL SELECT geom FROM ditch WHERE id <= %s', ditches), cost_per_length => 2);
SELECT count(*) FROM doap_join('lane', 'house', max_distance => 99);
SELECT ST_AsText(geom) FROM doap_join('tunnelled', 'house', 'SELECT * FROM ditch WHERE id = 1');

-- Its rows serve as origins: 100 to the lane, 200 up it, and then 700. Joining them again changes nothing.
CREATE TABLE joined AS SELECT * FROM doap_join('lane', 'house');
SELECT id, weight, before FROM doap_plan_effect('lane', origins => 'joined', destinations => 'school');
SELECT id, weight, join_cost, ST_AsText(geom) FROM doap_join('lane', 'joined');
SELECT id, join_cost, ST_AsText(geom) FROM doap_join('lane', 'school');
SELECT count(*) FROM doap_join('lane', 'SELECT * FROM house WHERE false');
SELECT error_of($$ SELECT doap_join('lane', 'house', max_distance => -1) $$);

-- Among many buildings and bent streets, PostGIS finds the same legs, on the plane and on the earth.
CREATE TABLE alley AS
SELECT i AS id, i AS source, -i AS target,
       ST_MakeLine(ARRAY[p, ST_Translate(p, 90 * noise(3, i), 40), ST_Translate(p, 30, 90 * noise(4, i))]) AS geom
FROM generate_series(1, 60) i, ST_Point(900 * noise(1, i), 900 * noise(2, i)) p;
CREATE TABLE shed AS
SELECT i AS id, ST_Buffer(ST_Point(1000 * noise(5, i), 1000 * noise(6, i)), 10 + 25 * noise(7, i), 1) AS geom
FROM generate_series(1, 400) i;
CREATE TABLE shed_leg AS
SELECT s.id, (SELECT min(ST_Length(leg)) FROM alley a, ST_ShortestLine(centre, a.geom) leg
              WHERE NOT EXISTS (SELECT FROM shed o WHERE ST_Intersects(o.geom, leg) AND NOT ST_Intersects(o.geom, centre))) AS length,
       (SELECT min(ST_Distance(centre, geom)) FROM alley) AS nearest
FROM shed s, ST_Centroid(s.geom) centre WHERE s.id <= 120;
SELECT count(*) FILTER (WHERE length = nearest) > 20, count(*) FILTER (WHERE length > nearest) > 5, count(*) FILTER (WHERE length IS NULL) > 5
FROM shed_leg;
SET client_min_messages = warning;
SELECT bool_and((join_cost IS NULL AND length IS NULL) OR abs(join_cost - length) < 1e-9 IS TRUE)
FROM shed_leg LEFT JOIN doap_join('alley', 'SELECT * FROM shed WHERE id <= 120', 'shed') j ON j.id::int = shed_leg.id;
SELECT bool_and((join_cost IS NULL AND length IS NULL) OR abs(join_cost - length) < 1e-3 IS TRUE)
FROM shed_leg LEFT JOIN doap_join('SELECT source, target, on_earth(geom)::geography FROM alley',
    'SELECT id, on_earth(ST_Centroid(geom)) FROM shed WHERE id <= 120', 'SELECT on_earth(geom) FROM shed') j ON j.id::int = shed_leg.id;
RESET client_min_messages;

-- Routes. With the lane closed, the way from vertex 1 to the school is 400 in place of 1000. Vertex 2 only ties.
SELECT id, destination, before, after, ST_AsText(route_before), ST_AsText(route_after)
FROM doap_plan_routes('lane', 'SELECT 1 AS source, 4 AS target', destinations => 'school');

-- A drawn link to the far bank gives a route where there was none, and a nearer destination.
SELECT id, destination, before, after, ST_AsText(route_before), ST_AsText(route_after)
FROM doap_plan_routes('banks', $$SELECT 'LINESTRING(400 100, 500 100, 600 100)'::geometry$$, nearest => true,
                      origins => 'SELECT unnest(ARRAY[4, 6]) AS vertex', destinations => 'SELECT * FROM porch WHERE id < ''c''');
SELECT id, destination, before, after
FROM doap_plan_routes('banks', 'SELECT 4 AS source, 5 AS target', nearest => true,
                      origins => 'school', destinations => 'SELECT unnest(ARRAY[1, 6]) AS vertex');
SELECT count(*) FROM doap_plan_routes('lane', 'SELECT 1 AS source, 4 AS target WHERE false');
