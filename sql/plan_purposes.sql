\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- A hairpin 1,000 m long and 100 m wide, with a vertex every 100 m. Vertex x / 100 lies on the lower arm,
-- and 100 + x / 100 on the upper. From the flats it is 1,300 m to the school and 900 m to the shop.
CREATE TABLE hairpin AS
SELECT row_number() OVER () AS id, source, target, 100 AS cost,
       ST_MakeLine(ST_Point(source % 100 * 100, source / 100 * 100), ST_Point(target % 100 * 100, target / 100 * 100)) AS geom
FROM (SELECT arm + x, arm + x + 1 FROM generate_series(0, 9) x, unnest('{0, 100}'::int[]) arm
      UNION ALL SELECT 10, 110) ends (source, target);
CREATE TABLE flat (id, vertex, weight) AS VALUES ('flats', 105, 10);
CREATE TABLE amenity (id, vertex, purpose) AS VALUES ('primary', 3, 'school'), ('grocer', 7, 'shop');
CREATE TABLE errand (purpose, weight, horizon) AS VALUES ('school', 3, 2000), ('shop', 2, 2000);
CREATE FUNCTION best_for(trips text, objective text DEFAULT 'mean', origins text DEFAULT 'flat', destinations text DEFAULT 'amenity',
                         horizon float8 DEFAULT NULL) RETURNS text
RETURN (SELECT concat_ws(' ', u, v, round(before::numeric, 1), round(after::numeric, 1), round(gain::numeric, 1))
        FROM doap_plan('hairpin', 250, objective => objective, origins => origins, destinations => destinations, trips => trips,
                       horizon => horizon));

-- Straight across saves 3 × 1,000 + 2 × 600 for each of ten. Alone, each purpose has a link to its own door, of 223.6 m.
SELECT best_for('errand');
SELECT best_for('SELECT * FROM errand WHERE purpose = ''school''');
SELECT best_for('SELECT purpose, (purpose = ''shop'')::int AS weight FROM errand');

-- Each trip is held to its own horizon, and one that has none to the option. With 320 m for the school, the shop decides.
SELECT best_for('SELECT purpose, CASE purpose WHEN ''school'' THEN 320 END AS horizon FROM errand');
SELECT best_for('SELECT purpose, CASE purpose WHEN ''shop'' THEN 320 END AS horizon FROM errand', horizon => 1000);
SELECT best_for('SELECT purpose, weight, 300 AS horizon FROM errand', 'reach');
SELECT best_for('SELECT purpose, weight FROM errand', 'reach', horizon => 250);

-- Rows at one vertex may travel for different purposes. Names are read as ids are, whatever their type.
CREATE TABLE household (id, vertex, weight, purpose) AS
VALUES ('all', 105, 10, NULL), ('children', 105, 4, 'school'), ('elderly', 105, 1, 'shop'), ('sailors', 105, 9, 'harbour');
SELECT best_for('errand', origins => 'household');
SELECT best_for('SELECT 1.0 AS purpose, 3 AS weight UNION ALL SELECT 2, 2',
                destinations => 'SELECT vertex, CASE purpose WHEN ''school'' THEN '' 1'' ELSE ''2'' END AS purpose FROM amenity');
SELECT id, weight, before, after
FROM doap_plan_effect('hairpin', built => 'SELECT 105 AS source, 5 AS target', objective => 'mean',
                      origins => 'household', destinations => 'amenity', trips => 'errand');

-- A route is the trip of most weight times saving. It is named by a place of its own purpose, though others share the vertex.
SELECT shop_weight, id, destination, before, after, ST_Length(route_before), ST_Length(route_after)
FROM unnest('{2, 6}'::int[]) shop_weight,
     doap_plan_routes('hairpin', 'SELECT 105 AS source, 5 AS target', objective => 'mean',
                      origins => 'SELECT * FROM household WHERE id <> ''sailors''',
                      destinations => 'TABLE amenity UNION ALL VALUES (''baths'', 3, ''swim''), (''lido'', 105, ''swim'')',
                      trips => format('SELECT ''school'' AS purpose, 3 AS weight UNION ALL VALUES (''shop'', %s), (''swim'', 1)', shop_weight));

-- With one purpose of weight 1, every function gives the rows of nearest. Without purposes, that column means nothing.
CREATE TABLE stepped AS
SELECT *, NULL::float8 AS build_cost FROM hairpin
UNION ALL SELECT 100 + x, x, 100 + x, -1, ST_MakeLine(ST_Point(100 * x, 0), ST_Point(100 * x, 100)), 10 * x FROM generate_series(1, 8) x;
CREATE FUNCTION rows_with(call text, trips text) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    found text[];
BEGIN
    EXECUTE format('SELECT array_agg(r::text) FROM %s, horizon => 1200, %s) r', call, trips) INTO found;
    RETURN found;
END $$;
SELECT split_part(call, '(', 1), objective, cardinality(nearest) > 0,
       nearest = rows_with(asked, $$ trips => 'SELECT ''any'' AS purpose', destinations => 'SELECT id, vertex, ''any'' AS purpose FROM amenity' $$)
FROM unnest(ARRAY[$$doap_plan('hairpin', 250, links => 2$$, $$doap_plan_rank('hairpin', 250$$, $$doap_plan_tradeoff('hairpin', 250$$,
                  $$doap_invest('hairpin', 250, budget => 300$$, $$doap_improve('stepped', 100$$,
                  $$doap_plan_effect('hairpin', 'SELECT 101 AS source, 1 AS target'$$,
                  $$doap_plan_routes('hairpin', 'SELECT 101 AS source, 1 AS target'$$]) call,
     unnest('{mean, reach}'::text[]) objective, format('%s, objective => %L', call, objective) asked,
     rows_with(asked, $$ nearest => true, destinations => 'amenity' $$) nearest;

-- Two flights of 50 m each help only together. They are one scheme if a quarter of the least horizon spans them.
SELECT least_horizon, works, gain
FROM unnest('{399, 400}'::int[]) least_horizon
LEFT JOIN doap_improve($$ SELECT *, NULL::float8 AS build_cost FROM hairpin UNION ALL
                          VALUES (31, 105, 50, -1, 'LINESTRING(500 100, 500 50)'::geometry, 1), (32, 50, 5, -1, 'LINESTRING(500 50, 500 0)', 1) $$,
                       objective => 'mean', origins => 'flat', destinations => 'amenity',
                       trips => format('SELECT purpose, weight, CASE purpose WHEN ''shop'' THEN %s ELSE 2000 END AS horizon FROM errand',
                                       least_horizon)) ON true;

-- A table of single trips may have a column of that name.
SELECT gain FROM doap_plan('hairpin', 100, trips => 'SELECT 105 AS source, 5 AS target, ''school'' AS purpose');

-- What is wrong is named.
SET client_min_messages = warning;
SELECT error_of(format('SELECT best_for(%s)', arguments)) FROM unnest(ARRAY[
    $$'errand', 'longest'$$, $$'errand', destinations => NULL$$, $$'errand', destinations => 'flat'$$,
    $$'TABLE errand UNION ALL SELECT ''shop '', 0, 1'$$, $$'TABLE errand UNION ALL SELECT ''Park'', 1, 1'$$,
    $$'TABLE errand UNION ALL SELECT NULL, 1, 1'$$, $$'TABLE errand UNION ALL SELECT ''park'', -1, 1'$$,
    $$'TABLE errand UNION ALL SELECT ''park'', NULL, 1'$$, $$'TABLE errand UNION ALL SELECT ''park'', 1, -5'$$,
    $$'SELECT purpose, ''NaN''::float8 AS horizon FROM errand'$$, $$'SELECT purpose FROM errand', 'reach'$$,
    $$'SELECT purpose, 0 AS weight FROM errand'$$, $$'SELECT * FROM errand WHERE false'$$,
    $$'errand', destinations => 'TABLE amenity UNION ALL SELECT ''shed'', 1, NULL'$$,
    $$'errand', origins => 'SELECT * FROM household WHERE id = ''sailors'''$$]) arguments;
SELECT error_of($$ SELECT doap_plan('SELECT * FROM hairpin WHERE source <> 4', 100, objective => 'mean', origins => 'flat',
                                    destinations => 'amenity', trips => 'SELECT purpose FROM errand') $$);

-- Too many purposes are refused before any has a map.
SET doap.max_memory = '20MB';
SELECT regexp_replace(error_of($$
    SELECT doap_plan('SELECT x AS source, x + 1 AS target, ST_MakeLine(ST_Point(x, 0), ST_Point(x + 1, 0)) FROM generate_series(1, 5000) x',
                     5, objective => 'mean', destinations => 'SELECT x AS vertex, x AS purpose FROM generate_series(1, 5000) x',
                     trips => 'SELECT generate_series(1, 5000) AS purpose') $$), 'about \d+', 'about N');
RESET ALL;
DROP FUNCTION best_for, rows_with;
DROP TABLE hairpin, stepped, flat, amenity, errand, household;
