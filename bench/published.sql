CREATE TABLE meander (n int, geom geometry);
ALTER TABLE meander ALTER geom SET STORAGE EXTERNAL;
INSERT INTO meander SELECT n, make_line('meander', n) FROM unnest('{1000, 10000, 100000}'::int[]) n;
CALL make_tree('comb_2500', 'comb', 2500);
CALL make_tree('comb_5000', 'comb', 5000);
CALL make_tree('comb_10000', 'comb', 10000);

-- bound is the paper's running time at that size, and %s in a call stands for the method.
CREATE TEMP TABLE trial AS
SELECT 1 AS part, 'doap_path_decide, n log n' AS work, n::float8 AS size, n * ln(n) AS bound,
       format('SELECT doap_path_decide(geom, %s, method => %%L) FROM meander WHERE n = %s', 0.99 * (doap_path(geom)).diameter, n) AS call
FROM meander
UNION ALL
SELECT 2, 'doap_path, n log^3 n', n, n * ln(n) ^ 3, format('SELECT doap_path(geom, method => %%L) FROM meander WHERE n = %s', n) FROM meander
UNION ALL
SELECT 3, 'doap_path_approx, 1/epsilon^3', 1 / epsilon, epsilon ^ -3,
       format('SELECT doap_path_approx(geom, %s, method => %%L) FROM meander WHERE n = 100000', epsilon)
FROM unnest('{0.25, 0.125, 0.0625}'::float8[]) epsilon
UNION ALL
SELECT 4, 'doap_tree, n^2 log n', n, n ^ 2 * ln(n), format('SELECT doap_tree(''comb_%s'', method => %%L)', n)
FROM unnest('{2500, 5000, 10000}'::int[]) n;

\C 'The default method beside the published one (at least 100 times faster at the largest doap_path and doap_tree)'
SELECT work, size AS "n or 1/epsilon", short(ms[1]) AS "default ms", short(ms[2]) AS "published ms", short(ms[2] / ms[1]) AS ratio,
       short(ms[2] / lag(ms[2]) OVER sizes) AS growth, short(bound / lag(bound) OVER sizes) AS "growth of the bound"
FROM trial, race(3, format(call, 'auto'), format(call, 'published')) ms
WINDOW sizes AS (PARTITION BY part ORDER BY size) ORDER BY part, size;
DROP TABLE meander, comb_2500, comb_5000, comb_10000;
