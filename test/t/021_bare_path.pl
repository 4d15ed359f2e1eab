# With a bare search_path, an unqualified name in a query gets a hint that works when pasted.
use strict;
use warnings;
use Doap;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
$node->safe_psql('postgres', 'CREATE DATABASE original; CREATE DATABASE restored; CREATE ROLE planner');
$node->safe_psql('original', q{
	CREATE SCHEMA "G I S";
	CREATE SCHEMA town;
	CREATE SCHEMA secret;
	CREATE EXTENSION postgis SCHEMA "G I S";
	CREATE EXTENSION doap;
	SET search_path = town, "G I S";
	CREATE TABLE hook AS
	SELECT path[1] AS source, path[1] + 1 AS target, geom FROM ST_DumpSegments('LINESTRING(0 0, 0 3, 4 3, 4 0)');
	CREATE TABLE "Links" AS SELECT 1 AS source, 4 AS target;
	CREATE TABLE secret.plans AS TABLE hook;
	CREATE TABLE twin AS TABLE hook;
	CREATE TABLE secret.twin AS TABLE hook;
	CREATE TABLE public.geography (country text);
	GRANT USAGE ON SCHEMA town, "G I S" TO planner});

my $bare = q{SET search_path = '';};
my $usual = q{SET search_path = public, town, "G I S";};

sub failure_of
{
	return ($node->psql('original', $_[0], extra_params => [ '-v', 'VERBOSITY=verbose' ]))[2];
}

# The statement fails with the argument in place of ARGUMENT, and gives the answer with the hint there.
sub hint_works
{
	my ($name, $statement, $argument, $code, $answer) = @_;
	my ($hinted) = failure_of($statement =~ s/ARGUMENT/$argument/r) =~
	  /ERROR:  $code: .*^DETAIL:  The search_path has no .*^HINT:  Name the schemas, as in (\w+ => '.*?')\.$/ms;

	is($hinted && $node->safe_psql('original', $statement =~ s/ARGUMENT/$hinted/r), $answer, $name);
}

# Closing the hook brings its diameter from 10 to 7.
my $call = "$bare SELECT * FROM public.doap_network(ARGUMENT)";
hint_works('a table', $call, q{'hook'}, '42P01', '1|4|7');
hint_works('a table in a query', $call, q{'WITH h AS (TABLE hook) SELECT hook.* FROM h hook'}, '42P01', '1|4|7');
hint_works('a function', $call, q{'SELECT source, target, ST_Scale(geom, 2, 2) FROM town.hook'}, '42883', '1|4|14');
hint_works('an operator', $call, q{'SELECT * FROM town.hook WHERE geom&&geom AND geom <-> geom = 0'}, '42883', '1|4|7');
hint_works("PostGIS's type, and not the table of that name", "$bare SELECT v FROM public.doap_network(ARGUMENT)",
	q{'SELECT source, target, geom::geography FROM town.hook'}, '42704', '4');
hint_works('all at once, with quotes', $call,
	q{$$SELECT source, target, ST_Force2D(geom)::geometry FROM hook WHERE geom && 'LINESTRING(0 0, 4 3)'::geometry$$},
	'42P01', '1|4|7');
hint_works('candidates', "$bare SELECT * FROM public.doap_network('town.hook', ARGUMENT)",
	q{candidates => '"Links"'}, '42P01', '1|4|7');

like(failure_of("$bare SELECT public.doap_network('twin')"),
	qr/edges => 'town\.twin'\. But check that you do not mean schema "secret"/, 'a name in two schemas');
like(failure_of("SET ROLE planner; $bare SELECT public.doap_network('twin')"),
	qr/edges => 'town\.twin'\.$/m, 'of which the user may use one');
like(failure_of("SET ROLE planner; $bare SELECT public.doap_network('plans')"),
	qr/HINT:  Check the names in edges/, 'a schema that the user may not use is not named');
like(failure_of("$bare SELECT public.doap_network('SELECT * FROM hook, town.nowhere')"),
	qr/HINT:  Check the names in edges/, 'a name that is nowhere');
like(failure_of("$usual SELECT doap_network('nowhere')"), qr/does not exist\nHINT:  edges takes a SELECT/,
	'the usual path is not blamed');

my $view = "$usual CREATE MATERIALIZED VIEW plan AS SELECT * FROM doap_network(ARGUMENT)";
if ($node->safe_psql('postgres', 'SHOW server_version_num') >= 170000)
{
	hint_works('a materialized view', "$view; REFRESH MATERIALIZED VIEW plan; TABLE plan", q{'hook'}, '42P01', '1|4|7');
}
else
{
	my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';

	$node->safe_psql('original', $view =~ s/ARGUMENT/'hook'/r);
	$node->command_ok([ 'pg_dump', '-Fc', '-f', $dump, 'original' ], 'dump');
	$node->command_fails_like([ 'pg_restore', '-d', 'restored', $dump ],
		qr/HINT:  Name the schemas, as in edges => 'town\.hook'\./, 'a materialized view in a restore');
}
done_testing();
