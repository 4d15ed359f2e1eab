\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Uses the tables of plan.sql.
CREATE FUNCTION plan_error(options text, edges text DEFAULT 'lane') RETURNS text
RETURN error_of(format('SELECT doap_plan(%L, %s)', edges, options));

-- Options that are wrong, missing or at odds.
SELECT plan_error(options) FROM unnest(ARRAY[
    'NULL', '-1', '400, links => 0', '400, budget => ''NaN''', '400, spacing => 0', '400, objective => ''median''',
    '400, objective => ''reach''', '400, horizon => 5', '400, objective => ''mean'', horizon => -5', '400, nearest => true',
    '400, trips => ''lane'', origins => ''home''', '400, trips => ''lane'', nearest => true',
    'candidates => ''proposal'', spacing => 5']) options;
SELECT error_of($$ SELECT doap_plan_rank('lane', 400, apart => -1) $$);
SELECT error_of($$ SELECT doap_plan_tradeoff('lane', 400, -1) $$);

-- Bad places are named.
SELECT plan_error(format('400, origins => %L', origins)) FROM unnest(ARRAY[
    'SELECT * FROM home WHERE false', 'SELECT * FROM home WHERE weight = 0', 'SELECT weight FROM home',
    'SELECT id, geom, nullif(weight, 30) AS weight FROM home', 'SELECT id, geom, weight - 11 AS weight FROM home',
    'SELECT id, geom FROM home', 'SELECT 9 AS vertex', 'SELECT ST_SetSRID(geom, 32633) FROM home',
    'SELECT ST_Point(''NaN'', 0)']) origins;
SELECT plan_error('400, trips => ''SELECT 1 AS source, NULL::int AS target''');
SELECT plan_error('400, destinations => ''SELECT ST_Point(500000, 6600000)''', 'SELECT on_earth(geom)::geography FROM lane');
SELECT plan_error('400, avoid => ''school''');
SELECT plan_error('candidates => ''SELECT ST_Point(1, 1)''');

-- So is a trip with no route.
SELECT plan_error('400, origins => ''home'', destinations => ''SELECT 6 AS vertex'', nearest => true', 'banks');
SELECT plan_error('400, objective => ''mean'', trips => ''SELECT 2 AS source, 5 AS target''', 'banks');
SELECT plan_error('400, directed => true, origins => ''school'', destinations => ''SELECT 1 AS vertex''',
                  'SELECT *, ST_Length(geom) AS cost FROM lane');

-- What is doubtful or left out is told.
SELECT count(*) FROM doap_plan('lane', 400, origins => 'SELECT 77 AS id, ST_Point(0, -5000)', destinations => 'school');
SELECT count(*) FROM doap_plan('lane', 400, avoid => 'SELECT ST_Translate(geom, 1e6, 0) FROM home');
SELECT count(*) FROM doap_plan('banks', 400, origins => 'SELECT target AS vertex FROM banks UNION SELECT 1', largest_component => true);

-- Too much is refused before the work starts.
SET doap.max_memory = '20MB';
SELECT split_part(plan_error('400, spacing => 1e-4'), E'\n', 1);
CREATE TABLE mesh AS SELECT ST_MakeLine(ST_Point(i, j), ST_Point(i + d, j + 1 - d)) AS geom
FROM generate_series(0, 99) i, generate_series(0, 99) j, generate_series(0, 1) d;
SELECT plan_error('2, objective => ''mean''', 'mesh');
RESET doap.max_memory;

-- Long work can be cancelled.
SET statement_timeout = '500ms';
SELECT plan_error('''Infinity'', objective => ''mean'', links => 1000, horizon => 30, cost_per_length => 0.1', 'mesh');
RESET statement_timeout;

-- Memory stays flat over many calls, and over many failures. growth is from safety.sql.
SELECT growth(call, 2000) < 200000 FROM unnest(ARRAY[
    $$ (SELECT count(*) FROM doap_plan_rank('lane', 400 + 0 * i, objective => 'mean', origins => 'home', avoid => 'home')) $$,
    $$ plan_error('400, avoid => ''SELECT geom FROM home UNION ALL SELECT ST_Point(''''NaN'''', 0)''') $$]) call;
