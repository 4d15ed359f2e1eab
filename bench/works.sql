CALL make_dense_town('town', 145);
CALL make_dense_town('towns', 459);

-- For a wheelchair, one street in 25 is a flight of steps. For a bicycle, every fourth row and column of streets is a
-- main road, which counts fivefold until it has a cycle track.
SELECT format($$ CREATE TABLE %1$s_steps AS
                 SELECT id, source, target, geom, CASE WHEN steps THEN -1 ELSE cost END AS cost, CASE WHEN steps THEN 1000 * cost END AS build_cost
                 FROM %1$s, LATERAL (SELECT scattered(id) %% 25 = 0) flight (steps) $$, name),
       format($$ CREATE TABLE %1$s_cycling AS
                 SELECT id, source, target, geom, CASE WHEN main THEN 5 * cost ELSE cost END AS cost, CASE WHEN main THEN 500 * cost END AS build_cost
                 FROM %1$s, LATERAL (SELECT target >= 0 AND CASE WHEN target - source = 1 THEN source / %2$s ELSE source %% %2$s END %% 4 = 0) road (main) $$,
              name, side)
FROM (VALUES ('town', 145), ('towns', 459)) t (name, side) \gexec

-- Of ten kinds of place, the first five are for walks and the rest for rides. A kind has a place for so many homes.
CREATE TABLE kind (purpose, weight, horizon, homes) AS
VALUES (1, 3, 1600, 110), (2, 3, 1200, 75), (3, 2, 800, 25), (4, 2, 1200, 65), (5, 0.5, 1600, 155),
       (6, 3, 4000, 110), (7, 3, 3000, 75), (8, 1, 5000, 1600), (9, 1, 6000, 6000), (10, 0.5, 4000, 155);
CREATE VIEW walks AS SELECT * FROM kind WHERE purpose <= 5;
CREATE VIEW rides AS SELECT * FROM kind WHERE purpose > 5;
SELECT format($$ CREATE TABLE %1$s_places AS
                 SELECT purpose, geom FROM (SELECT purpose, homes, geom, row_number() OVER (PARTITION BY purpose ORDER BY random()) AS turn,
                                                   count(*) OVER (PARTITION BY purpose) AS all_homes
                                            FROM (TABLE kind UNION ALL SELECT purpose + 10, weight, horizon, homes FROM kind) kinds, %1$s_homes) drawn
                 WHERE turn <= ceil(all_homes / homes::float8) $$, name)
FROM unnest('{town, towns}'::text[]) name \gexec
VACUUM ANALYZE;
SET doap.progress_interval = 0;

-- TOWN stands for the name of the town.
CREATE TABLE question (name text, call text, at_most float8, goal float8);
INSERT INTO question
SELECT name, format($$ doap_improve(%s, destinations => 'TOWN_schools' $$, arguments), at_most, goal FROM (VALUES
    ('steps, nearest, reach 800, budget', $$ 'TOWN_steps', nearest => true, objective => 'reach', horizon => 800, budget => 500000 $$, 0.5, 0.1),
    ('steps, every school, reach 800', $$ 'TOWN_steps', objective => 'reach', horizon => 800 $$, 4, 1),
    ('cycling, nearest, reach 1500', $$ 'TOWN_cycling', nearest => true, objective => 'reach', horizon => 1500 $$, 1.5, 0.3),
    ('cycling, nearest, mean 2500, budget', $$ 'TOWN_cycling', nearest => true, objective => 'mean', horizon => 2500, budget => 2000000 $$, 4, 2))
    schools (name, arguments, at_most, goal);
INSERT INTO question
SELECT name, call || $$, objective => 'mean', destinations => 'TOWN_places' $$, at_most, goal FROM (VALUES
    ('links, five walks', $$ doap_invest('TOWN', 200, spacing => 20, avoid => 'TOWN_buildings', build_cost => 15000,
                                         build_cost_per_length => 250, min_saving => 100, trips => 'walks' $$, 2.5, 1),
    ('steps, five walks', $$ doap_improve('TOWN_steps', trips => 'walks' $$, 0.3, 0.1),
    ('cycling, five rides', $$ doap_improve('TOWN_cycling', trips => 'rides' $$, 6, 2)) purposes (name, call, at_most, goal);
CREATE FUNCTION ask(question_name text, town text) RETURNS text
RETURN (SELECT replace(format($$ SELECT count(*) FROM %s, origins => 'TOWN_homes') $$, call), 'TOWN', town)
        FROM question WHERE name = question_name);

\C 'Works and purposes, against pgr_drivingDistance to 800 m from the junction of every home'
SELECT name, c.* FROM question,
     compare(2, $$ SELECT count(*) FROM pgr_drivingDistance('SELECT id, source, target, cost FROM town',
                   ARRAY(SELECT DISTINCT source FROM town_homes), 800, false) $$, ask(name, 'town'), at_most, goal) c;

\C 'A town ten times as large: time over that of the first (at most 13)'
SELECT name, short(ms[2]) AS ms, short(ms[2] / ms[1]) AS growth FROM question, race(3, ask(name, 'town'), ask(name, 'towns')) ms;

\C 'Twice the purposes: time over that of five (at most 2.2)'
CREATE VIEW walks_twice AS TABLE walks UNION ALL SELECT purpose + 10, weight, horizon, homes FROM walks;
CREATE VIEW rides_twice AS TABLE rides UNION ALL SELECT purpose + 10, weight, horizon, homes FROM rides;
SELECT name, short(ms[2]) AS ms, short(ms[2] / ms[1]) AS growth
FROM question, ask(name, 'town') five, race(3, five, regexp_replace(five, '''(walks|rides)''', '''\1_twice''')) ms
WHERE call LIKE '%trips%';

\C 'From statement_timeout to the end of a plan: ms (at most 100)'
CREATE TEMP TABLE trial AS
SELECT ask(name, 'town') AS call, timeout::float8, NULL::float8 AS late FROM question, unnest('{30, 60, 100, 150, 220, 300, 500, 900}'::int[]) timeout;
\ir lib/trials.sql
DROP FUNCTION ask(text, text);
DROP VIEW walks_twice, rides_twice, walks, rides;
DROP TABLE question, trial, kind, town_places, towns_places, town, town_homes, town_buildings, town_schools, town_steps, town_cycling,
           towns, towns_homes, towns_buildings, towns_schools, towns_steps, towns_cycling;
