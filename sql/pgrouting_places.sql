\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- pgRouting confirms trips between places that lie along one-way streets, before and after.
SET client_min_messages = warning;
CREATE EXTENSION pgrouting;
-- street is from pgrouting.sql. A seventh of it goes one way, and the rest is dearer backwards.
CREATE TABLE directed_street AS
SELECT id, source, target, geom, cost, CASE WHEN noise(source, target + 1) < 0.15 THEN -1 ELSE 1.3 * cost END AS reverse_cost FROM street;
DELETE FROM directed_street WHERE NOT ARRAY[source, target]::bigint[] <@
    ARRAY(SELECT vertex FROM doap_vertices('directed_street', directed => true) WHERE component = 1);
CREATE TABLE shop AS
SELECT i AS id, 1 + floor(9 * noise(3, i)) AS weight, ST_Point(19 * noise(4, i), 7 * noise(5, i) + 13 * (i % 2)) AS geom
FROM generate_series(1, 24) i;
CREATE TABLE shop_point AS
SELECT shop.id AS pid, edge.id AS edge_id, ST_LineLocatePoint(edge.geom, shop.geom) AS fraction
FROM shop, LATERAL (SELECT * FROM directed_street s ORDER BY ST_Distance(s.geom, shop.geom) LIMIT 1) edge;
DELETE FROM shop WHERE id IN (SELECT pid FROM shop_point WHERE fraction IN (0, 1));
DELETE FROM shop_point WHERE fraction IN (0, 1);
SELECT count(*) > 15 FROM shop;

-- Odd shops go to even ones, with the links of a query built.
CREATE FUNCTION pgr_trips(built text) RETURNS TABLE (origin bigint, weight float8, cost float8) LANGUAGE sql AS $$
    SELECT a.id, a.weight * b.weight, agg_cost
    FROM pgr_withPointsCost('SELECT id, source, target, cost, reverse_cost FROM directed_street UNION ALL
                             SELECT 9000 + seq, u, v, cost, cost FROM ' || built, 'TABLE shop_point',
                            ARRAY(SELECT -id FROM shop WHERE id % 2 = 1), ARRAY(SELECT -id FROM shop WHERE id % 2 = 0)) t (s, t, agg_cost)
    JOIN shop a ON a.id = -s JOIN shop b ON b.id = -t
$$;
CREATE FUNCTION pgr_figure(objective text, built text) RETURNS float8
RETURN (SELECT CASE objective WHEN 'longest' THEN max(cost) WHEN 'mean' THEN sum(weight * cost) / sum(weight)
                              ELSE sum(weight * (cost <= 40)::int) / sum(weight) END FROM pgr_trips(built));

CREATE TABLE programme AS
SELECT objective, p.* FROM unnest('{longest, mean, reach}'::text[]) objective,
    doap_plan('directed_street', 9, links => 2, objective => objective, directed => true,
              horizon => CASE objective WHEN 'reach' THEN 40 END,
              origins => 'SELECT * FROM shop WHERE id % 2 = 1', destinations => 'SELECT * FROM shop WHERE id % 2 = 0') p;
SELECT objective, seq, gain > 0,
       near(before, pgr_figure(objective, format('programme WHERE objective = %L AND seq < %s', objective, seq))),
       near(after, pgr_figure(objective, format('programme WHERE objective = %L AND seq <= %s', objective, seq)))
FROM programme ORDER BY objective, seq;

-- Each origin's own figure, to its nearest destination.
SELECT count(*) > 5, bool_and(near(after, least_cost)), bool_or(after < before)
FROM doap_plan_effect('directed_street', 'SELECT * FROM programme WHERE objective = ''mean''', directed => true, nearest => true,
                      origins => 'SELECT * FROM shop WHERE id % 2 = 1', destinations => 'SELECT * FROM shop WHERE id % 2 = 0')
JOIN (SELECT origin, min(cost) AS least_cost FROM pgr_trips('programme WHERE objective = ''mean''') GROUP BY 1) t ON id = origin::text;
DROP FUNCTION pgr_figure, pgr_trips;
DROP EXTENSION pgrouting;
