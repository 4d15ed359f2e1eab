# A hint, pasted into the call that drew it, runs in silence and gives the right answer.
use strict;
use warnings;
use Doap;
use File::Find;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');

# The hook has sides of 300, 400 and 300. Its diameter is 1000, and 700 once it is closed.
$node->safe_psql('postgres', q{
	CREATE TABLE hook AS SELECT path[1] AS id, path[1] AS source, path[1] + 1 AS target, geom
	FROM ST_DumpSegments('LINESTRING(0 0, 0 300, 400 300, 400 0)');
	CREATE TABLE roads AS TABLE hook;
	CREATE TABLE "My Roads" AS TABLE hook;
	CREATE TABLE "Roads" AS TABLE hook;
	CREATE SCHEMA gis CREATE VIEW roads AS TABLE hook;

	-- The same at 60 degrees north, on a map that is true to scale there.
	CREATE VIEW north AS SELECT id, source, target,
		ST_Transform(geom, '+proj=tmerc +lat_0=60 +lon_0=15 +datum=WGS84', 4326) AS geom FROM hook;
	CREATE VIEW ends AS SELECT ST_X(a) AS x1, ST_Y(a) AS y1, ST_X(b) AS x2, ST_Y(b) AS y2
	FROM north, ST_StartPoint(geom) a, ST_EndPoint(geom) b;
	CREATE FUNCTION lines(VARIADIC wkt text[]) RETURNS TABLE (geom geometry)
	LANGUAGE sql AS 'SELECT unnest(wkt)::geometry'});

my @hints;

# In a call, [[text]] is what the hint replaces. $part finds the replacement in the hint, which
# $form may put in some context. The diameter is compared, rounded.
sub paste
{
	my ($call, $part, $diameter, $form) = @_;
	my $query = "SELECT round(diameter) FROM $call";
	my (undef, undef, $said) = $node->psql('postgres', $query =~ s/\[\[(.*?)\]\]/$1/sr);
	my ($hint) = $said =~ /^HINT:  (.*)/m;
	my ($pasted) = ($hint // '') =~ $part or return fail("$call hints at $part"), diag($said);

	push @hints, $hint;
	$pasted = sprintf($form // '%s', $pasted);
	my (undef, $answer, $complaints) = $node->psql('postgres', $query =~ s/\[\[.*?\]\]/$pasted/sr);
	return is("$complaints$answer", $diameter, "$call with $pasted");
}

sub network { return "doap_network(\$e\$ $_[0] \$e\$" . ($_[1] // '') . ')'; }
sub diameter { return "doap_network_diameter(\$e\$ $_[0] \$e\$" . ($_[1] // '') . ')'; }

my $option = qr/(\w+ => (?:'\w+'|[\w-]+(?:\.\d+)?))/;
my $where = qr/(WHERE .*?)\.(?: |$)/;
my $selected = qr/select (.*?)(?: in place of \w+)?\.(?: |$)/i;
my $loose = q{'MULTILINESTRING((0 0, 0 300), (400 300, 0 300), (400 300, 400 0))'::geometry};

# Options
paste(q{doap_network('hook', [[max_length => NULL]])}, $option, 700);
paste(q{doap_tree('hook', max_length => 400, [[method => 'published']])}, $option, 700);
paste(q{doap_tree('SELECT *, 300 AS cost FROM hook', 1, [[method => 'published']])}, $option, 600);
paste(q{doap_tree('hook', method => [['fast']])}, qr/and ('\w+')/, 700);
paste(q{doap_network('hook', max_length => [[-1]])}, qr/('\w+')/, 700);
paste(q{doap_network_approx('hook', [[0]])}, qr/such as (\S+)/, 700);
paste(network('SELECT *, ST_Length(geom) * 10 AS cost FROM hook', '[[]]'), $option, 7000, ', %s');
paste(q{(SELECT ([[doap_agg(source, target, geom, cost)]]).* FROM hook, float8(ST_Length(geom) * 10) cost) r},
	qr/call (.*)\./, 7000);
paste(q{[[doap_tree]]('TABLE hook UNION ALL SELECT 4, 4, 1, ''LINESTRING(400 0, 0 0)''', max_length => 0)}, qr/Use (\w+)/, 700);

# Tables and columns
paste(q{doap_network([['streets']])}, qr/('gis\S+'),/, 700);
paste(q{doap_network([['My Roads']])}, qr/: ('.*')/, 700);
paste(q{hook h, [[doap_network(h.geom)]] WHERE id = 1}, qr/as in (\S+)\./, 700);
paste(q{doap_network([['SELECT source AS "From Node", target AS "To Node", geom FROM hook WHERE ''a'' = ''a'';']])},
	qr/pass ('.*')\./, 700);
paste(network('SELECT [[wkt]] FROM hook, ST_AsText(geom) wkt'), qr/query: (.*)\./, 700);
paste(network('SELECT [[source]], target, geom FROM (SELECT to_jsonb(source) AS source, target, geom FROM hook) e'), $selected, 700);
paste(network('SELECT [[source]], target::text, geom FROM (SELECT source + 0.5 AS source, target + 0.5 AS target, geom FROM hook) e'),
	$selected, 700);
paste(network(q{SELECT geom, [[cost]] FROM hook, make_interval(secs => ST_Length(geom)) cost}), $selected, 700);
paste(q{doap_network('SELECT source, CASE target WHEN 4 THEN ''0'' WHEN 3 THEN ''3'' ELSE ''2'' END AS target, geom FROM hook
					  UNION ALL SELECT 0, ''end'', ''POINT(400 0)''',
					 candidates => 'SELECT [[source]], ''0'' AS target FROM (VALUES (1)) t (source)')}, $selected, 700);

# Rows to leave out
paste(network('SELECT * FROM (TABLE hook UNION ALL SELECT 4, 1, NULL, NULL) e [[]]'), $where, 700);
paste(network('SELECT * FROM (TABLE hook UNION ALL SELECT 4, 1, 9, NULL) e [[]]'), $where, 700);
paste(network('SELECT *, 1 AS cost FROM (TABLE hook UNION ALL SELECT 4, 1, 9, NULL) e [[]]', ', 1'), $where, 3);
paste(network(q{SELECT * FROM (SELECT source::text, target, geom FROM hook UNION ALL SELECT '', 1, NULL) e [[]]}), $where, 700);

# Shapes
paste("(SELECT $loose AS geom) e, doap_path([[geom]])", qr/touch with (\S+),/, 700);
paste("(SELECT $loose AS geom) e, doap_path_diameter([[geom]])", qr/gaps with (.*), or use/, 1800);
paste(diameter("SELECT 1 AS source, 2 AS target, [[geom]] FROM (SELECT $loose AS geom) e"), qr/with (\S+)\./, 1000);
paste(q{lines('CIRCULARSTRING(0 0, 100 100, 200 0)'), doap_path_diameter([[geom]])}, qr/with (\S+)\./, 314);
paste(q{lines('POLYGON((0 0, 0 3, 4 0, 0 0))'), doap_path_diameter([[geom]])}, qr/outlines with (\S+),/, 12);
paste(network(q{SELECT [[geom]] FROM (SELECT geom FROM hook UNION ALL SELECT 'GEOMETRYCOLLECTION(POINT(9 9), LINESTRING(0 0, 0 300))') e}), qr/lines with (.*)\./, 700);
paste(diameter(q{SELECT [[geom]] FROM lines('LINESTRING(0 0, 0 3, 4 3, 4 0, 0 0)')}), $selected, 7);
paste(q{doap_path([['LINESTRING(0 0']])}, qr/like ('.*')/, 5);
paste(q{doap_path([[ARRAY[1, 2] ]])}, qr/as in (.*)\./, 5);

# Units and heights
paste(network('SELECT [[geom]] FROM north'), $selected, 700);
paste(network('SELECT [[geom, geog]] FROM north, geography(geom) geog'), qr/column (\w+)/, 700);
paste(network('SELECT [[way]] FROM north, ST_SetSRID(geom, 0) way'), $selected, 700);
paste(network('SELECT [[way]] FROM north, ST_Transform(geom, 3857) way'), $selected, 700);
paste(network('SELECT [[*]] FROM ends'), $selected, 700);
paste(network('SELECT [[way]] FROM north, ST_Transform(geom, CASE id WHEN 1 THEN 25833 ELSE 32633 END) way'), qr/Select (.*?\))/, 700);
paste(network('SELECT [[way]] FROM hook, ST_SetSRID(geom, 32633 * (id > 1)::int) way'), $selected, 700);
paste(network('SELECT [[way]] FROM (SELECT CASE id WHEN 2 THEN ST_Force3D(geom) ELSE geom END AS way FROM hook) e'), qr/Select (\S+),/, 700);
paste(diameter(q{SELECT [[geom]] FROM lines('LINESTRING(0 0 450, 0 300 -9999, 400 300 450)')}), $selected, 700);
paste(network('SELECT source, target, [[way]] FROM hook, ST_Force3D(geom, 100 * id) way'), $selected, 700);

# Components
my $gaps = q{FROM lines('LINESTRING(0 0, 0 300)', 'LINESTRING(0.4 300, 400.4 300)', 'LINESTRING(400.4 299.9, 400.4 0)')};
paste(diameter("SELECT geom $gaps", '[[]]'), $option, 1000, ', %s');
paste(diameter("SELECT geom $gaps", ', largest_component => true[[]]'), $option, 1000, ', %s');
paste(diameter(q{SELECT geom FROM lines('LINESTRING(0 0, 100 0)', 'LINESTRING(40 0, 40 200)')}, '[[]]'), $option, 260, ', %s');
paste(diameter(q{SELECT [[geom]] FROM lines('LINESTRING(0 0, 100 0)', 'LINESTRING(40 -50, 40 200)')}), qr/only (ST_Node.*)\./, 260);
paste(network('SELECT [[way]] FROM hook, ST_Force3D(geom, id) way'), $selected, 700);
paste(network('SELECT source, target, geom, [[cost]] FROM hook, float8(ST_Length(geom) * (1 - 2 * (id = 2)::int)) cost'),
	qr/too, or (.*?)\./, 700);
paste(diameter('SELECT i AS source, i + 1 AS target, 1 AS cost FROM generate_series(0, 30) i WHERE i <> 1', '[[]]'), $option, 29, ', %s');

# Plans
sub plan_of { return "(SELECT after AS diameter FROM doap_plan($_[0])) p"; }
my $ends = 'SELECT ST_Point(0, 0) AS geom, 1 AS weight UNION ALL SELECT ST_Point(400, 0), 1';
paste(plan_of(q{'hook'[[]]}), $option, 700, ', %s');
paste(plan_of(q{'hook', 400, objective => 'reach'[[]]}), $option, 1, ', %s');
paste(plan_of(q{'hook', 400, horizon => 900[[]]}), $option, 350, ', %s');
paste(plan_of("'hook', 400, origins => 'SELECT [[way]] FROM ($ends) p, ST_SetSRID(geom, 32633) way'"), $selected, 400);
paste(plan_of("'hook', 400, origins => 'SELECT * FROM ($ends UNION ALL SELECT NULL, 1) p [[]]'"), $where, 400);
paste(plan_of("'hook', 400, origins => 'SELECT * FROM ($ends UNION ALL SELECT ST_Point(0, 300), -9) p [[]]'"), $where, 400);
paste(plan_of("'hook', 400, origins => 'SELECT * FROM ($ends UNION ALL SELECT ST_Point(0, 300), NULL) p [[]]'"), $where, 400);
paste(plan_of(q{'hook', 400, origins => '[[SELECT id]] FROM (VALUES (1), (4)) t (id)'}), qr/: (SELECT.*),/, 400);
paste(plan_of(q{'hook', 400, avoid => 'SELECT [[wkt]] FROM ST_AsText(ST_Point(9, 9)) wkt'}), qr/query: (.*)\./, 700);
paste(plan_of(q{'SELECT i AS source, i + 1 AS target, ST_MakeLine(ST_Point(i, 0), ST_Point(i + 1, 0))
				FROM generate_series(0, 30) i WHERE i <> 1', 99, cost_per_length => 0[[]]}), $option, 14, ', %s');
sub investment { return "(SELECT after AS diameter FROM doap_invest($_[0], 400, 1, $_[1])) p"; }
my $in_utm = q{'SELECT ST_SetSRID(geom, 32633) FROM hook'};
$node->safe_psql('postgres', q{
	CREATE EXTENSION postgis_raster;
	CREATE TABLE flat AS SELECT ST_AddBand(ST_MakeEmptyRaster(9, 9, -99, 499, 99), '8BUI'::text, 5) AS rast});
paste(investment(q{'hook'}, q{crossings => '[[SELECT geom]] FROM hook WHERE id = 2'}), qr/in (SELECT.*),/, 700);
paste(investment($in_utm, q{terrain => 'SELECT [[rast]] FROM flat'}), $selected, 700);
paste(investment($in_utm, q{terrain => 'SELECT * FROM (SELECT ST_SetSRID(rast, 32633) AS rast FROM flat
										UNION ALL SELECT ST_MakeEmptyRaster(rast) FROM flat) t [[]]'}), $where, 700);
$node->append_conf('postgresql.conf', 'doap.max_memory = 20MB');
$node->restart;
paste(plan_of(q{'hook', 400, trips => 'SELECT 1 AS source, 4 AS target', [[spacing => 1e-6]]}), $option, 400);

# Each step of a long stair could cost half as much. One trip takes the first step only.
paste(q{(SELECT 2 * after AS diameter FROM doap_improve('SELECT i AS id, i AS source, i + 1 AS target, 1 AS cost, 0.5 AS new_cost,
		1 AS build_cost, ST_MakeLine(ST_Point(i, 0), ST_Point(i + 1, 0)) FROM generate_series(1, 1500) i', links => 1, objective => 'mean', origins => 'SELECT 1 AS vertex',
		destinations => 'SELECT 2 AS vertex', [[span => 400]])) p}, $option, 1);

# Any other hint with SQL in it is tried elsewhere, or needs more than pasting.
my $elsewhere = qr/^SET doap|^Make straight lines|ST_IsValidReason|^Add the SRID|with ST_Snap|^Correct or remove/;
my @untried;
find({ no_chdir => 1, wanted => sub {
	return unless /\.c$/;
	for my $literals (slurp_file($_) =~ /errhint\(\s*((?:"(?:[^"\\]|\\.)*"\s*)+)/g)
	{
		my $format = join('', $literals =~ /"((?:[^"\\]|\\.)*)"/g) =~ s/\\"/"/gr;
		my $pattern = join '.*', map { quotemeta } split /%(?:\d\$)?[.\d]*l*[sdg]/, $format, -1;

		push @untried, $format
		  if $format =~ /ST_|=>|::|WHERE| AS |doap_\w+\(/ && $format !~ $elsewhere && !grep { /\A$pattern\z/ } @hints;
	}
} }, 'src');
is_deeply(\@untried, [], 'every hint with SQL in it was pasted') or diag join "\n", @untried;
done_testing();
