CREATE TABLE line (shape text, points int, plateau boolean, geom geometry, geog geography);
ALTER TABLE line ALTER geom SET STORAGE EXTERNAL, ALTER geog SET STORAGE EXTERNAL;
INSERT INTO line SELECT shape, points, shape IN ('u', 'scatter'), make_line(shape, points)
FROM unnest('{meander, walk, spiral, circle, zigzag, straight, u, scatter}'::text[]) shape, unnest('{100000, 1000000}'::int[]) points;
UPDATE line SET geog = geom WHERE shape = 'meander';
CREATE TABLE short_line AS SELECT make_line('meander', 50, i / 1e5) AS geom FROM generate_series(1, 100000) i;
VACUUM ANALYZE;

CREATE FUNCTION on_line(call text, shape text, points int DEFAULT 1000000) RETURNS text
RETURN format('SELECT %s FROM line WHERE shape = %L AND points = %s', call, shape, points);

\C 'doap_path on 1,000,000 points, against ST_Length'
SELECT shape, c.* FROM line, compare(15, on_line('ST_Length(geom)', shape), on_line('doap_path(geom)', shape),
                                     CASE WHEN plateau THEN 40 ELSE 4 END, CASE WHEN plateau THEN 5 ELSE 1.5 END) c
WHERE points = 1000000 ORDER BY plateau, shape;

\C 'doap_path_approx with epsilon 0.01, against ST_Length'
SELECT shape, c.* FROM line, compare(15, on_line('ST_Length(geom)', shape), on_line('doap_path_approx(geom, 0.01)', shape), 3, 1.2) c
WHERE points = 1000000 ORDER BY plateau, shape;

\C 'Other lines, against ST_Length'
SELECT 'geography meander' AS work, * FROM compare(3, on_line('ST_Length(geog)', 'meander'), on_line('doap_path(geog)', 'meander'), 1.5, 1.05)
UNION ALL
SELECT '100,000 lines of 50 points', * FROM compare(5, 'SELECT sum(ST_Length(geom)) FROM short_line',
                                                    'SELECT sum((doap_path(geom)).diameter) FROM short_line', 30, 10);

\C 'The zigzag at cost_per_length 1.5, against ST_Length'
SELECT * FROM compare(7, on_line('ST_Length(geom)', 'zigzag'), on_line('doap_path(geom, cost_per_length => 1.5)', 'zigzag'), 50, 10);

\C 'doap_path with options that take it off the O(n) search: ms on 1,000,000 points'
SELECT shape, short(ms[1]) AS "cost_per_length 1.5", short(ms[2]) AS "max_length 0.01"
FROM line, race(1, on_line('doap_path(geom, cost_per_length => 1.5)', shape), on_line('doap_path(geom, max_length => 0.01)', shape)) ms
WHERE points = 1000000 ORDER BY plateau, shape;

\C 'doap_path: time for 1,000,000 points over time for 100,000 (at most 13)'
SELECT shape, short(ms[2] / ms[1]) AS growth, short(ms[4] / ms[3]) AS "growth of ST_Length"
FROM line, race(15, on_line('doap_path(geom)', shape, 100000), on_line('doap_path(geom)', shape),
                on_line('ST_Length(geom)', shape, 100000), on_line('ST_Length(geom)', shape)) ms
WHERE points = 1000000 ORDER BY plateau, shape;

\C 'Peak bytes a point above the input (at most 48)'
\connect
SELECT short(peak_above(on_line('ST_Length(geom)', 'scatter'), on_line('doap_path(geom)', 'scatter')) / 1e6) AS scatter \gset
\connect
SELECT :scatter AS scatter, short(peak_above(on_line('ST_Length(geom)', 'zigzag'),
                                             on_line('doap_path(geom, cost_per_length => 1.5)', 'zigzag')) / 1e6) AS "zigzag, cost_per_length 1.5";
DROP TABLE line, short_line;
