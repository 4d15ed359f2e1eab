CALL make_dense_town('town', 165);
CALL make_dense_town('towns', 522);
VACUUM ANALYZE;
SET doap.progress_interval = 0;

\C 'The dense town'
SELECT (SELECT count(*) FROM town) AS streets, (SELECT count(*) FROM town_homes) AS homes,
       (SELECT count(*) FROM town_schools) AS schools, (SELECT round(sum(ceil(cost / 20))) FROM town) AS stretches;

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
FROM question, race(1, ask(name, 'doap_plan'), ask(name, 'doap_plan', 'towns')) ms WHERE name ~ 'reach|budget';

\C 'From statement_timeout to the end of a plan: ms (at most 100)'
CREATE TEMP TABLE trial AS
SELECT ask(name, 'doap_invest') AS call, timeout::float8, NULL::float8 AS late
FROM question, unnest('{60, 130, 200, 300, 500, 900}'::int[]) timeout;
\ir lib/trials.sql
DROP TABLE question, trial, town, town_homes, town_buildings, town_schools, towns, towns_homes, towns_buildings,
           towns_schools CASCADE;
DROP FUNCTION IF EXISTS ask(text, text, text);
