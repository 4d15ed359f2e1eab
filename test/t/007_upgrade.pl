# What users built on each release stays whole on this library: before ALTER EXTENSION UPDATE,
# after it, and restored from a dump of either.
use strict;
use warnings;
use Digest::SHA 'sha256_hex';
use Doap;
use PostgreSQL::Test::Utils;
use Test::More;

is(sha256_hex(slurp_file('sql/doap--0.1.0.sql')),
	'bd9381a2b1040546fc14eab3a07fdebf0f322738d0f7b33f165a1f257afbd8bf', 'the script of 0.1.0 is as released');
is(sha256_hex(slurp_file('sql/doap--0.1.0--0.2.0.sql')),
	'dd7d47c64320c4218d28e22b1ca9dc3c604d417096b4738d76f73114936d043d', 'and that of 0.2.0');
is(sha256_hex(slurp_file('sql/doap--0.2.0--0.3.0.sql')),
	'7fa0954318b37ef8d2d2c348729614f3bcc985b27cfad22bae1fc55bfe8a5c56', 'and that of 0.3.0');
is(sha256_hex(slurp_file('sql/doap--0.3.0--0.4.0.sql')),
	'161b25782357ef95287e87e9b710519541daef6f20d224bd879732e47a8bba5e', 'and that of 0.4.0');

# Every input is three sides of a 4 by 3 rectangle, with ends 10 apart. Closing it costs 4 and
# leaves opposite corners 7 apart. At a cost of 8 the new link is itself the longest trip, and
# the diagonal, 5 long, leaves 8 as well. On the equator a degree is 111,319.49 m east and
# 110,574.28 m north, so the geography has the same sides in metres.
my $hook = q{'LINESTRING(0 0, 0 3, 4 3, 4 0)'};
my $on_earth = sub { "ST_Scale($_[0], 1 / 111319.49, 1 / 110574.28)::geography" };
my $new_line = qq{
	INSERT INTO line (as_geometry, as_geography, as_text, as_array, stored)
	VALUES ($hook, @{[ $on_earth->("${hook}::geometry") ]}, $hook, '{{0,0},{0,3},{4,3},{4,0}}', doap_path($hook));};

# Each case has the query for its views, and the answer. One that an index or a generated
# column can hold has that expression too.
my @cases;

sub add_case
{
	my ($answer, $query, $expression) = @_;

	push @cases, { name => 'case_' . @cases, answer => $answer, query => $query, expression => $expression };
}

sub add_expression
{
	my ($answer, $expression) = @_;

	add_case($answer, "SELECT $expression AS answer FROM line", $expression);
}

# A report's row: seq, the result, diameter_before, cost, length, and the points of its two lines.
sub add_report
{
	my ($answer, $from) = @_;

	add_case($answer, qq{
		SELECT concat_ws(' ', seq, shown((u, v, diameter)::doap_result), shown(diameter_before), shown(cost),
		                 shown(length), ST_NPoints(geom), ST_NPoints(worst_trip)) AS answer FROM $from});
}

# Each function is called with its defaults, and with its arguments by position.
add_expression('(1,4,7)', 'stored');
add_expression('7', 'doap_diameter(stored)');
for my $line (map { "as_$_" } qw(geometry geography text array))
{
	add_expression('(1,4,7)', "doap_path($line)");
	add_expression('(1,4,8)', "doap_path($line, 1.5, 2, 99, 'auto')");
	add_expression('(1,4,7)', "doap_path_approx($line)");
	add_expression('(1,4,8)', "doap_path_approx($line, 0.1, 1.5, 2, 99, 'auto')");
	add_expression('(1,4,7)', "doap_path_decide($line, 7.5)");
	add_expression('(1,4,8)', "doap_path_decide($line, 8.5, 1.5, 2, 99, 'auto')");
	add_expression('(1,4,10)', "doap_path_diameter($line)");
	add_expression('(1,4,8)', "doap_path_diameter($line, 1, 4, 1.5, 2)");
	add_report('1 (1,4,7) 10 4 4 2 3', "line, doap_path_report($line)");
	add_report('1 (1,4,8) 10 8 4 2 2', "line, doap_path_report($line, 1.5, 2, 99, 1, false)");
}

# A dump is restored with an empty search_path, so the table's name is qualified.
my $edges = q{'public.edge'};
my $options = '1.5, 2, 99, NULL, false, 0';
add_case($_->[0], "SELECT $_->[1] AS answer")
  for [ '(1,4,7)', "doap_tree($edges)" ],
  [ '(1,4,8)', "doap_tree($edges, $options, NULL, 'auto')" ],
  [ '(1,4,7)', "doap_tree_approx($edges)" ],
  [ '(1,4,8)', "doap_tree_approx($edges, 0.1, $options, NULL)" ],
  [ '(1,4,7)', "doap_network($edges)" ],
  [ '(1,4,8)', "doap_network($edges, $options)" ],
  [ '(1,4,7)', "doap_network_approx($edges)" ],
  [ '(1,4,8)', "doap_network_approx($edges, 0.1, $options)" ],
  [ '(1,4,7)', "doap_network_decide($edges, 7.5)" ],
  [ '(1,4,8)', "doap_network_decide($edges, 8.5, $options)" ],
  [ '(1,4,10)', "doap_network_diameter($edges)" ],
  [ '(1,4,8)', "doap_network_diameter($edges, 1, 4, 1.5, 2, false, 0)" ];
add_report('1 (1,4,7) 10 4 4 2 3', "doap_network_report($edges)");
add_report('1 (1,4,8) 10 8 4 2 2', "doap_network_report($edges, $options, 1, false)");

# At twice their lengths the sides cost 6, 8 and 6. A link of 4 then leaves opposite corners
# 10 apart, and one of 16 is the longest trip.
for my $geom ('geom', $on_earth->('geom'))
{
	add_case('(1,4,7)', "SELECT doap_agg(source, target, $geom) AS answer FROM edge");
	add_case('(1,4,10)', "SELECT doap_agg(source, target, $geom, 2 * ST_Length(geom)) AS answer FROM edge");
	add_case('(1,4,16)', "SELECT doap_agg(source, target, $geom, 2 * ST_Length(geom), 2, 8) AS answer FROM edge");
}

# What 0.2.0 added. Among the four vertices, closing the hook saves 6 on each of two trips.
my @first_cases = @cases;
my $trips = q{'mean', NULL, NULL, false, NULL, 99, false};

add_case('4', "SELECT count(*)::float8 AS answer FROM doap_vertices($edges)");
add_case('4', "SELECT count(*)::float8 AS answer FROM doap_vertices($edges, 0, false)");
add_case('10', "SELECT max(after) AS answer FROM doap_plan_effect($edges)");
add_case('3.5', "SELECT max(after) AS answer FROM doap_plan_effect($edges, 'SELECT 1 AS source, 4 AS target', $trips, 0, 1, 0, false)");
for my $call ([ doap_plan => '1, 99' ], [ doap_plan_rank => '1, 0' ], [ doap_plan_tradeoff => '0.5' ])
{
	add_case('7', "SELECT min(after) AS answer FROM $call->[0]($edges, 99)");
	add_case('12', "SELECT max(gain) AS answer FROM $call->[0]($edges, 99, $call->[1], $trips, NULL, NULL, NULL, 0, 1, 0, false)");
}
my @second_cases = @cases;

# What 0.3.0 added. That link is the best value too, at 2 and 3 for each of its 4 units. A door lies 1 from the first side.
my $door = q{'SELECT public.ST_Point(-1, 2)'};
my $link = q{'SELECT 1 AS source, 4 AS target'};

add_case('1', "SELECT max(join_cost) AS answer FROM doap_join($edges, $door)");
add_case('1', "SELECT max(join_cost) AS answer FROM doap_join($edges, $door, NULL, 99)");
add_case('4', "SELECT max(after) AS answer FROM doap_plan_routes($edges, $link)");
add_case('10', "SELECT max(before) AS answer FROM doap_plan_routes($edges, $link, $trips, 0, 1, 0, false)");
for my $call ([ doap_invest => '1, 99' ], [ doap_invest_rank => '1, 0' ], [ doap_invest_tradeoff => '0.5' ])
{
	add_case('7', "SELECT min(after) AS answer FROM $call->[0]($edges, 99)");
	add_case('14', "SELECT max(build_cost) AS answer FROM $call->[0]($edges, 99, $call->[1], $trips, NULL, NULL, NULL, 0, 1, 0, false, 2, 3)");
}
my @third_cases = @cases;

# What 0.4.0 added. For 5 the middle side can be made to cost 1, which leaves the ends 7 apart.
my $works = q{'SELECT source AS id, source, target, geom, 5 * (source = 2)::int AS build_cost, 1 AS new_cost FROM public.edge'};

add_case('7', "SELECT min(after) AS answer FROM doap_improve($works)");
add_case('5', "SELECT max(build_cost) AS answer FROM doap_improve($works, NULL, 1, 99, 0, false, $trips)");
my @all_cases = @cases;

my @expressions = grep { $_->{expression} } @cases;
my $node = start_node('main');

sub make_database
{
	my ($database, $version) = @_;

	$node->safe_psql('postgres', "CREATE DATABASE $database");
	$node->safe_psql($database, join "\n", qq{
		CREATE EXTENSION postgis;
		CREATE EXTENSION doap VERSION '$version';
		CREATE FUNCTION shown(x text) RETURNS text RETURN x;
		CREATE FUNCTION shown(x float8) RETURNS text RETURN trim_scale(round(x::numeric, 4))::text;
		CREATE FUNCTION shown(x doap_result) RETURNS text RETURN format('(%s,%s,%s)', (x).u, (x).v, shown((x).diameter));
		CREATE TABLE edge AS
		SELECT i AS source, i + 1 AS target, ST_MakeLine(ST_PointN(line, i), ST_PointN(line, i + 1)) AS geom
		FROM CAST($hook AS geometry) line, generate_series(1, 3) i;
		CREATE TABLE line (as_geometry geometry, as_geography geography, as_text text, as_array float8[], stored doap_result);
		$new_line},
		(map { qq{
			ALTER TABLE line ADD $_->{name} @{[ $_->{answer} =~ /,/ ? 'doap_result' : 'float8' ]}
				GENERATED ALWAYS AS ($_->{expression}) STORED;
			CREATE INDEX $_->{name}_index ON line (($_->{expression}));} } @expressions),
		(map { qq{
			CREATE VIEW $_->{name}_view AS $_->{query};
			CREATE MATERIALIZED VIEW $_->{name}_kept AS $_->{query};} } @cases));
}

my $members = q{
	SELECT classid, objid FROM pg_depend
	WHERE deptype = 'e' AND refclassid = 'pg_extension'::regclass
	  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'doap')};

# The catalog says what uses each function. The aggregates' own can be used by nothing else.
sub check_use
{
	my ($database, $count) = @_;

	is($node->safe_psql($database, qq{
		WITH used AS (
			SELECT refobjid AS oid,
			       CASE WHEN classid = 'pg_proc'::regclass THEN 'aggregate'
			            WHEN classid = 'pg_attrdef'::regclass OR relkind = 'r' THEN 'generated column'
			            WHEN relkind = 'i' THEN 'index'
			            WHEN relkind = 'v' THEN 'view'
			            WHEN relkind = 'm' THEN 'materialized view' END AS kind
			FROM pg_depend
			LEFT JOIN pg_rewrite r ON (classid, objid) = (r.tableoid, r.oid)
			LEFT JOIN pg_class c ON (classid, objid) = (c.tableoid, c.oid) OR c.oid = ev_class
			WHERE refclassid = 'pg_proc'::regclass
			  AND (classid <> 'pg_proc'::regclass OR objid IN (SELECT aggfnoid FROM pg_aggregate)))
		SELECT count(DISTINCT p.oid),
		       string_agg(p.oid::regprocedure || ' has no ' || kind, E'\\n') FILTER (WHERE (p.oid, kind) NOT IN (TABLE used))
		FROM pg_proc p, unnest(
			CASE WHEN 'internal'::regtype = ANY (proargtypes) THEN '{aggregate}'
			     WHEN prokind = 'a' OR proretset OR provolatile <> 'i' THEN '{view,materialized view}'
			     ELSE '{view,materialized view,index,generated column}' END::text[]) kind
		WHERE (p.tableoid, p.oid) IN ($members)}),
		"$count|", "$database: each of the $count functions is used in every way that it can be");
}

# Run $sql->(case) for each case, after $setup, and roll all of it back. Each must print the answer.
sub check_answers
{
	my ($database, $name, $cases, $setup, $sql) = @_;
	my $output = $node->safe_psql($database, join ";\n", 'BEGIN', $setup, (map { $sql->($_) } @$cases), 'ROLLBACK');
	my @lines = split /\n/, $output;

	is_deeply([ map { ($cases->[$_]{query} // 'extra') . " => $lines[$_]" } 0 .. $#lines ],
		[ map { "$_->{query} => $_->{answer}" } @$cases ], $name);
}

sub check_whole
{
	my ($database, $when) = @_;
	my $column = sub { "SELECT shown($_[0]{name}) FROM line" };
	my $kept = sub { "SELECT shown(answer) FROM $_[0]{name}_kept" };
	my $lookup = sub { "SELECT shown($_[0]{name}) FROM line WHERE $_[0]{expression} = (SELECT $_[0]{expression} FROM line)" };
	my $rewrite = "DELETE FROM line; $new_line";
	my $by_index = 'SET enable_seqscan = off; SET enable_bitmapscan = off';

	check_answers($database, "$when: views", \@cases, '', sub { "SELECT shown(answer) FROM $_[0]{name}_view" });
	check_answers($database, "$when: materialized views", \@cases, '', $kept);
	check_answers($database, "$when: materialized views, refreshed", \@cases, '',
		sub { "REFRESH MATERIALIZED VIEW $_[0]{name}_kept; " . $kept->(@_) });
	check_answers($database, "$when: stored and generated columns", \@expressions, '', $column);
	check_answers($database, "$when: those of a new row", \@expressions, $rewrite, $column);
	check_answers($database, "$when: indexes find the row", \@expressions, $by_index, $lookup);
	check_answers($database, "$when: and a new one", \@expressions, "$rewrite; $by_index", $lookup);

	my $plans = $node->safe_psql($database, join ";\n", $by_index, map { 'EXPLAIN ' . $lookup->($_) } @expressions);
	is_deeply([ grep { $plans !~ /Index Scan using $_->{name}_index on line .*\n\s+Index Cond/ } @expressions ],
		[], "$when: those lookups use the indexes");
}

sub check_dump
{
	my ($old, $database, $when) = @_;
	my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';

	$node->safe_psql('postgres', "CREATE DATABASE $database");
	$node->command_ok([ 'pg_dump', '-Fc', '-f', $dump, $old ], "$when: dump");
	$node->command_ok([ 'pg_restore', '--exit-on-error', '-d', $database, $dump ], "$when: restore");
	check_whole($database, "$when, restored");
}

# The extension's version and objects, with their definitions and comments.
sub objects
{
	my ($database) = @_;

	return [ split /\n/, $node->safe_psql($database, qq{
		SELECT extversion, extrelocatable, obj_description(oid, 'pg_extension') FROM pg_extension WHERE extname = 'doap';
		SELECT pg_describe_object(classid, objid, 0) COLLATE "C" AS object, description, typacl, relacl,
		       CASE WHEN prokind <> 'a' THEN pg_get_functiondef(p.oid) END,
		       pg_get_function_arguments(p.oid), proparallel, replace((to_jsonb(a) - 'aggfnoid')::text, 'public.', ''), pg_get_viewdef(c.oid),
		       ARRAY(SELECT attname || ' ' || format_type(atttypid, atttypmod) FROM pg_attribute
		             WHERE attrelid = c.oid AND attnum > 0 ORDER BY attnum)
		FROM ($members) m
		LEFT JOIN pg_description d ON (d.classoid, d.objoid, d.objsubid) = (classid, objid, 0)
		LEFT JOIN pg_proc p ON (p.tableoid, p.oid) = (classid, objid)
		LEFT JOIN pg_aggregate a ON aggfnoid = p.oid
		LEFT JOIN pg_type t ON (t.tableoid, t.oid) = (classid, objid)
		LEFT JOIN pg_class c ON (c.tableoid, c.oid) = (classid, objid) OR c.oid = typrelid
		ORDER BY object}) ];
}

# Who may run each function that the role analyst has been given.
sub rights
{
	my ($database) = @_;

	return $node->safe_psql($database, qq{
		SELECT p.oid::regprocedure::text COLLATE "C", proacl FROM pg_proc p
		WHERE (p.tableoid, p.oid) IN ($members) AND proacl::text ~ 'analyst' ORDER BY 1});
}

$node->safe_psql('postgres', 'CREATE ROLE analyst');
for my $release ([ '0.1.0', 41, \@first_cases ], [ '0.2.0', 46, \@second_cases ],
	[ '0.3.0', 51, \@third_cases ], [ '0.4.0', 52, \@all_cases ])
{
	my ($version, $count, $cases) = @$release;
	my $old = "old_$count";

	@cases = @$cases;
	make_database($old, $version);
	check_use($old, $count);
	$node->safe_psql($old, qq{
		SELECT format('REVOKE ALL ON ROUTINE %1\$s FROM PUBLIC; GRANT EXECUTE ON ROUTINE %1\$s TO analyst', objid::regprocedure)
		FROM ($members) m WHERE classid = 'pg_proc'::regclass \\gexec});
	my $rights = rights($old);
	is(scalar(grep { !/[{,]=X/ } split /\n/, $rights), $count, "$version: the public may run no function");

	check_whole($old, "$version before the update");
	check_dump($old, "${old}_before", "$version before the update");
	isnt(objects($old)->[0], objects('postgres')->[0], 'a fresh install is of a later version');

	$node->safe_psql($old, 'ALTER EXTENSION doap UPDATE');
	is_deeply(objects($old), objects('postgres'), "$version: the update leaves what a fresh install has");
	check_whole($old, "$version after the update");
	check_dump($old, "${old}_after", "$version after the update");
	is(rights($_), $rights, "$version: $_ has the same rights") for $old, "${old}_before", "${old}_after";
}

# A user's own functions may have the names of ours, on a fresh install and from 0.2.0 on.
my $namesakes = $node->safe_psql('postgres', qq{
	SELECT DISTINCT format('CREATE FUNCTION %I(date) RETURNS int RETURN 1;', proname) FROM pg_proc p WHERE (p.tableoid, p.oid) IN ($members)});
for my $steps ("$namesakes CREATE EXTENSION doap",
	"CREATE EXTENSION doap VERSION '0.2.0'; $namesakes ALTER EXTENSION doap UPDATE",
	"CREATE EXTENSION doap VERSION '0.1.0'; CREATE FUNCTION doap_plan(date) RETURNS int RETURN 1;
	 ALTER FUNCTION doap_plan(date) RENAME TO mine; ALTER EXTENSION doap UPDATE; ALTER FUNCTION mine(date) RENAME TO doap_plan")
{
	$node->safe_psql('postgres', 'DROP DATABASE IF EXISTS namesakes; CREATE DATABASE namesakes');
	$node->safe_psql('namesakes', "CREATE EXTENSION postgis; $steps");
	is_deeply(objects('namesakes'), objects('postgres'), 'functions of the same names change nothing');
}
done_testing();
