CALL make_tree('river', 'river', 1000000);
CALL make_tree('comb', 'comb', 1000000);
CALL make_tree('river_tenth', 'river', 100000);
CALL make_tree('comb_tenth', 'comb', 100000);
CREATE TABLE river_rounded AS SELECT *, short(ST_Length(geom)) AS cost FROM river;
CREATE TABLE river_without_ids AS SELECT geom FROM river;
CREATE TABLE river_third_reversed AS SELECT source, target, CASE WHEN id % 3 = 0 THEN ST_Reverse(geom) ELSE geom END AS geom FROM river;
VACUUM ANALYZE;

\C 'doap_tree on 1,000,000 shuffled edges, against sum(ST_Length)'
SELECT tree, c.*
FROM (VALUES ('river', 5, 2), ('comb', 5, 2), ('river_rounded', NULL, NULL)) t (tree, at_most, goal),
     compare(7, 'SELECT sum(ST_Length(geom)) FROM ' || tree, format('SELECT doap_tree(%L)', tree), at_most, goal) c;

\C 'The river as it is often found, against the plain one'
SELECT tree, c.*
FROM (VALUES ('river_third_reversed', 2, 1.2), ('river_without_ids', 2, 1.3)) t (tree, at_most, goal),
     compare(7, $$ SELECT doap_tree('river') $$, format('SELECT doap_tree(%L)', tree), at_most, goal) c;

\C 'doap_tree: time for 1,000,000 edges over time for 100,000 (at most 13)'
SELECT tree, short(ms[2] / ms[1]) AS growth
FROM unnest('{river, comb}'::text[]) tree, race(7, format('SELECT doap_tree(''%s_tenth'')', tree), format('SELECT doap_tree(%L)', tree)) ms;

\C 'Peak bytes an edge above the input (at most 200)'
\connect
SELECT short(peak_above('SELECT sum(ST_Length(geom)) FROM comb', $$ SELECT doap_tree('comb') $$) / 1e6) AS comb \gset
\connect
SELECT :comb AS comb, short(peak_above('SELECT sum(ST_Length(geom)) FROM river_rounded',
                                       $$ SELECT doap_tree('river_rounded') $$) / 1e6) AS river_rounded;

CREATE TABLE place (id bigint PRIMARY KEY, p geometry);
CREATE SEQUENCE calls;
CREATE FUNCTION apart(a bigint, b bigint) RETURNS float8
RETURN 0 * nextval('calls') + ST_Distance((SELECT p FROM place WHERE id = a), (SELECT p FROM place WHERE id = b));
CREATE FUNCTION calls_per_vertex(tree text, cost text) RETURNS float8 LANGUAGE plpgsql AS $$
BEGIN
    TRUNCATE place;
    EXECUTE format('INSERT INTO place SELECT source, ST_StartPoint(geom) FROM %1$I UNION SELECT target, ST_EndPoint(geom) FROM %1$I', tree);
    PERFORM setval('calls', 1, false);
    PERFORM doap_tree(format('SELECT source, target %s FROM %I', cost, tree), distance => 'apart(bigint,bigint)');
    RETURN short(currval('calls') / 100001.0);
END $$;

\C 'Calls of a distance function for each of 100,000 vertices (under 3)'
SELECT tree, calls_per_vertex(tree || '_tenth', '') AS "no costs",
       calls_per_vertex(tree || '_tenth', ', short(ST_Length(geom)) AS cost') AS "rounded costs"
FROM unnest('{river, comb}'::text[]) tree;
DROP TABLE river, comb, river_tenth, comb_tenth, river_rounded, river_without_ids, river_third_reversed;
