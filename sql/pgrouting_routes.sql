\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- pgRouting confirms routes, savings and join costs. Uses the tables of pgrouting_places.sql.
SET client_min_messages = warning;
CREATE EXTENSION pgrouting;
CREATE TABLE stop AS
SELECT vertex AS id, vertex, round(noise(8, vertex)::numeric, 2) AS join_cost, noise(9, vertex) < 0.04 AS is_goal
FROM doap_vertices('directed_street') WHERE noise(7, vertex) < 0.3;
\set places 'objective => ''mean'', directed => true, origins => ''SELECT * FROM stop WHERE NOT is_goal'', destinations => ''SELECT * FROM stop WHERE is_goal'''
CREATE TABLE bought AS SELECT * FROM doap_invest('directed_street', 6, 3, min_saving => 4, :places);
CREATE TABLE pgr_trip AS
SELECT o.id AS origin, d.id AS destination, o.join_cost + d.join_cost AS doors,
       o.join_cost + b.agg_cost + d.join_cost AS before, o.join_cost + a.agg_cost + d.join_cost AS after
FROM pgr_dijkstraCost('TABLE directed_street', ARRAY(SELECT id FROM stop WHERE NOT is_goal), ARRAY(SELECT id FROM stop WHERE is_goal)) b
JOIN pgr_dijkstraCost('SELECT id, source, target, cost, reverse_cost FROM directed_street UNION ALL SELECT 9000 + seq, u, v, cost, cost FROM bought',
                      ARRAY(SELECT id FROM stop WHERE NOT is_goal), ARRAY(SELECT id FROM stop WHERE is_goal)) a USING (start_vid, end_vid)
JOIN stop o ON o.id = start_vid JOIN stop d ON d.id = end_vid;

-- The rows add up to what the trips save, and each saving is that between the link's ends today.
SELECT count(*), near(sum(gain), (SELECT sum(before - after) FROM pgr_trip)), near(max(before), (SELECT avg(before) FROM pgr_trip)),
       bool_and(saving >= 4 AND near(saving + cost, (SELECT max(agg_cost) FROM pgr_dijkstraCost('TABLE directed_street', ARRAY[u, v], ARRAY[u, v]))))
FROM bought;

-- Each origin that gains has the trip that saves most.
SELECT count(*) > 10, count(*) = (SELECT count(DISTINCT origin) FROM pgr_trip WHERE NOT near(before, after)),
       bool_and(near(r.before, t.before) AND near(r.after, t.after)
                AND near(r.before - r.after, (SELECT max(before - after) FROM pgr_trip WHERE origin = t.origin)))
FROM doap_plan_routes('directed_street', 'bought', :places) r
JOIN pgr_trip t ON (t.origin, t.destination) = (r.id::bigint, r.destination::bigint);

-- To the nearest, the route today is pgRouting's, and the new one takes a link to its own destination.
SELECT count(*) > 5, count(*) = (SELECT count(*) FROM (SELECT FROM pgr_trip GROUP BY origin HAVING NOT near(min(before), min(after))) t),
       bool_and(near(r.before, old.before) AND near(r.after, (SELECT min(after) FROM pgr_trip WHERE origin = old.origin))),
       bool_and(ST_Equals(route_before, (SELECT ST_Collect(geom) FROM pgr_dijkstra('TABLE directed_street', old.origin, old.destination)
                                         JOIN directed_street s ON s.id = edge))),
       bool_and(ST_EndPoint(route_after) = (SELECT geom FROM doap_vertices('directed_street') WHERE vertex = r.destination::bigint)),
       bool_and(EXISTS (SELECT FROM bought b WHERE ST_Covers(route_after, b.geom)))
FROM doap_plan_routes('directed_street', 'bought', nearest => true, :places) r,
    LATERAL (SELECT * FROM pgr_trip WHERE origin = r.id::bigint ORDER BY before LIMIT 1) old;
DROP EXTENSION pgrouting;
