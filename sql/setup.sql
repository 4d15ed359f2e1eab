-- The extension, and helpers for the tests that follow.
SET client_min_messages = warning;
CREATE EXTENSION doap CASCADE;

-- How a statement fails.
CREATE FUNCTION error_of(statement text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    hint text;
BEGIN
    EXECUTE statement;
    RETURN 'no error';
EXCEPTION WHEN OTHERS OR query_canceled THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(E'\n  ', SQLSTATE || ' ' || SQLERRM, nullif(detail, ''), nullif(hint, ''));
END $$;

CREATE FUNCTION near(a float8, b float8) RETURNS boolean
RETURN abs(a - b) <= 1e-9 * greatest(abs(a), abs(b));

CREATE FUNCTION same(a doap_result, b doap_result) RETURNS boolean
RETURN (a.u, a.v) IS NOT DISTINCT FROM (b.u, b.v) AND near(a.diameter, b.diameter);

-- Seeded numbers in [0, 1) that are alike in every version of PostgreSQL.
CREATE FUNCTION noise(seed int, i bigint) RETURNS float8 IMMUTABLE PARALLEL SAFE
RETURN ('x' || left(md5(seed::text || ':' || i::text), 7))::bit(28)::int / 268435456.0;

-- A line's segments as an edge table.
CREATE FUNCTION segments(line geometry) RETURNS TABLE (source bigint, target bigint, geom geometry)
LANGUAGE sql AS $$
    SELECT i, i + 1, ST_MakeLine(ST_PointN(line, i), ST_PointN(line, i + 1))
    FROM generate_series(1, ST_NPoints(line) - 1) i
$$;

-- The answer by definition, for a query of source, target, cost and geom whose
-- vertices count from 1: all distances, and then every trip with every shortcut.
CREATE FUNCTION brute_force(edges text, cost_per_length float8 DEFAULT 1, fixed_cost float8 DEFAULT 0,
                            max_length float8 DEFAULT 'Infinity', geodetic boolean DEFAULT false)
RETURNS doap_result LANGUAGE plpgsql AS $$
DECLARE
    n int;
    d float8[];
    place geometry[];
    e record;
    answer doap_result;
BEGIN
    EXECUTE format('SELECT max(greatest(source, target)) FROM (%s) e', edges) INTO n;
    d := array_fill('Infinity'::float8, ARRAY[n, n]);
    FOR e IN EXECUTE edges LOOP
        d[e.source][e.target] := least(d[e.source][e.target], e.cost);
        d[e.target][e.source] := d[e.source][e.target];
        place[e.source] := ST_StartPoint(e.geom);
        place[e.target] := ST_EndPoint(e.geom);
    END LOOP;
    FOR k IN 1 .. n LOOP
        d[k][k] := 0;
        FOR i IN 1 .. n LOOP
            FOR j IN 1 .. n LOOP
                d[i][j] := least(d[i][j], d[i][k] + d[k][j]);
            END LOOP;
        END LOOP;
    END LOOP;
    WITH pair AS (SELECT a, b FROM generate_series(1, n) a, generate_series(a + 1, n) b),
    link AS MATERIALIZED (
        SELECT a AS u, b AS v, CASE WHEN geodetic THEN ST_Length(line::geography) ELSE ST_3DLength(line) END AS length
        FROM pair, ST_MakeLine(place[a], place[b]) line),
    outcome AS MATERIALIZED (
        SELECT u, v, length, max(d[a][b]) AS before,
               max(least(d[a][b], fixed_cost + cost_per_length * length
                                  + least(d[a][u] + d[v][b], d[a][v] + d[u][b]))) AS after
        FROM link, pair WHERE length <= max_length GROUP BY u, v, length)
    SELECT u, v, after INTO answer FROM outcome
    WHERE near(after, (SELECT min(after) FROM outcome)) AND NOT near(after, before)
    ORDER BY length, u, v LIMIT 1;
    answer.diameter := coalesce(answer.diameter, (SELECT max(x) FROM unnest(d) x));
    RETURN answer;
END $$;

-- Three sides of a 4 by 3 rectangle. Closing it costs 4 and brings the diameter from 10 to 7.
CREATE TABLE hook AS
SELECT 10 * source AS id, source, target, geom FROM segments('LINESTRING(0 0, 0 3, 4 3, 4 0)');

-- For each seed, a random tree of 14 vertices and then 4 edges that close cycles.
CREATE TABLE sample AS
SELECT seed, i > 14 AS closes_cycle, source, target, geom,
       round((ST_Length(geom) * (0.5 + noise(seed, 300 + i)))::numeric, 1)::float8 AS cost
FROM generate_series(1, 12) seed, generate_series(2, 18) i,
     LATERAL (SELECT CASE WHEN i > 14 THEN 1 + floor(7 * noise(seed, i))
                          ELSE greatest(1, i - 1 - floor(4 * noise(seed, i) ^ 3)) END::int AS source,
                     CASE WHEN i > 14 THEN i - 5 ELSE i END AS target) ends,
     ST_MakeLine(ST_Point(floor(9 * noise(seed, 100 + source)), floor(9 * noise(seed, 200 + source))),
                 ST_Point(floor(9 * noise(seed, 100 + target)), floor(9 * noise(seed, 200 + target)))) geom;

SELECT brute_force('SELECT *, ST_Length(geom) AS cost FROM hook');
