# The SQL in the README and the docs runs, and prints what they show.
use strict;
use warnings;
use Doap;
use File::Find;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');

# A school south of the lake, and houses north of it: west, south, east and north in thousandths of a degree, and a tag.
my @areas = ([ 5, 4.5, 11, 7.5, natural => 'water' ], [ 9.1, 3.1, 9.3, 3.3, amenity => 'school' ],
	map { [ $_ + 0.3, 10.1, $_ + 0.5, 10.2, building => 'house' ] } 4 .. 11);

sub corners
{
	my ($west, $south, $east, $north) = @{ $_[0] };

	return map { [ 7.41 + $_->[0] / 1000, 43.73 + $_->[1] / 1000 ] } [ $west, $south ], [ $east, $south ], [ $east, $north ], [ $west, $north ];
}

# A street grid around the lake, and those areas, as OpenStreetMap XML.
sub town_as_osm
{
	my $xml = qq{<?xml version="1.0"?>\n<osm version="0.6">\n};
	my $dry = sub { $_[0] < 4 || $_[1] < 5 || $_[1] > 7 };
	my $ways = 0;

	for my $i (0 .. 12)
	{
		$xml .= sprintf qq{<node id="%d" lon="%.5f" lat="%.5f"/>\n}, 1 + 13 * $i + $_, 7.41 + $i / 1000, 43.73 + $_ / 1000
		  for grep { $dry->($i, $_) } 0 .. 12;
	}
	my $id = 1000;
	$xml .= sprintf qq{<node id="%d" lon="%.5f" lat="%.5f"/>\n}, $id++, @$_ for map { corners($_) } @areas;
	for my $line (0, 2, 3, 4, 8, 10, 12)
	{
		my @along = map { [ $_, $line ] } 0 .. 12;
		my @across = $line < 4 ? [ map { [ $line, $_ ] } 0 .. 12 ]
		  : ([ map { [ $line, $_ ] } 0 .. 4 ], [ map { [ $line, $_ ] } 8 .. 12 ]);

		for my $way (\@along, @across)
		{
			$xml .= '<way id="' . ++$ways . '">' . join('', map { '<nd ref="' . (1 + 13 * $_->[0] + $_->[1]) . '"/>' } @$way)
			  . '<tag k="highway" v="residential"/>' . ($line == 2 ? '<tag k="oneway" v="yes"/>' : '') . "</way>\n";
		}
	}
	for my $i (0 .. $#areas)
	{
		$xml .= '<way id="' . ++$ways . '">' . join('', map { '<nd ref="' . (1000 + 4 * $i + $_) . '"/>' } 0 .. 3, 0)
		  . qq{<tag k="$areas[$i][4]" v="$areas[$i][5]"/></way>\n};
	}
	return "$xml</osm>\n";
}

# The tutorial starts from what its osm2pgrouting and ogr2ogr commands leave.
sub load_town
{
	my ($database) = @_;
	my $file = PostgreSQL::Test::Utils::tempdir() . '/town.osm';
	my ($configuration) = slurp_file('docs/tutorial.md') =~ /--conf (\S+)/;

	append_to_file($file, town_as_osm());
	$node->safe_psql($database, 'CREATE EXTENSION pgrouting CASCADE');
	command_ok([ 'osm2pgrouting', '--file', $file, '--conf', $configuration, '--dbname', $database, '--host', $node->host,
			'--port', $node->port, '--username', $node->safe_psql('postgres', 'SELECT current_user') ],
		'osm2pgrouting loads the town');

	if (-x '/usr/bin/ogr2ogr')
	{
		my ($arguments) = slurp_file('docs/tutorial.md') =~ /^ogr2ogr .* town\.osm (.*)/m;

		command_ok([ qw(ogr2ogr -f PostgreSQL), 'PG:' . $node->connstr($database), $file, split ' ', $arguments ], 'ogr2ogr loads its areas');
		return;
	}
	note 'there is no ogr2ogr, so the areas are inserted directly';
	$node->safe_psql($database, 'CREATE TABLE areas (building text, amenity text, "natural" text, geom geometry);' . join '',
		map { sprintf q{INSERT INTO areas ("%s", geom) VALUES ('%s', ST_MakeEnvelope(%f, %f, %f, %f, 4326));},
			  @$_[ 4, 5 ], map { @$_ } (corners($_))[ 0, 2 ] } @areas);
}

my $blocks = 0;
for my $page ('README.md', grep { $_ ne 'docs/scaling.md' } glob 'docs/*.md')
{
	my $database = lc($page =~ s/\W/_/gr);
	my $text = slurp_file($page);

	next unless $text =~ /^```sql/m;
	$node->safe_psql('postgres', "CREATE DATABASE $database" . ($text =~ /^CREATE EXTENSION doap/m ? '' : ' TEMPLATE postgres'));
	load_town($database) if $page eq 'docs/tutorial.md';
	$blocks += run_page($page, sub { ($node, $database) });
}
cmp_ok($blocks, '>', 15, 'the pages have SQL');
is($node->safe_psql('docs_tutorial_md', 'SELECT count(*) > 0 AND bool_and(diameter < diameter_before) FROM shortcuts WHERE seq > 0'),
	't', "the tutorial's shortcuts gain");
is($node->safe_psql('docs_tutorial_md', 'SELECT abs(sum(gain) - (SELECT sum(before - after) FROM effect)) < 1e-6 AND min(gain) > 0 FROM plan'),
	't', "the tutorial's links save what their homes gain");

# Again, with the column names of whichever of osm2pgrouting 2 and 3 is not installed.
my %renamed = $node->safe_psql('docs_tutorial_md', "SELECT 1 FROM pg_attribute WHERE attrelid = 'ways'::regclass AND attname = 'gid'")
  ? (gid => 'id', the_geom => 'geom') : (id => 'gid', geom => 'the_geom');
$node->safe_psql('postgres', 'CREATE DATABASE other_names TEMPLATE postgres');
load_town('other_names');
$node->safe_psql('other_names', join '', 'DROP TABLE ways_vertices_pgr CASCADE;',
	map { "ALTER TABLE ways RENAME $_ TO $renamed{$_};" } keys %renamed);
run_page('docs/tutorial.md', sub { ($node, 'other_names') });
my $outcome = 'SELECT seq, round(diameter), (SELECT round(sum(gain)) FROM plan) FROM shortcuts ORDER BY seq';
is($node->safe_psql('other_names', $outcome), $node->safe_psql('docs_tutorial_md', $outcome),
	'the tutorial gives the same with osm2pgrouting 2 and 3');

# Each message in the source has its entry, with a word in capitals for each thing that varies.
my @headings = slurp_file('docs/troubleshooting.md') =~ /^### `(.*)`$/mg;
my %messages;
find({ no_chdir => 1, wanted => sub {
	return unless /\.c$/;
	$messages{ join '', /"((?:[^"\\]|\\.)*)"/g } = 1 for slurp_file($_) =~ /errmsg(?:_plural)?\(\s*((?:"(?:[^"\\]|\\.)*"\s*)+)/g;
} }, 'src');
my @missing = grep {
	my $pattern = join '[A-Z]+', map { quotemeta s{%%}{%}gr =~ s/\\"/"/gr } split /%[.\d]*l*[sdfgu]/, $_, -1;

	!grep { /\A$pattern\z/ } @headings;
} sort keys %messages;
is_deeply(\@missing, [], 'every message is in the troubleshooting page') or diag join "\n", @missing;
is(scalar @headings, scalar keys %messages, 'and nothing else is');
done_testing();
