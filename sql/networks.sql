\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- A square of side 2 with a tail of 3 at two opposite corners: its diagonal saves 4 - sqrt(8).
CREATE TABLE kite AS SELECT * FROM (VALUES
    (1, 2, 'LINESTRING(0 0, 2 0)'::geometry), (2, 3, 'LINESTRING(2 0, 2 2)'), (3, 4, 'LINESTRING(2 2, 0 2)'),
    (4, 1, 'LINESTRING(0 2, 0 0)'), (1, 5, 'LINESTRING(0 0, -3 0)'), (3, 6, 'LINESTRING(2 2, 5 2)')) t (source, target, geom);
SELECT doap_network_diameter('kite');
SELECT u, v, near(diameter, 6 + sqrt(8)) FROM doap_network('kite', max_length => 3);
SELECT u, v, near(diameter, 6 + sqrt(8)) FROM doap_network_diameter('kite', 3, 1);
SELECT doap_network_decide('kite', 10), doap_network_decide('kite', 8.8, max_length => 3) IS NULL,
       (doap_network_decide('kite', 8.9, max_length => 3)).u;

-- Against brute force.
SELECT count(*), bool_and(same(doap_network(edges, rate, fixed, longest), best)),
       bool_and((doap_network_approx(edges, 0.05, rate, fixed, longest)).diameter <= 1.05 * best.diameter),
       bool_and(near((doap_network_decide(edges, best.diameter, rate, fixed, longest)).diameter, best.diameter)),
       bool_and(doap_network_decide(edges, best.diameter * 0.999999, rate, fixed, longest) IS NULL)
FROM generate_series(1, 12) seed, format('SELECT * FROM sample WHERE seed = %s', seed) edges,
     (VALUES (1, 0, 99), (0, 1, 99), (0.5, 0, 3)) o (rate, fixed, longest), brute_force(edges, rate, fixed, longest) best;

-- On the spheroid, across 180 degrees.
CREATE VIEW pacific AS
SELECT seed, source, target, moved::geometry AS geom, ST_Length(moved) AS cost
FROM sample, geography(ST_ShiftLongitude(ST_Translate(geom, 175.5, 50))) moved;
SELECT count(*), bool_and(near(
    (doap_network(format('SELECT source, target, geom::geography FROM pacific WHERE seed = %s', seed))).diameter,
    (brute_force(format('SELECT * FROM pacific WHERE seed = %s', seed), geodetic => true)).diameter))
FROM generate_series(1, 6) seed;

-- Candidates, at the default price and at their own. Of two that do as well, the cheaper wins.
SELECT u, v, near(diameter, 3 + sqrt(29))
FROM doap_network('kite', candidates => 'SELECT * FROM (VALUES (2, 4), (5, 3), (1, 1)) t (source, target)');
SELECT u, v, diameter, cost
FROM doap_network_report('kite', candidates => 'SELECT * FROM (VALUES (5, 6, 2), (5, 3, 1.5), (6, 5, 1.9), (1, 6, -1)) t (source, target, cost)');
SELECT doap_network('kite', candidates => 'SELECT * FROM kite WHERE false');
SELECT doap_tree('hook', candidates => 'SELECT 1 AS source, 3 AS target');
-- With costs on both, no geometry is needed; nor is it for a plain diameter.
SELECT doap_network('SELECT source, target, 1 AS cost FROM kite', candidates => 'SELECT 5 AS source, 6 AS target, 0 AS cost'),
       doap_network_diameter('SELECT source, target, 1 AS cost FROM kite');
SELECT error_of($$ SELECT doap_network('SELECT source, target, 1 AS cost FROM kite', candidates => 'SELECT 5 AS source, 6 AS target') $$);
SELECT error_of($$ SELECT doap_network('kite', candidates => 'SELECT 5 AS source, 66 AS target') $$);
SELECT error_of($$ SELECT doap_network('kite', candidates => 'SELECT 5 AS source, 6 AS target, NULL AS cost') $$);

-- Islands.
CREATE VIEW isles AS TABLE kite UNION ALL SELECT 7, 8, 'LINESTRING(9 9, 90 9)';
SELECT error_of($$ SELECT doap_network('isles') $$);
SELECT doap_network('isles', largest_component => true) = doap_network('kite');
SELECT doap_network('isles', largest_component => true, candidates => 'SELECT 5 AS source, 7 AS target');
SELECT error_of($$ SELECT doap_network_diameter('isles', 5, 7, largest_component => true) $$);
SELECT error_of($$ SELECT doap_network_diameter('kite', 5, 7) $$);
-- Of two as large, the one with the least id.
SELECT doap_network_diameter('SELECT * FROM hook WHERE id <> 20 ORDER BY id DESC', largest_component => true);

-- On a cycle of 2000 unit edges at one spot, merging the first two vertices is as good as any.
SELECT doap_network($$ SELECT i AS source, (i + 1) % 2000 AS target, 1 AS cost, 'LINESTRING(0 0, 0 0)'::geometry
                       FROM generate_series(0, 1999) i $$);
