-- A planner's question on the town of town.sql, which now has a canal with one bridge, a factory, homes and a school.
-- Leaves the tables streets, canal, barriers, homes, schools and plan.

CREATE TABLE canal AS
SELECT ST_MakeLine(inland(0.5 + 0.008 * sin(depth / 130.0), depth) ORDER BY depth) AS geom
FROM generate_series(-20, 1400, 20) depth;

CREATE TABLE factory AS SELECT ST_Buffer(ST_MakeLine(inland(0.525, 400), inland(0.525, 570)), 65, 'endcap=flat') AS geom;

CREATE TABLE streets AS
SELECT l.geom FROM lines l, canal c, factory f
WHERE NOT ST_Intersects(l.geom, f.geom)
  AND (NOT ST_Intersects(l.geom, c.geom) OR ST_DWithin(l.geom, inland(0.5, 40), 45));

CREATE TABLE homes AS
SELECT ST_Expand(p, 5) AS geom
FROM streets s, unnest(ARRAY[-14, 14]) side, ST_Centroid(ST_OffsetCurve(s.geom, side)) p
WHERE NOT EXISTS (SELECT FROM (TABLE canal UNION ALL TABLE factory UNION ALL TABLE water) b WHERE ST_DWithin(b.geom, p, 22));

CREATE TABLE schools AS SELECT inland(0.478, 285) AS geom;
CREATE TABLE barriers AS TABLE homes UNION ALL TABLE factory UNION ALL TABLE water;

\echo 'The same town with homes, a school, a canal and a factory. Which path brings most homes within 800 m of the school?'
\echo
\set ECHO queries
CREATE TABLE plan AS
SELECT * FROM doap_plan('streets', 120, objective => 'reach', horizon => 800,
    origins => 'homes', destinations => 'schools', nearest => true, avoid => 'barriers');
\set ECHO none
SELECT round(length) AS length, gain AS homes, round(100 * before) AS percent_before, round(100 * after) AS percent_after FROM plan;
