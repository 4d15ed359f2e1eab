CALL make_roads('square', 'square', 330);
CALL make_roads('bay', 'bay', 330);
CALL make_roads('ring', 'ring', 330);
CALL make_roads('square_1000', 'square', 1000);
CALL make_roads('bay_1000', 'bay', 1000);
VACUUM;

CREATE FUNCTION solve(roads text) RETURNS text RETURN format('SELECT doap_network(%L, largest_component => true)', roads);

\C 'doap_network at side 330, against one full pgr_drivingDistance'
SELECT roads, c.*
FROM (VALUES ('square', 4, 1), ('bay', 4, 1), ('ring', 25, 5)) t (roads, at_most, goal),
     doap_network_diameter(roads, largest_component => true) farthest,
     compare(5, format('SELECT count(*) FROM pgr_drivingDistance(%L, %s, 1e18, directed => false)',
                       'SELECT id, source, target, cost FROM ' || roads, farthest.u), solve(roads), at_most, goal) c;

\C 'One row of doap_network_report, against doap_network'
SELECT roads, c.* FROM unnest('{square, bay}'::text[]) roads,
     compare(7, solve(roads), format('SELECT doap_network_report(%L, largest_component => true)', roads), 1.3, 1.1) c;

\C 'doap_network: time at side 1,000 over time at side 330 (at most 15)'
SELECT roads, short(ms[2]) AS "ms at 1,000", short(ms[2] / ms[1]) AS growth
FROM unnest('{square, bay}'::text[]) roads, race(3, solve(roads), solve(roads || '_1000')) ms;

\C 'Peak bytes a vertex above the input at side 1,000 (under 1024)'
SELECT count(DISTINCT v) AS square_vertices FROM square_1000, unnest(ARRAY[source, target]) v \gset
SELECT count(DISTINCT v) AS bay_vertices FROM bay_1000, unnest(ARRAY[source, target]) v \gset
\connect
SELECT short(peak_above('SELECT sum(ST_Length(geom)) FROM square_1000', solve('square_1000')) / :square_vertices) AS square \gset
\connect
SELECT :square AS square, short(peak_above('SELECT sum(ST_Length(geom)) FROM bay_1000', solve('bay_1000')) / :bay_vertices) AS bay;
DROP TABLE square, bay, ring, square_1000, bay_1000;
