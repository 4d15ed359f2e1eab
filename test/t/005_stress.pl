# Eight clients under random cancels get no wrong answer and crash nothing.
# STRESS_SECONDS sets how long they run.
use strict;
use warnings;
use Doap;
use PostgreSQL::Test::Utils;
use Test::More;

my $seconds = $ENV{STRESS_SECONDS} // 3;
my $node = start_node('main', 'max_connections = 20');

$node->safe_psql('postgres', q{
	SELECT setseed(0.25);
	CREATE TABLE line AS SELECT ST_MakeLine(ST_Point(i / 9.0 + random(), 20 * sin(i / 50.0)) ORDER BY i) AS geom
	FROM generate_series(1, 300) i;
	CREATE TABLE tree AS SELECT path[1] AS source, path[1] + 1 AS target, s.geom FROM line, ST_DumpSegments(geom) s;
	CREATE TABLE grid AS SELECT ST_MakeLine(ST_Point(i, j), ST_Point(i + d, j + 1 - d)) AS geom, 1 + random() AS cost
	FROM generate_series(1, 40) i, generate_series(1, 40) j, generate_series(0, 1) d;
	CREATE FUNCTION gap(a bigint, b bigint) RETURNS float8 RETURN sqrt(abs(a - b));

	CREATE TABLE job (id serial, query text, answer text);
	INSERT INTO job (query) VALUES
		('SELECT doap_path(geom::geography) FROM line'),
		('SELECT doap_path(geom, method => ''published'') FROM line'),
		('SELECT doap_tree(''tree'', distance => ''gap(bigint,bigint)'')'),
		('SELECT doap_network(''grid'', tolerance => 0.1)'),
		('SELECT array_agg(r) FROM doap_network_report(''tree'', shortcuts => 2) r'),
		('SELECT doap_agg(source, target, geom) FROM tree');
	CREATE FUNCTION answer(query text, OUT answer text) LANGUAGE plpgsql AS 'BEGIN EXECUTE query INTO answer; END';
	UPDATE job SET answer = answer(query);

	-- Sequences keep their counts when a statement is cancelled.
	CREATE SEQUENCE right_answers;
	CREATE SEQUENCE wrong_answers});

# pgbench gives up a client at its first error, so run it again and again. That also aims
# many cancels at the first statement of a backend, where PostGIS's signal handler is fragile.
my $script = PostgreSQL::Test::Utils::tempdir() . '/script';
append_to_file($script, q{\set id random(1, 6)
SELECT nextval(CASE WHEN answer(query) = answer THEN 'right_answers' ELSE 'wrong_answers' END) FROM job WHERE id = :id;
});
my $canceller = IPC::Run::start([ 'psql', '-Xq', $node->connstr('postgres'), '-c', qq{
	DO \$\$ BEGIN
		WHILE clock_timestamp() < now() + '$seconds s' LOOP
			PERFORM pg_sleep(random() / 20), pg_stat_clear_snapshot();
			PERFORM pg_cancel_backend(pid) FROM (SELECT pid FROM pg_stat_activity
				WHERE query LIKE 'SELECT nextval%' AND state = 'active' ORDER BY random() LIMIT 1) victim;
		END LOOP;
	END \$\$} ]);
for (my $end = time + $seconds; time < $end;)
{
	run_log([ 'pgbench', '-n', '-c', 8, '-T', 1, '-f', $script, $node->connstr('postgres') ]);
}
$canceller->finish;

my $log = slurp_file($node->logfile);
my @errors = $log =~ /(?:ERROR|PANIC|WARNING): +(.*)/g;
my $cancels = grep { /canceling statement due to user request/ } @errors;

cmp_ok($cancels, '>', 0, "$cancels statements were cancelled");
is($cancels, scalar @errors, 'there was no other error');
is(join('', $log =~ /(.*terminated by signal.*\n.*)/g), '', 'nothing crashed');
is($node->safe_psql('postgres', 'SELECT r.last_value > 8, w.is_called FROM right_answers r, wrong_answers w'),
	't|f', 'all answers were right');
done_testing();
