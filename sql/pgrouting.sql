\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- pgRouting confirms the diameters of a street grid around a lake, before and after.
SET client_min_messages = warning;
CREATE EXTENSION pgrouting;
CREATE TABLE street AS
WITH crossing AS (
    SELECT i, j, 20 * i + j AS id, ST_Point(i + noise(1, 20 * i + j) / 2, j + noise(2, 20 * i + j) / 2) AS p
    FROM generate_series(0, 19) i, generate_series(0, 19) j WHERE i < 5 OR abs(j - 10) > 3)
SELECT row_number() OVER () AS id, a.id AS source, b.id AS target, ST_MakeLine(a.p, b.p) AS geom,
       ST_Distance(a.p, b.p) * (1 + noise(a.id, b.id)) AS cost
FROM crossing a JOIN crossing b ON (b.i - a.i, b.j - a.j) IN ((0, 1), (1, 0));

CREATE FUNCTION pgr_diameter(edges text) RETURNS float8
RETURN (SELECT max(agg_cost) FROM pgr_floydWarshall(edges, directed => false));

SELECT near(diameter, pgr_diameter('SELECT source, target, cost FROM street')) FROM doap_network_diameter('street');

CREATE TABLE plan AS SELECT * FROM doap_network_report('street', shortcuts => 3);
SELECT seq, diameter < diameter_before, near(diameter, pgr_diameter(format(
    'SELECT source, target, cost FROM street UNION ALL SELECT u, v, cost FROM plan WHERE seq <= %s', seq)))
FROM plan ORDER BY seq;
SELECT (u, v, diameter)::doap_result = doap_network('street') FROM plan WHERE seq = 1;
DROP FUNCTION pgr_diameter;
DROP EXTENSION pgrouting;
