-- Takes some minutes, about 10 GB of memory and as much disk.
SET doap.progress_interval = 0;
CALL make_tree('huge_river', 'river', 20000000);
VACUUM huge_river;
\C 'A river of 20,000,000 edges, at the default doap.max_memory'
\connect
SELECT short(peak_above('SELECT sum(ST_Length(geom)) FROM huge_river', $$ SELECT doap_tree('huge_river') $$) / 2 ^ 30) AS gb \gset
SELECT short(ms[1] / 1000) AS "sum(ST_Length) s", short(ms[2] / 1000) AS "doap_tree s", :gb AS "peak GB"
FROM race(1, 'SELECT sum(ST_Length(geom)) FROM huge_river', $$ SELECT doap_tree('huge_river') $$) ms;
DROP TABLE huge_river;

CALL make_roads('huge_square', 'square', 3870);
VACUUM huge_square;
\C 'A square of streets with side 3,870'
\connect
SET doap.progress_interval = 0;
SET doap.max_memory = '16GB';
SELECT count(*) AS edges FROM huge_square \gset
SELECT :edges AS edges, short(peak_above('SELECT sum(ST_Length(geom)) FROM huge_square',
    $$ SELECT doap_network('huge_square', largest_component => true) $$) / 2 ^ 30) AS "peak GB",
    short(extract(epoch FROM clock_timestamp() - statement_timestamp())) AS "with the scan, s";
DROP TABLE huge_square;

\C 'A hairpin of 30,000,000 edges, whose arrays pass 1 GB: the answer must be (0,30000001,15000001)'
SELECT doap_tree('SELECT i AS source, i + 1 AS target, least(i, 30000001 - i) AS x1, (i > 15000000)::int AS y1,
                         least(i + 1, 30000000 - i) AS x2, (i >= 15000000)::int AS y2 FROM (SELECT generate_series(0, 30000000)) s (i)'),
       short(extract(epoch FROM clock_timestamp() - statement_timestamp())) AS s;
