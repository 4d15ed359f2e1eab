\echo
\echo 'A line along three sides of a 4 by 3 rectangle is 10 long. Closing it leaves no trip over 7:'
\echo
\set ECHO queries
SELECT * FROM doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)');
\set ECHO none

CREATE TABLE streams (source int, target int, geom geometry);
INSERT INTO streams VALUES
    (1, 2, 'LINESTRING(0 0, 0 4)'),
    (2, 3, 'LINESTRING(0 4, -3 8)'),
    (2, 4, 'LINESTRING(0 4, 3 8)'),
    (3, 5, 'LINESTRING(-3 8, -3 20)'),
    (4, 6, 'LINESTRING(3 8, 3 20)');

\echo 'An edge table of streams that fork, whose two tips are 34 apart:'
\echo
\set ECHO queries
SELECT * FROM doap_tree('SELECT source, target, geom FROM streams');
\set ECHO none
