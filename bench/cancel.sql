-- Each call is cut short at twelve moments spread over its run.
CREATE TABLE long_line (geom geometry, geog geography);
ALTER TABLE long_line ALTER geom SET STORAGE EXTERNAL, ALTER geog SET STORAGE EXTERNAL;
INSERT INTO long_line SELECT line, line FROM make_line('zigzag', 1000000) line;
CALL make_tree('river', 'river', 1000000);
CALL make_roads('roads', 'bay', 1000);
CREATE TABLE reversed AS SELECT source, target, ST_Reverse(geom) AS geom FROM river;
CREATE TABLE on_earth AS SELECT ST_Scale(geom, 1e-3, 1e-3)::geography FROM roads;
VACUUM ANALYZE;

CREATE TEMP TABLE trial AS
SELECT call, ceil(ms[1] * moment / 13) AS timeout, NULL::float8 AS late FROM unnest(ARRAY[
    'SELECT doap_path(geog) FROM long_line',
    'SELECT doap_path(geom, cost_per_length => 1.5) FROM long_line',
    'SELECT count(*) FROM long_line, doap_path_report(geom)',
    'SELECT doap_tree(''river'')',
    'SELECT doap_tree(''reversed'')',
    'SELECT doap_agg(source, target, geom) FROM river',
    'SELECT doap_network(''roads'', largest_component => true)',
    'SELECT doap_network(''on_earth'', tolerance => 1, largest_component => true)']) call,
    race(1, call) ms, generate_series(1, 12) moment;

\C 'From statement_timeout to the end of the call: ms (at most 100)'
\ir lib/trials.sql
DROP TABLE long_line, river, roads, reversed, on_earth;
