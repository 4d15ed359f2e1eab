\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Two banks 1,000 m long and 50 m apart, with a vertex every 100 m, meet only at the east end. On the northern one, 30 people live
-- at 500 m, 10 at 400 m and one at 100 m. Opposite each of those is a school.
CREATE TABLE bank AS
SELECT source, target, ST_Length(geom) AS cost, NULL::float8 AS build_cost, NULL AS kind, NULL AS work, geom
FROM (SELECT side + x, side + x + 1 FROM generate_series(0, 9) x, unnest('{0, 100}'::int[]) side UNION ALL SELECT 10, 110) ends (source, target),
     ST_MakeLine(ST_Point(source % 100 * 100, source / 100 * 50), ST_Point(target % 100 * 100, target / 100 * 50)) geom;
CREATE TABLE dweller (vertex, weight) AS VALUES (105, 30), (104, 10), (101, 1);

-- So each of three bridges has its own use. The first gains 41 × 1,000, the next 11 × 100, and the last 300.
CREATE FUNCTION ruled(rules text, edges text DEFAULT 'bank', max_length float8 DEFAULT 50, budget float8 DEFAULT NULL,
                      alone boolean DEFAULT NULL, objective text DEFAULT 'mean') RETURNS text
RETURN (SELECT string_agg(coalesce(works::text, u || '-' || v) || ' ' || round(gain), ', ' ORDER BY seq)
        FROM doap_improve(edges, max_length, links => 3, budget => budget, alone => alone, objective => objective, nearest => true,
                          origins => 'dweller', destinations => 'SELECT unnest(''{5, 4, 1}''::int[]) AS vertex', crossings => rules));
SELECT ruled(NULL);
SELECT least_gain, ruled(rule), ruled(rule, budget => 1000)
FROM unnest('{300, 301, 1101, 41001}'::int[]) least_gain, format('SELECT ''link'' AS kind, %s AS min_gain', least_gain) rule;

-- The ends of the second bridge are 100 + 100 m from those of the first. With it ruled out, the last saves 400 m.
SELECT apart, ruled(rule), ruled(rule, budget => 1000)
FROM unnest('{200, 201}'::int[]) apart, format('SELECT ''link'' AS kind, %s AS apart', apart) rule;

-- Today the ends of those three are 21, 25 and 37 times as far apart by road.
SELECT detour, ruled(format('SELECT ''link'' AS kind, %s AS min_detour', detour)) FROM unnest('{21, 22, 40}'::int[]) detour;

-- A rule may be for the links that touch one kind of shape. Here gardens lie across all that is west of the second bridge.
SELECT least_gain, ruled(format($$ SELECT * FROM (SELECT 'garden' AS kind, 0 AS build_cost, ST_MakeEnvelope(-10, 10, 350, 40) AS geom) shapes
                                   FULL JOIN (VALUES ('garden', %s), ('link', 1)) rules (kind, min_gain) USING (kind) $$, least_gain))
FROM unnest('{300, 301}'::int[]) least_gain;

-- The same bridges as works. Their kinds have rules of their own, and that for links is none of those.
CREATE TABLE fords AS
TABLE bank UNION ALL
SELECT x, 100 + x, -1, 50, 'ford', 'ford ' || x, ST_MakeLine(ST_Point(100 * x, 0), ST_Point(100 * x, 50)) FROM unnest('{1, 4, 5}'::int[]) x;
SELECT rule, ruled('SELECT ' || rule, 'fords', NULL), ruled('SELECT ' || rule, 'fords', NULL, alone => true)
FROM unnest(ARRAY[$$'link' AS kind, 1e6 AS min_gain$$, $$'ford' AS kind, 500 AS min_gain$$, $$'ford' AS kind, 101 AS apart$$]) rule;

SELECT error_of(format('SELECT ruled(%L)', rule)) FROM unnest(ARRAY[
    'SELECT 5 AS min_gain', 'SELECT ''ford'' AS kind, 2 AS min_detour', 'SELECT ''link'' AS kind, -1 AS apart']) rule;
SELECT error_of($$ SELECT ruled('SELECT ''garden'' AS kind, 5 AS min_gain, 0 AS build_cost, ST_Point(0, 25)', objective => 'longest') $$);

-- To the school at 400 m, a cheap bridge at 500 m gains 41 × 1,000, and a dear one at 400 m gains 30 × 1,000 and 11 × 1,200. The budget
-- buys either. It pays for the 2,200 more only if a row may gain so little.
SELECT least_gain, u, round(gain)
FROM unnest('{2201, 2200}'::int[]) least_gain,
     doap_invest('bank', budget => 100, candidates => 'SELECT x AS source, x + 100 AS target, b AS build_cost FROM (VALUES (5, 1), (4, 100)) v (x, b)',
                 objective => 'mean', nearest => true, origins => 'dweller', destinations => 'SELECT 4 AS vertex',
                 crossings => format('SELECT ''link'' AS kind, %s AS min_gain', least_gain));

-- A rule for nothing is told of, and is no rule. Nor do rules hide a price whose shape cannot be read.
SELECT ruled($$SELECT 'Link' AS kind, 5000 AS min_gain$$);
SELECT error_of(format('SELECT ruled(%L)', rule)) FROM unnest(ARRAY[
    $$SELECT 'garden' AS kind, 5 AS apart, 0 AS build_cost, ST_Point(0, 25)$$,
    $$SELECT 'river' AS kind, 1e6 AS build_cost, NULL::float8 AS min_gain, 'POINT(0 25)'::text AS geom$$]) rule;

-- Of five bridges from 100 to 500 m, the ends of the last are only 21 times as far apart by road.
SELECT u, v FROM doap_invest('bank', links => 1, candidates => 'SELECT x AS source, x + 100 AS target FROM generate_series(1, 5) x',
                             objective => 'mean', origins => 'dweller', destinations => 'SELECT 5 AS vertex',
                             crossings => $$SELECT 'link' AS kind, 22 AS min_detour$$);

-- Two works whose ends are 500 m apart are no rivals, though a place joins the one 50 m from the other.
CREATE TABLE lanes (id, source, target, cost, build_cost, kind, geom) AS
VALUES (1, 1, 2, 5000, 1, 'lane', 'LINESTRING(0 0, 1000 0)'::geometry), (2, 3, 4, 5000, 2, 'lane', 'LINESTRING(500 50, 500 1050)'),
       (3, 2, 3, 5000, NULL, NULL, 'LINESTRING(1000 0, 500 50)');
SELECT works FROM doap_improve('lanes', objective => 'mean', origins => 'SELECT ST_Point(x, -5) FROM unnest(''{0, 500}''::int[]) x',
                               destinations => 'SELECT 4 AS vertex', crossings => $$SELECT 'lane' AS kind, 100 AS apart$$);
DROP FUNCTION ruled;
DROP TABLE bank, dweller, fords, lanes;
