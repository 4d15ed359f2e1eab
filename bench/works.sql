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
VACUUM ANALYZE;
SET doap.progress_interval = 0;

-- TOWN stands for the name of the town.
CREATE TABLE question (name text, arguments text, at_most float8, goal float8);
INSERT INTO question VALUES
    ('steps, nearest, reach 800, budget', $$ 'TOWN_steps', nearest => true, objective => 'reach', horizon => 800, budget => 500000 $$, 0.5, 0.1),
    ('steps, every school, reach 800', $$ 'TOWN_steps', objective => 'reach', horizon => 800 $$, 4, 1),
    ('cycling, nearest, reach 1500', $$ 'TOWN_cycling', nearest => true, objective => 'reach', horizon => 1500 $$, 1.5, 0.3),
    ('cycling, nearest, mean 2500, budget', $$ 'TOWN_cycling', nearest => true, objective => 'mean', horizon => 2500, budget => 2000000 $$, 10, 2);
CREATE FUNCTION ask(question_name text, town text) RETURNS text
RETURN (SELECT replace(format($$ SELECT count(*) FROM doap_improve(%s, origins => 'TOWN_homes', destinations => 'TOWN_schools') $$, arguments),
                       'TOWN', town) FROM question WHERE name = question_name);

\C 'doap_improve, against pgr_drivingDistance to 800 m from the junction of every home'
SELECT name, c.* FROM question,
     compare(2, $$ SELECT count(*) FROM pgr_drivingDistance('SELECT id, source, target, cost FROM town',
                   ARRAY(SELECT DISTINCT source FROM town_homes), 800, false) $$, ask(name, 'town'), at_most, goal) c;

\C 'A town ten times as large: time over that of the first (at most 13)'
SELECT name, short(ms[2]) AS ms, short(ms[2] / ms[1]) AS growth FROM question, race(3, ask(name, 'town'), ask(name, 'towns')) ms;

\C 'From statement_timeout to the end of a plan: ms (at most 100)'
CREATE TEMP TABLE trial AS
SELECT ask(name, 'town') AS call, timeout::float8, NULL::float8 AS late FROM question, unnest('{30, 60, 100, 150, 220, 300, 500, 900}'::int[]) timeout;
\ir lib/trials.sql
DROP FUNCTION ask(text, text);
DROP TABLE question, trial, town, town_homes, town_buildings, town_schools, town_steps, town_cycling,
           towns, towns_homes, towns_buildings, towns_schools, towns_steps, towns_cycling;
