CALL make_city('city', 515);
CALL make_city('metropolis', 1630);
VACUUM ANALYZE;
SET doap.progress_interval = 0;

-- CITY stands for the name of the city.
CREATE TABLE question (name text, arguments text, at_most float8, goal float8);
INSERT INTO question VALUES
    ('longest, zones', $$ 'CITY', 2000, origins => 'CITY_zones' $$, 2, 1),
    ('longest, one-way', $$ 'CITY_one_way', 2000, origins => 'CITY_zones', directed => true, largest_component => true $$, 3, 1.5),
    ('longest, buildings', $$ 'CITY', 200, avoid => 'CITY_buildings', spacing => 25 $$, 10, 3),
    ('longest, buildings, any length', $$ 'CITY', 'Infinity', avoid => 'CITY_buildings' $$, 30, 5),
    ('mean, nearest', $$ 'CITY', 200, objective => 'mean', destinations => 'CITY_clinics', nearest => true $$, 3, 1),
    ('reach, nearest', $$ 'CITY', 200, objective => 'reach', destinations => 'CITY_clinics', nearest => true, horizon => 1500 $$, 3, 1),
    ('mean, zones', $$ 'CITY', 200, objective => 'mean', origins => 'CITY_zones' $$, 20, 4),
    ('reach, zones', $$ 'CITY', 200, objective => 'reach', origins => 'CITY_zones', horizon => 20000 $$, 20, 4),
    ('mean, horizon', $$ 'CITY', 100, objective => 'mean', horizon => 1500 $$, 15, 4),
    ('reach, horizon', $$ 'CITY', 100, objective => 'reach', horizon => 1500 $$, 15, 4),
    ('longest, any length', $$ 'CITY', 'Infinity' $$, NULL, NULL);
CREATE FUNCTION ask(question_name text, call text DEFAULT 'doap_plan(%s)', city text DEFAULT 'city') RETURNS text
RETURN (SELECT 'SELECT count(*) FROM ' || format(call, replace(arguments, 'CITY', city)) FROM question WHERE name = question_name);

\C 'doap_plan, against one full pgr_drivingDistance'
SELECT name, c.* FROM question, format('SELECT count(*) FROM pgr_drivingDistance(%L, %s, 1e18, directed => false)',
                                       'SELECT id, source, target, cost FROM city', (SELECT min(source) FROM city)) baseline,
     compare(2, baseline, ask(name), at_most, goal) c;

\C 'Choices, against the single best link'
SELECT name, call, c.* FROM (VALUES
    ('mean, nearest', 'doap_plan_rank(%s, links => 100)', 1.5, 1.1),
    ('mean, zones', 'doap_plan_rank(%s, links => 100)', 1.5, 1.1),
    ('mean, horizon', 'doap_plan_rank(%s, links => 100)', 1.5, 1.1),
    ('longest, zones', 'doap_plan_rank(%s, links => 20)', 4, 2),
    ('longest, any length', 'doap_plan_tradeoff(%s)', 8, 3),
    ('longest, zones', 'doap_plan(%s, links => 5)', 15, 5),
    ('mean, nearest', 'doap_plan(%s, links => 5)', 15, 5)) t (name, call, at_most, goal),
    compare(2, ask(name), ask(name, call), at_most, goal) c;

\C 'A city ten times as large: time over that of the first (at most 15)'
SELECT name, short(ms[2]) AS ms, short(ms[2] / ms[1]) AS growth
FROM unnest('{"mean, nearest", "mean, horizon"}'::text[]) name, race(2, ask(name), ask(name, city => 'metropolis')) ms;

\C 'Peak bytes a vertex above the input (under 2048)'
SELECT count(*) AS vertices FROM doap_vertices('city') \gset
\connect
SELECT short(peak_above('SELECT sum(ST_Length(geom)) FROM city', ask('mean, nearest')) / :vertices) AS nearest \gset
\connect
SELECT :nearest AS nearest, short(peak_above('SELECT sum(ST_Length(geom)) FROM city', ask('mean, horizon')) / :vertices) AS horizon;

\C 'From statement_timeout to the end of a plan: ms (at most 100)'
CREATE TEMP TABLE trial AS
SELECT call, ceil(ms[1] * moment / 7) AS timeout, NULL::float8 AS late
FROM (SELECT ask(name) FROM question WHERE name ~ 'one-way|buildings|^mean') q (call), race(1, call) ms, generate_series(1, 6) moment;
\ir lib/trials.sql
DROP TABLE question, trial, city, city_one_way, city_zones, city_clinics, city_buildings,
           metropolis, metropolis_one_way, metropolis_zones, metropolis_clinics, metropolis_buildings CASCADE;
