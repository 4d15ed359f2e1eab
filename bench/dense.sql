CALL make_dense_town('town', 145);
CALL make_dense_town('towns', 459);
VACUUM ANALYZE;
SET doap.progress_interval = 0;

\C 'The dense town, and the larger one'
SELECT count(*) AS streets, (SELECT count(*) FROM town_homes) AS homes, (SELECT count(*) FROM town_schools) AS schools,
       round(sum(ceil(cost / 20))) AS stretches FROM town
UNION ALL
SELECT count(*), (SELECT count(*) FROM towns_homes), (SELECT count(*) FROM towns_schools), round(sum(ceil(cost / 20))) FROM towns;

-- TOWN stands for the name of the town.
CREATE TABLE question (name text, call text, at_most float8, goal float8);
INSERT INTO question VALUES
    ('every school, reach 800', $$ _rank(%s, destinations => 'TOWN_schools', objective => 'reach', horizon => 800) $$, 4, 1),
    ('homes, mean 800', $$ _rank(%s, objective => 'mean', horizon => 800) $$, 10, 3),
    ('every school, mean 3000', $$ _rank(%s, destinations => 'TOWN_schools', objective => 'mean', horizon => 3000) $$, 40, 10),
    ('budget, nearest school', $$ (%s, budget => 1000, destinations => 'TOWN_schools', nearest => true, objective => 'reach',
                                   horizon => 800) $$, 8, 2);
CREATE FUNCTION ask(question_name text, family text, town text DEFAULT 'town') RETURNS text
RETURN (SELECT replace('SELECT count(*) FROM ' || family || format(trim(call), $$'TOWN', 200, spacing => 20,
                       avoid => 'TOWN_buildings', origins => 'TOWN_homes'$$), 'TOWN', town)
        FROM question WHERE name = question_name);

\C 'Against pgr_drivingDistance to 800 m from the junction of every home'
SELECT name, family, c.* FROM question, unnest('{doap_plan, doap_invest}'::text[]) family,
     compare(1, $$ SELECT count(*) FROM pgr_drivingDistance('SELECT id, source, target, cost FROM town',
                   ARRAY(SELECT DISTINCT source FROM town_homes), 800, false) $$, ask(name, family), at_most, goal) c;

\C 'A town ten times as large: time over that of the first (at most 13)'
SELECT name, short(ms[2]) AS ms, short(ms[2] / ms[1]) AS growth
FROM question, race(1, ask(name, 'doap_plan'), ask(name, 'doap_plan', 'towns')) ms;

-- The same town with an SRID and hills. Its buildings are the homes, and every street is a priced crossing.
CREATE EXTENSION postgis_raster;
CREATE TABLE utm AS SELECT id, source, target, ST_SetSRID(ST_Translate(geom, 5e5, 5e6), 32632) AS geom FROM town;
CREATE TABLE utm_buildings AS SELECT ST_SetSRID(ST_Translate(geom, 5e5, 5e6), 32632) AS geom FROM town_buildings;
CREATE TABLE utm_schools AS SELECT ST_SetSRID(ST_Translate(geom, 5e5, 5e6), 32632) AS geom FROM town_schools;
CREATE TABLE utm_roads AS SELECT 'road' AS kind, 150000 AS build_cost, geom FROM utm;
CREATE TABLE utm_hills AS
SELECT ST_Tile(ST_Resample(ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(25, 25, 5e5, 5.01e6, 400, -400, 0, 0, 32632), '32BF'),
    1, 1, 1, ARRAY(SELECT ARRAY(SELECT 60 * sin(x) * sin(y) FROM generate_series(1, 25) x) FROM generate_series(1, 25) y)),
    2500, 2500, algorithm => 'cubic'), 250, 250) AS rast;
CREATE TABLE money (name text, call text, at_most float8, goal float8);
INSERT INTO money SELECT name, 'SELECT count(*) FROM ' || format(call, trips, links, prices), at_most, goal
FROM (VALUES ('doap_plan_rank', $$ doap_plan_rank('utm', 200, %s, %s) $$, NULL::float8, NULL::float8),
             ('doap_invest_rank', $$ doap_invest_rank('utm', 200, %s, %s, %s) $$, 1.5, 1.1),
             ('doap_invest', $$ doap_invest('utm', 200, %s, %s, %s) $$, 8, 2),
             ('doap_invest, with slopes and savings',
              $$ doap_invest('utm', 200, %s, %s, %s, terrain => 'utm_hills', max_slope => 0.05, min_saving => 100) $$, NULL, NULL),
             ('doap_join', $$ doap_join('utm', 'utm_buildings', avoid => 'utm_buildings') $$, 1, 1),
             ('doap_plan_routes', $$ doap_plan_routes('utm', 'utm_links', %s) $$, NULL, NULL))
         calls (name, call, at_most, goal),
     (VALUES ($$ origins => 'utm_buildings', destinations => 'utm_schools', nearest => true, objective => 'reach', horizon => 800 $$,
              $$ spacing => 20, avoid => 'utm_buildings' $$,
              $$ build_cost => 15000, build_cost_per_length => 250, crossings => 'utm_roads' $$)) parts (trips, links, prices);
CREATE TABLE utm_links AS SELECT geom FROM doap_plan_rank('utm', 200, links => 100, objective => 'mean', horizon => 800,
    origins => 'utm_buildings', destinations => 'utm_schools', nearest => true);
ANALYZE;

\C 'To the nearest school, against doap_plan_rank'
SELECT money.name, c.* FROM money, money plain, compare(3, plain.call, money.call, money.at_most, money.goal) c
WHERE plain.name = 'doap_plan_rank' AND money.name <> plain.name;

\C 'From statement_timeout to the end of a plan: ms (at most 100)'
CREATE TEMP TABLE trial AS
SELECT ask(name, 'doap_invest') AS call, timeout::float8, NULL::float8 AS late
FROM question, unnest('{60, 130, 200, 300, 500, 900}'::int[]) timeout
UNION ALL
SELECT call, ceil(ms[1] * moment / 25), NULL FROM money, race(1, call) ms, generate_series(1, 24) moment WHERE name ~ 'slopes|join|routes';
\ir lib/trials.sql
DROP TABLE question, money, trial, town, town_homes, town_buildings, town_schools, towns, towns_homes, towns_buildings,
           towns_schools, utm, utm_buildings, utm_schools, utm_roads, utm_hills, utm_links CASCADE;
DROP FUNCTION IF EXISTS ask(text, text, text);
