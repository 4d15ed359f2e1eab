# Each statement warns once.  Every case runs in a new session, where the library is loaded
# in mid-statement, and again with the library loaded beforehand.
use strict;
use warnings;
use Doap;
use Test::More;

my $node = start_node('main', "max_parallel_workers_per_gather = 0\nparallel_setup_cost = 0\n");
$node->safe_psql('postgres', q{
	CREATE TABLE trail WITH (parallel_workers = 2) AS
	SELECT k, 'SRID=4326;LINESTRING(0 0, 0 3, 4 3, 4 0)'::geometry AS geom FROM generate_series(1, 3000) k;
	ANALYZE trail;
	CREATE TABLE sink (diameter float8);

	CREATE FUNCTION by_sql(g geometry) RETURNS float8 IMMUTABLE PARALLEL SAFE LANGUAGE sql
	AS 'SELECT 1; SELECT (public.doap_path(g)).diameter';
	CREATE FUNCTION by_expression(g geometry) RETURNS float8 PARALLEL SAFE LANGUAGE plpgsql
	AS 'BEGIN RETURN (doap_path(g)).diameter; END';
	CREATE FUNCTION by_query(g geometry) RETURNS float8 PARALLEL SAFE LANGUAGE plpgsql
	AS 'BEGIN PERFORM doap_path(g); RETURN (SELECT diameter FROM doap_path(g)); END';
	CREATE PROCEDURE twice() LANGUAGE plpgsql
	AS 'BEGIN PERFORM doap_path(geom) FROM trail; PERFORM doap_path(geom) FROM trail; END';
	CREATE PROCEDURE twice_in_sql() LANGUAGE sql
	AS 'SELECT doap_path(geom) FROM trail; SELECT by_query(geom) FROM trail';
	CREATE PROCEDURE once_in_sql() LANGUAGE sql AS 'SELECT by_sql(geom) FROM trail';
	CREATE PROCEDURE one_line(g geometry) LANGUAGE plpgsql AS 'BEGIN PERFORM doap_path(g); END';
	CREATE FUNCTION by_call(g geometry) RETURNS int LANGUAGE plpgsql AS 'BEGIN CALL one_line(g); RETURN 1; END'});

my $line = q{'SRID=4326;LINESTRING(0 0, 0 3, 4 3, 4 0)'::geometry};
my $parallel = 'SET max_parallel_workers_per_gather = 2;';
my $workers_only = "$parallel SET parallel_leader_participation = off;";

# From 18 on, the build is found by dynamic_library_path, which LOAD uses only for a bare name.
my $library = $node->safe_psql('postgres', 'SHOW server_version_num') >= 180000 ? 'doap' : '$libdir/doap';

# The command goes to the server as one message.
sub warns
{
	my ($times, $name, $command, $settings) = @_;

	for my $load ('', "LOAD '$library';")
	{
		my (undef, undef, $messages) =
		  $node->psql('postgres', $load . ($settings // ''), extra_params => [ '-f', '-', '-c', $command ]);

		is($messages =~ /ERROR/ ? $messages : scalar(() = $messages =~ /WARNING: .* degrees/g),
			$times, $name . ($load ? ', loaded' : ', loading'));
	}
}

for my $function (qw(doap_path by_sql by_expression by_query by_call))
{
	my $rows = "count($function(geom)) FROM trail";

	warns(1, "a query of $function", "SELECT $rows");
	warns(2, "two in a string, of $function", "SELECT $rows; SELECT $rows");
	warns(2, "two in a DO block, of $function", "DO 'BEGIN PERFORM $rows; PERFORM $rows; END'");
}

my $rows = 'count(doap_path(geom)) FROM trail';
warns(1, 'workers and their leader', "SELECT count(doap_path($line)), $rows", $parallel);
warns(1, 'workers, through a function', 'SELECT count(by_query(geom)) FROM trail', $parallel);
warns(2, 'workers, in a string', "SELECT $rows; SELECT $rows", $workers_only);
warns(2, 'workers, in a DO block', "DO 'BEGIN PERFORM $rows; PERFORM $rows; END'", $workers_only);
like($node->safe_psql('postgres', "$workers_only EXPLAIN ANALYZE SELECT count(by_query(geom)) FROM trail"),
	qr/Workers Launched: 2/, 'those queries have workers');

warns(2, 'a procedure', 'CALL twice()');
warns(2, 'a procedure in SQL', 'CALL twice_in_sql()');
warns(1, 'a procedure in SQL, through a function', 'CALL once_in_sql()');
warns(4, 'a procedure in a DO block', "DO 'BEGIN PERFORM $rows; CALL twice(); COMMIT; PERFORM $rows; END'");
warns(2, 'calls that the planner makes', "SELECT doap_path($line), doap_path($line, 2); SELECT doap_path($line)");
warns(2, 'utility commands', "CREATE TEMP TABLE t AS SELECT *, by_query(geom) FROM trail; CREATE INDEX ON t (by_sql(geom))");
warns(4, 'assignments', qq{DO \$\$ DECLARE g geometry := $line; r doap_result;
	BEGIN r := doap_path(g); r := doap_path(g); r := doap_path($line); r := doap_path($line); END \$\$});
warns(1, 'a loop over one query', q{DO 'DECLARE d float8; BEGIN
	FOR d IN SELECT (doap_path(geom)).diameter FROM trail LOOP INSERT INTO sink VALUES (d); END LOOP; END'});
warns(2, 'a statement after one that fails', qq{DO 'BEGIN PERFORM doap_path(geom), 1 / (k - 9) FROM trail;
	EXCEPTION WHEN division_by_zero THEN PERFORM $rows; END'});

$node->pgbench('--no-vacuum --transactions=2 --protocol=extended', 0, [],
	[qr/\A(?:(?!WARNING).)*(?:WARNING(?:(?!WARNING).)*){4}\z/s],
	'two calls of a procedure by the extended protocol', { call => 'CALL twice()' });

# An entry outlives the library that made it, and 0.1.0's is "doap".  No name may ever have two sizes.
is($node->safe_psql('postgres', q{SELECT name, size FROM pg_shmem_allocations WHERE name LIKE 'doap%'}),
	'doap cautions 1|8168', 'the shared memory has a name of its own, and 1021 slots of 8 bytes');
done_testing();
