\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SELECT doap_agg(source, target, geom), doap_agg(source::text, target::numeric, geom, 2 * ST_Length(geom)::int, 2, 0) FROM hook;
SELECT doap_agg(source, target, geom) IS NULL FROM hook WHERE false;

-- Each group gets what brute force gives, hashed or sorted, and from a CTE.
CREATE TEMP VIEW verdict AS
WITH edges AS MATERIALIZED (SELECT * FROM sample)
SELECT count(*), bool_and(same(got, brute_force(format('SELECT * FROM sample WHERE seed = %s', seed), 0.5, 1)))
FROM (SELECT seed, doap_agg(source, target, geom, cost, 0.5, 1) AS got FROM edges GROUP BY seed) g;
TABLE verdict;
SET enable_hashagg = off;
TABLE verdict;
RESET enable_hashagg;

SELECT doap_agg(source, target, geom::geography) = doap_network('SELECT source, target, geom::geography FROM hook') FROM hook;

-- Thousands of groups: the hook at each scale.
SELECT count(*), bool_and(got = (1, 4, 7 * k)::doap_result)
FROM (SELECT k, doap_agg(source, target, ST_Scale(geom, k, k)) AS got FROM hook, generate_series(1, 5000) k GROUP BY k) g;

-- As a window function it sees the hook grow.
SELECT doap_agg(source, target, geom) OVER (ORDER BY id) FROM hook;

-- Costs in other units draw one warning for all groups.
SELECT count(got) FROM (SELECT doap_agg(source, target, geom, ST_Length(geom) / 1000) AS got FROM sample GROUP BY seed) g;

SELECT error_of($$ SELECT doap_agg(source, target, geom) FROM hook WHERE id <> 20 $$);
SELECT error_of($$ SELECT doap_agg(source, nullif(target, 3), geom) FROM hook $$);
SELECT error_of($$ SELECT doap_agg(source, target, geom, 1, id, 0) FROM hook $$);
