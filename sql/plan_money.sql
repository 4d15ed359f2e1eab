\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- The doap_invest functions. Uses the tables of plan.sql.

-- One trip goes round the lane, from vertex 1 to vertex 4. Rungs across it at y = 0, 100 and 200 are 400 long,
-- and save 600, 400 and 200. The first has a river in its way.
CREATE TABLE river (kind, build_cost, geom) AS VALUES ('river', 1000, ST_MakeEnvelope(150, -50, 250, 50));
CREATE FUNCTION investment(call text, options text) RETURNS SETOF text LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format($q$
        SELECT concat_ws(' ', seq, candidate, round(gain), round(build_cost), crosses, round(saving), slope, ST_AsText(geom, 3))
        FROM %s('lane', objective => 'mean', trips => 'SELECT 1 AS source, 4 AS target', %s) $q$, call, options);
END $$;
\set rungs 'max_length => 400, spacing => 100, crossings => ''river'''

-- By value the second rung is first. Once it is built, the first gains only 200 more.
SELECT investment('doap_invest', :'rungs');
SELECT investment('doap_invest_rank', :'rungs' || ', links => 3, apart => 50');

-- With 5000 for any link, the river matters less: 600 / 6400 is more than 400 / 5400.
SELECT investment('doap_invest', :'rungs' || ', build_cost => 5000');

-- A budget buys the most gain. For 300 that is two cut corners, which save 59 each, or one of twice the size.
SELECT budget, sum(split_part(row, ' ', 2)::int) FROM unnest('{100, 300, 1399, 1400}'::int[]) budget
LEFT JOIN investment('doap_invest', :'rungs' || ', budget => ' || budget) row ON true GROUP BY budget ORDER BY budget;
SELECT investment('doap_invest_tradeoff', :'rungs' || ', epsilon => 0.2');

-- Free links come first, by gain. Only the first rung saves 500.
SELECT investment('doap_invest_rank', :'rungs' || ', links => 2, apart => 50, build_cost_per_length => 0');
SELECT investment('doap_invest_rank', :'rungs' || ', min_saving => 600, apart => 0');
SELECT count(*) FROM investment('doap_invest_rank', :'rungs' || ', min_saving => 600.001');

-- Of two links that bring the trip within reach, a budget buys the one that is cheaper to build.
SELECT build_cost, gain FROM doap_invest('lane', 400, budget => 9000, objective => 'reach', horizon => 600, spacing => 100,
                                         trips => 'SELECT 1 AS source, 4 AS target', crossings => 'river');

-- Against a one-way lane, and between two banks, there is no route today.
SELECT u, v, saving FROM doap_invest_rank('SELECT *, 300 AS cost FROM lane', candidates => 'SELECT 1 AS source, 4 AS target',
                                          directed => true, objective => 'reach', horizon => 500, min_saving => 1e9, cost_per_length => 1);
SELECT u, v, saving FROM doap_invest('banks', 200, objective => 'reach', horizon => 500);

-- Candidates: one costs what its row says, and one that gains nothing still gets its row.
CREATE TABLE bid (id, geom, build_cost) AS VALUES ('bridge', 'LINESTRING(0 0, 400 0)'::geometry, 60),
    ('path', 'LINESTRING(0 100, 400 100)', 50), ('detour', 'LINESTRING(0 0, -90 50, 0 100)', 0);
SELECT investment('doap_invest_rank', $$candidates => 'bid', crossings => 'river'$$);
SELECT investment('doap_invest_rank', $$candidates => 'SELECT id, geom FROM bid', crossings => 'river', min_saving => 1$$);

-- Four tracks are one railway, at the greatest of their prices. With no kind each is one, named by id or number.
CREATE TABLE track AS SELECT 'rail' AS kind, 'T' || i AS id, 100 * i AS build_cost, ST_MakeLine(ST_Point(10 * i, -9), ST_Point(10 * i, 9)) AS geom
FROM generate_series(4, 1, -1) i;
SELECT investment('doap_invest', format($$candidates => 'SELECT 1 AS source, 4 AS target', crossings => %L$$, 'SELECT ' || columns || ' FROM track'))
FROM unnest(ARRAY['*', 'id, build_cost, geom', 'build_cost, geom', 'CASE WHEN id > ''T2'' THEN kind END AS kind, id, build_cost, geom']) columns;

-- PostGIS's overlay gives the same costs and kinds, for links of one segment and of two, among polygons that overlap.
CREATE TABLE parcel AS
SELECT i AS id, 'kind ' || i % 7 AS kind, CASE WHEN i % 4 > 0 THEN floor(900 * noise(1, i)) END AS build_cost,
       CASE WHEN i % 4 <> 1 THEN 1 + floor(3 * noise(2, i)) END AS build_cost_per_length,
       CASE i % 5 WHEN 0 THEN ST_Boundary(shape) WHEN 1 THEN ST_Difference(shape, ST_Buffer(centre, 15, 1)) ELSE shape END AS geom
FROM generate_series(1, 40) i, ST_Point(400 * noise(3, i), 300 * noise(4, i)) centre, ST_Buffer(centre, 20 + 50 * noise(5, i), 2) shape;
CREATE TABLE sketch AS
SELECT i AS id, ST_MakeLine(ARRAY[ST_Point(0, 300 * noise(6, i)), CASE i % 2 WHEN 0 THEN ST_Point(400 * noise(7, i), 300 * noise(8, i)) END,
                                  ST_Point(400 * noise(9, i), 300)]) AS geom
FROM generate_series(1, 60) i;
CREATE FUNCTION by_overlay(link geometry, OUT cost float8, OUT kinds text[]) LANGUAGE sql AS $$
    SELECT 500 + 7 * ST_Length(link) + coalesce(sum(once + (
               SELECT sum(ST_Length(ST_Intersection(link, ST_Union))) FROM generate_series(1, 3) rate,
               LATERAL (SELECT coalesce(ST_Union(geom), 'POINT EMPTY') AS ST_Union FROM parcel p
                        WHERE p.kind = touched.kind AND build_cost_per_length >= rate AND ST_Dimension(geom) = 2) covered)), 0),
           coalesce(array_agg(kind ORDER BY kind), '{}')
    FROM (SELECT kind, coalesce(max(build_cost), 0) AS once FROM parcel WHERE ST_Intersects(geom, link) GROUP BY kind) touched
$$;
SELECT count(*), count(DISTINCT crosses) > 4, bool_and(near(build_cost, o.cost) AND crosses = kinds)
FROM doap_invest_rank('lane', candidates => 'sketch', crossings => 'parcel', build_cost => 500, build_cost_per_length => 7) r, by_overlay(geom) o;
SELECT count(*), bool_and(abs(build_cost / o.cost - 1) < 1e-4 AND crosses = kinds)
FROM doap_invest_rank('SELECT on_earth(geom)::geography FROM lane', candidates => 'SELECT id, on_earth(geom) FROM sketch',
                      crossings => 'SELECT kind, build_cost, build_cost_per_length, on_earth(geom) FROM parcel',
                      build_cost => 500, build_cost_per_length => 7) r
JOIN sketch s ON s.id = candidate::int, by_overlay(s.geom) o;

-- For each objective, the search finds the best value of all links, by doap_plan_rank's gains and PostGIS's costs.
SELECT objective, near(best.gain / best.build_cost, (
           SELECT max(gain / (by_overlay(geom)).cost) FROM doap_plan_rank('lane', 350, 999, 0, objective, horizon => horizon, spacing => 100)))
FROM (VALUES ('longest', NULL), ('mean', NULL), ('reach', 650)) t (objective, horizon),
    doap_invest('lane', 350, 1, NULL, objective, horizon => horizon, spacing => 100, crossings => 'parcel',
                build_cost => 500, build_cost_per_length => 7) best;

-- No order of rows changes a bit of the answer.
SELECT count(DISTINCT answer) FROM generate_series(1, 4) seed, LATERAL (
    SELECT string_agg(i::text, ',') AS answer
    FROM doap_invest(format('SELECT * FROM lane ORDER BY noise(%s, id)', seed), 400, objective => 'mean', spacing => 50,
                     origins => format('SELECT id, geom, id %% 3 AS join_cost FROM parcel ORDER BY noise(%s, id)', seed),
                     crossings => format('SELECT * FROM parcel ORDER BY noise(%s, id)', seed)) i) t;

-- Bad prices are named.
SELECT error_of(format('SELECT doap_invest(''lane'', 400, %s)', options)) FROM unnest(ARRAY[
    'build_cost => -1', 'build_cost_per_length => ''Infinity''', 'build_cost => 1e60', 'min_saving => -1', 'max_slope => 0.1',
    $$crossings => 'SELECT id, geom, 150 - build_cost AS build_cost FROM track'$$,
    $$crossings => 'SELECT geom, NULL::int AS build_cost_per_length FROM track'$$,
    $$crossings => 'SELECT kind, geom FROM track'$$,
    $$candidates => 'SELECT id, geom, build_cost - 1 AS build_cost FROM bid'$$]) options;
SELECT count(*) FROM doap_invest('lane', 400, crossings => 'SELECT ST_Point(9e6, 0), 1 AS build_cost');
