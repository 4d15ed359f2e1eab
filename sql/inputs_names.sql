\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- The hook with names for ids. In byte order they are B, a, b10, b9, so its ends are 4 and 1.
CREATE TEMP VIEW named AS
SELECT id, names[source] AS source, names[target] AS target, geom FROM hook, (VALUES ('{b9, a, b10, B}'::text[])) n (names);
SELECT vertex, name, component, ST_AsText(geom) FROM doap_vertices('named');
SELECT type, doap_tree(format('SELECT source::%1$s, target::%1$s, geom FROM named ORDER BY id DESC', type))
FROM unnest('{text, varchar, char(9), name}'::text[]) type;
SELECT doap_tree($$ SELECT ' ' || source AS source, target || E'\t' AS target, geom FROM named $$);
SELECT doap_agg(source, target, geom), doap_network_diameter('named', 2, 1) FROM named;
SELECT doap_agg(source, target, geom) OVER (ORDER BY id) FROM named;

-- Uuids sort as their text does.
SELECT count(*), bool_and(name = md5(ordinal::text)::uuid::text)
FROM doap_vertices('SELECT md5(source::text)::uuid AS source, md5(target::text)::uuid AS target, geom FROM hook') v
JOIN (SELECT i AS ordinal, rank() OVER (ORDER BY md5(i::text) COLLATE "C") AS vertex FROM generate_series(1, 4) i) r USING (vertex);

-- One name makes names of all, whenever it turns up, and 01 is then not 1.
CREATE TEMP VIEW mixed AS SELECT * FROM (VALUES
    (1, '10', '1', 'LINESTRING(0 0, 0 3)'::geometry), (2, '1', '01', 'LINESTRING(0 3, 4 3)'), (3, '01', 'Lake', 'LINESTRING(4 3, 4 0)')) t (id, source, target, geom);
SELECT string_agg(vertex || ':' || name, ' '), doap_tree(edges)
FROM unnest(ARRAY['mixed', 'TABLE mixed ORDER BY id DESC']) edges, doap_vertices(edges) GROUP BY edges;
SELECT string_agg(vertex || ':' || name, ' ') FROM doap_vertices($$ SELECT * FROM (VALUES
    (7, '2.5'), (7, '12E4'), (7, '99999999999999999999')) t (source, target) $$);
-- With no name they are numbers, however written.
SELECT vertex, name IS NULL FROM doap_vertices($$ SELECT * FROM (VALUES ('5', '1'), ('01', '+7'), ('7.0', '-3')) t (source, target) $$);
-- An absent edge brings no vertex, and takes no number.
SELECT string_agg(vertex || ':' || name, ' ') FROM doap_vertices($$ SELECT * FROM (VALUES ('a', 'b', -1), ('b', 'c', 1)) t (source, target, cost) $$);

-- Candidates give names, or the numbers if no name looks like one.
SELECT doap_tree('named', candidates => $$ SELECT 'b9' AS source, 'b10' AS target $$),
       doap_tree('named', candidates => 'SELECT 4 AS source, 3 AS target'),
       doap_tree('mixed', candidates => $$ SELECT 10 AS source, '01' AS target $$);
SELECT doap_tree('mixed', candidates => $$ SELECT 1 AS source, 'Lake' AS target $$);

-- Messages use the names.
SELECT error_of($$ SELECT doap_tree('named', candidates => 'SELECT ''b9'' AS source, ''b8'' AS target') $$);
SELECT error_of($$ SELECT doap_tree('hook', candidates => 'SELECT ''b9'' AS source, 1 AS target') $$);
SELECT error_of($$ SELECT doap_tree('SELECT * FROM named WHERE id <> 20') $$);
SELECT error_of($$ SELECT doap_tree('SELECT source, target, geom FROM named UNION ALL SELECT ''B'', ''b9'', ''LINESTRING(4 0, 0 0)''') $$);

-- Networks of every shape give the same diameter under other names.
SELECT count(*), bool_and(near((doap_network(edges, 1)).diameter, (doap_network(format(
    'SELECT md5(source::text) AS source, md5(target::text) AS target, cost, geom FROM (%s) e', edges), 1)).diameter))
FROM generate_series(1, 12) seed, format('SELECT * FROM sample WHERE seed = %s', seed) edges;
