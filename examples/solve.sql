-- Solves the view job into the table report.
SELECT edges, tolerance FROM job \gset
SELECT format(E'CREATE TABLE report AS\nSELECT * FROM doap_network_report(%L,\n    largest_component => true, %swith_baseline => true)',
              :'edges', CASE WHEN :tolerance > 0 THEN format('tolerance => %s, ', :tolerance) END) AS statement \gset
\echo
\echo :statement';'
:statement;
SELECT seq, u, v, round(length::numeric, 1) AS length, round(diameter::numeric, 1) AS diameter FROM report;
\pset tuples_only on
\pset format unaligned
SELECT 'No shortcut shortens the longest trip.' FROM report HAVING count(*) = 1;
