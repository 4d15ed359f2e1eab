\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- A NULL option makes the result NULL.  The edge functions warn of each.
SELECT doap_network('hook', max_length => NULL) IS NULL;
SELECT doap_network_decide('hook', NULL) IS NULL;
SELECT doap_network_diameter('hook', tolerance => NULL) IS NULL;
SELECT doap_tree('hook', method => NULL, fixed_cost => NULL) IS NULL;
SELECT doap_tree_approx('hook', NULL, largest_component => NULL) IS NULL;
SELECT count(*) FROM doap_network_report('hook', shortcuts => NULL, with_baseline => NULL);

-- With the hints pasted in, the hook is closed: from 10 to 7.
SELECT doap_network('hook', max_length => 'Infinity');
SELECT doap_network_decide('hook', 7);
SELECT doap_network_diameter('hook', tolerance => 0);
SELECT doap_tree('hook', method => 'auto', fixed_cost => 0);
SELECT doap_tree_approx('hook', epsilon => 0.01, largest_component => false);
SELECT u, v, diameter FROM doap_network_report('hook', shortcuts => 1, with_baseline => false);

-- No warning where NULL means left out, for NULL edges, or from a line function.
SELECT doap_tree('hook', cost_per_length => NULL, candidates => NULL, distance => NULL),
       doap_network_diameter('hook', NULL, NULL);
SELECT doap_network(NULL) IS NULL;
SELECT doap_path('LINESTRING(0 0, 0 3)', max_length => NULL) IS NULL,
       doap_path_diameter('LINESTRING(0 0, 0 3)', fixed_cost => NULL) IS NULL;
