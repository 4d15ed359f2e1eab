\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Worked examples. The lane is three sides of a rectangle: vertices 1 to 4 lie 0, 300, 700 and
-- 1000 along it. Closing it takes a link of 400.
CREATE TABLE lane AS SELECT source AS id, * FROM segments('LINESTRING(0 0, 0 300, 400 300, 400 0)');
CREATE TABLE home (id, weight, geom) AS
VALUES ('mill', 10, 'POINT(-20 100)'::geometry), ('inn', 30, 'POLYGON((190 310, 210 310, 210 330, 190 330, 190 310))'),
       ('ruin', 0, NULL);
CREATE TABLE school AS SELECT 4 AS vertex;
CREATE FUNCTION rows_of(call text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format($q$
        SELECT format('%%s: %%s-%%s%%s, %%s to %%s, gain %%s, cost %%s, %%s', seq, u, v, ' ' || candidate,
                      before::float4, after::float4, gain::float4, cost::float4, ST_AsText(geom, 3)) FROM %s$q$, call);
END $$;

-- The longest trip left is 700, from 1 to 3 or from 2 to 4.
SELECT rows_of($$ doap_plan('lane', 'Infinity') $$);
SELECT ST_Length(worst_trip) FROM doap_plan('lane', 400);
SELECT count(*) FROM doap_plan('lane', 399);
SELECT rows_of($$ doap_plan('lane', 400, fixed_cost => 700, cost_per_length => 0.5) $$);

-- The mill joins at 100 and the inn at 500, so they are 900 and 500 from the school. The link
-- brings the mill to 500: the mean falls from 600 to 500, and 10 more of the 40 are within 500.
SELECT rows_of(format($$ doap_plan('lane', 400, origins => 'home', destinations => 'school', %s) $$, options))
FROM unnest(ARRAY['nearest => true', 'objective => ''mean''', 'objective => ''mean'', horizon => 600',
                  'objective => ''reach'', horizon => 500, nearest => true']) options;
SELECT ST_AsText(worst_trip)
FROM doap_plan('lane', 400, origins => 'SELECT * FROM home WHERE id = ''mill''', destinations => 'school');
SELECT id, weight, before::float4, after::float4, ST_AsText(geom)
FROM doap_plan_effect('lane', 'SELECT * FROM doap_plan(''lane'', 400)', objective => 'mean', origins => 'home',
                      destinations => 'school') ORDER BY id;
SELECT id, weight, before, after, ST_AsText(geom) FROM doap_plan_effect('lane') ORDER BY id;

-- The 16 trips between vertices sum to 6800, and the link takes 600 from two of them.
SELECT rows_of($$ doap_plan('lane', 400, objective => 'mean') $$);
-- Of a list, only 1 to 3 gains, by 200 for each of its 5.
SELECT rows_of($$ doap_plan('lane', 500, objective => 'mean',
                            trips => 'SELECT * FROM (VALUES (1, 3, 5), (2, 3, 5)) t (source, target, weight)') $$);

-- With cuts every 100, a link can start at the mill, and go straight to the school.
SELECT rows_of($$ doap_plan('lane', 420, origins => 'SELECT * FROM home WHERE id = ''mill''', destinations => 'school',
                            spacing => 100) $$);

-- One way round a block of 1400, the longest trip is to the vertex just behind. A link goes both ways.
CREATE TABLE block AS SELECT source, target % 5 + target / 5 AS target, ST_Length(geom) AS cost, -1 AS reverse_cost, geom
FROM segments('LINESTRING(0 0, 0 300, 400 300, 400 0, 0 0)');
SELECT id, before FROM doap_plan_effect('block', directed => true) ORDER BY id;
SELECT rows_of($$ doap_plan('block', 500, directed => true, origins => 'SELECT 2 AS vertex', destinations => 'SELECT 1 AS vertex') $$);

-- A link may join two pieces. Of the 36 trips 12 are within 300, and a link from 4 to 5 adds two.
CREATE TABLE banks AS TABLE lane UNION ALL SELECT 4, 5, 6, 'LINESTRING(600 0, 600 250)';
SELECT rows_of($$ doap_plan('banks', 200, objective => 'reach', horizon => 300) $$);
SELECT rows_of($$ doap_plan('banks', 400, largest_component => true) $$);

-- Proposals keep their ids and their drawn lengths. Each gets a row, unless it is too long or barred.
CREATE TABLE proposal (id, geom) AS
VALUES ('straight', 'LINESTRING(0 0, 400 0)'::geometry), ('bent', 'LINESTRING(0 0, 200 -150, 400 0)'),
       ('midway', 'LINESTRING(0 150, 400 150)'), ('idle', 'LINESTRING(0 0, 0 300)');
SELECT rows_of($$ doap_plan_rank('lane', candidates => 'proposal', trips => 'SELECT 1 AS source, 4 AS target') $$);
SELECT rows_of($$ doap_plan_rank('lane', 450, candidates => 'proposal', avoid => 'SELECT ST_Point(200, 0)',
                                 trips => 'SELECT 1 AS source, 4 AS target') $$);
SELECT rows_of($$ doap_plan('lane', candidates => 'SELECT 7 AS id, 4 AS source, 1 AS target, 450 AS cost') $$);

-- With cuts, the trip from 1 to 4 gains 600 by 1-4, and less by each rung above it.
SELECT rows_of($$ doap_plan_rank('lane', 400, apart => 0, spacing => 100, trips => 'SELECT 1 AS source, 4 AS target', links => 3) $$);
SELECT rows_of($$ doap_plan_rank('lane', 400, apart => 100, spacing => 100, trips => 'SELECT 1 AS source, 4 AS target', links => 2) $$);
-- Without, a diagonal gains 200 but is longer than the link that gains 600, so the curve has one point.
SELECT rows_of($$ doap_plan_tradeoff('lane', 'Infinity', 0, trips => 'SELECT 1 AS source, 4 AS target') $$);

-- On a ring of 8 no chord gains alone, but two that cross bring the diameter from 4 to 3.
CREATE TABLE octagon AS SELECT i AS source, i % 8 + 1 AS target, 1 AS cost,
    ST_MakeLine(ST_Point(cos(i * pi() / 4), sin(i * pi() / 4)), ST_Point(cos((i % 8 + 1) * pi() / 4), sin((i % 8 + 1) * pi() / 4)))
FROM generate_series(1, 8) i;
CREATE TABLE chord AS SELECT i AS source, i + 4 AS target, 1 AS cost FROM unnest('{1, 3}'::int[]) i;
SELECT count(*) FROM doap_plan('octagon', candidates => 'chord');
SELECT seq, u, v, before, after FROM doap_plan('octagon', candidates => 'chord', links => 2);
SELECT count(*), sum(length)::float4 FROM doap_plan('octagon', candidates => 'chord', budget => 4.1);
SELECT count(*) FROM doap_plan('octagon', candidates => 'chord', budget => 3.9);

-- Names come back beside their numbers, and go back in with them.
CREATE VIEW named_lane AS SELECT chr(64 + source::int) AS source, chr(64 + target::int) AS target, geom FROM lane;
SELECT u_name, v_name, after FROM doap_plan('named_lane', 400, origins => $$ SELECT unnest('{A, D}'::text[]) AS vertex $$);
SELECT id, before, after FROM doap_plan_effect('named_lane', 'SELECT * FROM doap_plan(''named_lane'', 400)') ORDER BY id;

-- Layers mix systems and types. The lane is on a map that is true to scale along it.
CREATE FUNCTION on_earth(g geometry) RETURNS geometry
RETURN ST_Transform(g, '+proj=tmerc +lat_0=60 +lon_0=15 +datum=WGS84', 4326);
SELECT round(before), round(after), ST_SRID(geom)
FROM unnest(ARRAY['on_earth(geom)::geography', 'ST_Transform(on_earth(geom), 32633)']) edge,
     unnest(ARRAY['on_earth(geom)', 'on_earth(geom)::geography', 'ST_Transform(on_earth(geom), 3857)']) place,
     doap_plan(format('SELECT source, target, %s AS geom FROM lane', edge), 401, objective => 'mean',
               origins => format('SELECT weight, %s AS geom FROM home', place), destinations => 'school');

SET client_min_messages = error;
-- With no new option, the plan is the brute force's, and doap_network's.
SELECT count(*), count(p.u) > 15, bool_and(same(wanted, doap_network(edges, max_length => most))),
       bool_and(CASE WHEN wanted.u IS NULL THEN p IS NULL ELSE same(wanted, (p.u, p.v, p.after)) END)
FROM generate_series(1, 12) seed, format('SELECT * FROM sample WHERE seed = %s', seed) edges,
     unnest('{3, Infinity}'::float8[]) most, brute_force(edges, max_length => most) wanted
     LEFT JOIN LATERAL doap_plan(edges, most) p ON true;

-- Row order does not matter, to the last bit.
CREATE FUNCTION shuffled_ranking(seed int, objective text, shuffle int) RETURNS text
RETURN (SELECT string_agg(r::text, ' ') FROM doap_plan_rank(
    format('SELECT * FROM sample WHERE seed = %s ORDER BY noise(%s, 20 * source + target)', seed, shuffle), 5, apart => 1,
    objective => objective, spacing => 2, origins => format(
        'SELECT ST_Point(8 * noise(7, i), 8 * noise(8, i)), noise(9, i) AS weight
         FROM generate_series(1, 9) i ORDER BY noise(%s, i)', shuffle)) r);
SELECT objective, count(ranking) > 8, bool_and(ranking IS NOT DISTINCT FROM shuffled_ranking(seed, objective, 2))
FROM unnest('{longest, mean}'::text[]) objective, generate_series(1, 12) seed, shuffled_ranking(seed, objective, 1) ranking
GROUP BY objective ORDER BY objective;

-- No edges, no rows.
SELECT count(*) FROM doap_plan(NULL, 1);
SELECT count(*) FROM doap_plan_rank('SELECT * FROM lane WHERE false', 1);
