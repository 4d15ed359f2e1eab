\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Two banks 1,000 m long and 50 m apart meet only at the east end. A home is at the west end of the northern one, opposite its school.
-- The bridge at 600 m is a work, and those at 300 and 100 m are links. So the trip is 2,050 m, and by each of them 1,250, 650 and 250.
CREATE TABLE shore AS
SELECT source, target, ST_Length(geom) AS cost, NULL::float8 AS build_cost, NULL AS work, geom
FROM (SELECT side + x, side + x + 1 FROM generate_series(0, 9) x, unnest('{0, 100}'::int[]) side UNION ALL SELECT 10, 110) ends (source, target),
     ST_MakeLine(ST_Point(source % 100 * 100, source / 100 * 50), ST_Point(target % 100 * 100, target / 100 * 50)) geom
UNION ALL SELECT 6, 106, -1, 50, 'ford', 'LINESTRING(600 0, 600 50)';
CREATE TABLE spans (seq, works, geom) AS
VALUES (3, NULL, 'LINESTRING(100 0, 100 50)'::geometry), (1, '{ford}'::text[], NULL), (2, NULL, 'LINESTRING(300 0, 300 50)');
CREATE TABLE asker (id, min_seq, max_seq, vertex) AS
SELECT *, 100 FROM (VALUES ('all', NULL, NULL), ('none', NULL, 0), ('first', NULL, 1), ('first two', NULL, 2), ('second', 2, 2),
                           ('the ford', 1, 1), ('from the second', 2, NULL), ('reversed', 3, 1), ('first again', NULL, 1)) cases;

SELECT id, e.before, e.after, r.after, ST_Length(route_before), ST_Length(route_after), ST_XMax(route_after)
FROM doap_plan_effect('shore', 'spans', origins => 'asker', destinations => 'SELECT 0 AS vertex', cost_per_length => 1) e
LEFT JOIN doap_plan_routes('shore', 'spans', origins => 'asker', destinations => 'SELECT 0 AS vertex', cost_per_length => 1) r USING (id)
ORDER BY id COLLATE "C";

-- Every origin fares as it does in a call that has only its rows, whatever the trips.
CREATE TABLE askers AS SELECT vertex * 10 + max_seq AS id, vertex, max_seq FROM generate_series(100, 110) vertex, generate_series(0, 3) max_seq;
CREATE FUNCTION fare(built text, origins text, objective text, nearest boolean) RETURNS TABLE (id text, before float8, after float8)
BEGIN ATOMIC
    SELECT id, before, after
    FROM doap_plan_effect('shore', built, origins => origins, destinations => 'SELECT unnest(''{0, 4, 9}''::int[]) AS vertex',
                          objective => objective, nearest => nearest, cost_per_length => 1,
                          horizon => CASE WHEN objective = 'reach' THEN 600 END);
END;
SELECT objective, nearest, count(*), bool_and((a.before, a.after) = (b.before, b.after)), bool_or(a.after <> a.before)
FROM unnest('{longest, mean, reach}'::text[]) objective, unnest('{f, t}'::boolean[]) nearest, generate_series(0, 3) last,
     fare('spans', 'askers', objective, nearest) a,
     fare('SELECT * FROM spans WHERE seq <= ' || last, 'SELECT id, vertex FROM askers WHERE max_seq = ' || last, objective, nearest) b
WHERE a.id = b.id GROUP BY 1, 2 ORDER BY 1, 2;

-- The columns mean nothing where nothing is built.
SELECT before FROM doap_plan_effect('shore', origins => 'SELECT 106 AS vertex, ''x'' AS max_seq', destinations => 'SELECT 0 AS vertex',
                                    cost_per_length => 1);

\set VERBOSITY default
SELECT * FROM fare('SELECT works, geom FROM spans', 'askers', 'mean', true);
SELECT * FROM fare('SELECT nullif(seq, 1) AS seq, works, geom FROM spans', 'askers', 'mean', true);
SELECT * FROM fare('spans', 'SELECT 100 AS vertex, ''last'' AS max_seq', 'mean', true);
SELECT * FROM doap_plan_effect('shore', 'spans', origins => 'askers');

DROP FUNCTION fare;
DROP TABLE shore, spans, asker, askers;
