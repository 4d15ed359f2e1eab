\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
-- Programs depend on everything listed here. Add to it; never change or remove.
SELECT format(E'%s(%s)\n  -> %s [%s]', proname, pg_get_function_arguments(p.oid), pg_get_function_result(p.oid),
              concat_ws(' ', CASE provolatile WHEN 'i' THEN 'immutable' WHEN 's' THEN 'stable' ELSE 'volatile' END,
                        CASE WHEN proisstrict THEN 'strict' END, CASE proparallel WHEN 's' THEN 'parallel' END))
FROM pg_proc p JOIN pg_depend d ON (d.classid, d.objid, d.deptype) = ('pg_proc'::regclass, p.oid, 'e')
WHERE d.refobjid = (SELECT oid FROM pg_extension WHERE extname = 'doap')
ORDER BY proname, pg_get_function_arguments(p.oid) COLLATE "C";

SELECT attname, atttypid::regtype FROM pg_attribute WHERE attrelid = 'doap_result'::regclass ORDER BY attnum;

SELECT doap_diameter(doap_path('LINESTRING(0 0, 0 3, 4 3, 4 0)'));
SELECT name, boot_val, unit, context FROM pg_settings WHERE name LIKE 'doap.%' ORDER BY name;

-- Nothing lacks a comment.
SELECT count(*) FROM pg_proc WHERE proname LIKE 'doap%' AND obj_description(oid, 'pg_proc') IS NULL;
