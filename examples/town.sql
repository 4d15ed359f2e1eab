-- A made-up town around a bay, in metres. Leaves the tables lines and water, and the view job.

-- Seeded numbers in [0, 1).
CREATE FUNCTION luck(a int, b int, salt int) RETURNS float8
RETURN ('x' || left(md5(concat_ws(',', a, b, salt)), 7))::bit(28)::int / 268435456.0;

-- The point so far inland, at a place along the shore from 0 to 1. The bay opens to the south.
CREATE FUNCTION inland(along float8, depth float8) RETURNS geometry
RETURN (SELECT ST_Point(1.3 * radius * sin(angle), 0.9 * radius * cos(angle))
        FROM float8(4.9 * (along - 0.5)) angle,
             float8(900 + depth + 110 * sin(2.2 * angle + 2.4) + 45 * sin(5 * angle) + 14 * sin(13 * angle)) radius);

CREATE TABLE lines AS
WITH crossing AS (
    SELECT i, j, inland((i + 0.45 * luck(i, j, 1)) / 96, 40 + 72 * (j + 0.45 * luck(i, j, 2))) AS p
    FROM generate_series(0, 95) i, generate_series(0, 14) j
    WHERE j < least(2 + 0.55 * least(i, 95 - i), 8.5 + 2.8 * sin(i / 7.0) + 1.6 * sin(i / 2.9)))
SELECT ST_MakeLine(a.p, b.p) AS geom
FROM crossing a JOIN crossing b ON (b.i - a.i, b.j - a.j) IN ((0, 1), (1, 0))
WHERE luck(a.i + b.i, a.j + b.j, 3) < CASE WHEN b.j = 0 THEN 0.9 ELSE 0.86 - 0.012 * b.j END;

CREATE TABLE water AS
SELECT ST_ChaikinSmoothing(ST_MakePolygon(ST_MakeLine(shore || ARRAY[
           ST_Translate(shore[cardinality(shore)], 150, -150), ST_Point(2600, -800), ST_Point(9000, -1000), ST_Point(9000, -9000),
           ST_Point(-9000, -9000), ST_Point(-9000, -900), ST_Point(-2400, -830), ST_Translate(shore[1], -150, -170), shore[1]])), 3) AS geom
FROM (SELECT array_agg(inland(i / 200.0, 0) ORDER BY i) FROM generate_series(-3, 203) i) t (shore);

CREATE VIEW job AS SELECT 'SELECT geom FROM lines' AS edges, 0 AS tolerance, ' m' AS unit, false AS geodetic;

\echo 'A town on a bay, with streets joined where they share a point:'
