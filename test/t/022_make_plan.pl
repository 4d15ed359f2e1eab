# The program behind make plan, on a town small enough to solve by hand, and its page in a browser.
use strict;
use warnings;
use Doap;
use JSON::PP;
use PostgreSQL::Test::Utils;
use Test::More;

my @python = qw(/usr/bin/python3 -B -X utf8);
plan skip_all => 'needs python3-gdal, python3-psycopg2, python3-pyosmium, python3-selenium, gdal-bin, libjs-leaflet and chromium-driver'
  unless -x '/usr/bin/chromedriver' && -x '/usr/bin/ogr2ogr' && -d '/usr/share/javascript/leaflet'
  && system(@python, '-c', 'import osgeo, osmium, psycopg2, selenium') == 0;

my $node = start_node('main');
my $folder = PostgreSQL::Test::Utils::tempdir();
my $markup = '</script><img src=x onerror=alert(1)> {{sql}} "Ü\\';

sub file
{
	my ($name, $text) = @_;

	unlink "$folder/$name";
	append_to_file("$folder/$name", $text);
	return "$folder/$name";
}

# Metres east and north of 3°E on the equator, where UTM's scale is 0.9996, as longitude and latitude.
sub degrees { map { sprintf '%.7f', $_ } 3 + $_[0] / 0.9996 / 111319.49, $_[1] / 0.9996 / 110574.28 }

# Two streets of 1000 m run north, 100 m apart, and meet only at the top. The school is at the foot of the
# western one. Three homes stand by the eastern one at 100, 200 and 690 m: 2000, 1900 and 1410 m from school.
# A link between the feet brings that to 200, 300 and 790 m. A pond fills the gap from 50 m up.
sub town
{
	my %with = (school => 1, homes => 1, @_);
	my ($nodes, $ways, %ids) = ('', '');
	my $count = 0;
	my $tags = sub {
		my %tags = @_;
		join '', map { qq{<tag k="$_" v="} . ($tags{$_} =~ s/</&lt;/gr =~ s/"/&quot;/gr) . '"/>' } sort keys %tags;
	};
	my $point = sub {
		my ($x, $y, @tags) = @_;
		return $ids{"$x $y"} if $ids{"$x $y"};
		$nodes .= sprintf qq{<node id="%d" lon="%s" lat="%s">%s</node>\n}, ++$count, degrees($x, $y), $tags->(@tags);
		return $ids{"$x $y"} = $count;
	};
	my $way = sub {
		my ($points, @tags) = @_;
		my $refs = join '', map { '<nd ref="' . $point->(split ' ') . '"/>' } split /,/, $points;
		$ways .= '<way id="' . ++$count . qq{">$refs} . $tags->(@tags) . "</way>\n";
	};
	my $box = sub {
		my ($w, $s, $e, $n, @tags) = @_;
		$way->("$w $s,$e $s,$e $n,$w $n,$w $s", @tags);
	};

	$way->('0 0,0 1000,100 1000', highway => 'residential', name => $markup);
	$way->('100 1000,100 0', highway => 'footway', name => 'East Lane', bridge => $with{bridge} // 'no');
	$way->('0 0,100 0', highway => 'service', access => 'private');
	$way->('125 90,125 110', highway => 'footway');    # an island, nearer to a home than its street is
	$way->('-3000 0,-3000 3000,0 1000', highway => 'path');
	$way->('50 -500,50 500', @{ $with{between} }) if $with{between};
	$box->(-4000, -900, 900, 4000, natural => 'coastline') if $with{coast};
	if ($with{cut_lake})
	{
		$way->('40 40,40 -50,60 -50,60 40');
		$ways .= qq{<relation id="1"><member type="way" ref="$count" role="outer"/><member type="way" ref="999" role="outer"/>}
		  . $tags->(type => 'multipolygon', natural => 'water') . "</relation>\n";
	}
	$box->(20, 50, 80, 990, natural => 'water');
	$box->(112, $_ - 5, 122, $_ + 5, building => 'house') for $with{homes} ? (100, 200, 690) : ();
	$box->(112, 300, 122, 310, building => 'garage');
	$point->(-10, 0, amenity => 'school', name => $markup) if $with{school};
	$point->(-10, 900, amenity => 'pharmacy') if $with{pharmacy};
	$ways = join '', sort { ($a =~ /^<relation/) <=> ($b =~ /^<relation/) } split /^/, $ways;
	return file('town.osm', qq{<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n$nodes$ways</osm>\n});
}

# Run the program in a new database. Returns all that it printed, and leaves its status in $status.
my $status;
sub make_plan
{
	my ($data, %variables) = @_;
	my $output;

	$node->safe_psql('template1', 'DROP DATABASE IF EXISTS plan; CREATE DATABASE plan TEMPLATE postgres');
	local %ENV = (%ENV, PGHOST => $node->host, PGPORT => $node->port, PGDATABASE => 'plan',
		DOAP_DATA => $data, OUT => "$folder/out", %variables);
	IPC::Run::run([ @python, '-m', 'planner' ], '>&', \$output);
	$status = $? >> 8;
	return $output;
}

sub layer
{
	my ($rows) = run_command([ qw(ogr2ogr -f CSV /vsistdout/ -lco STRING_QUOTING=IF_NEEDED), "$folder/out.gpkg", '-sql', $_[0] ]);

	return $rows =~ s/\A.*\n//r =~ s/\.0\b//gr =~ s/\s+/ /gr;
}

sub browse
{
	my ($output, $errors) = run_command([ @python, 't/browse.py', "$folder/out.html", $_[0] ]);

	return JSON::PP->new->decode($output || die $errors);
}

# The third home is 790 m away only by the link between the feet.
my $best = qr/1\. A 100 m link brings 3 more homes within 800 m of a school/;
my $output = make_plan(town(), SPACING => 0);
like($output, $best, 'the defaults find the link');
like($output, qr/Left out: 1 piece of the network cut off from the rest, 20 m/, 'the island is left out, aloud');
is(layer('SELECT round(before), round(after) FROM effect ORDER BY after'), '2000,200 1900,300 1410,790', 'layer effect');
is(layer("SELECT round(length), gain FROM $_"), '100,3', "layer $_") for qw(links tradeoff);

# The user carries on as the program says.
my ($layers) = $output =~ /ogr2ogr -f PostgreSQL PG:dbname=NAME \S+ (.*)/;
$node->safe_psql('template1', 'CREATE DATABASE own TEMPLATE postgres');
command_ok([ qw(ogr2ogr -f PostgreSQL), 'PG:' . $node->connstr('own'), "$folder/out.gpkg", split ' ', $layers ], 'the tables load');
is($node->safe_psql('own', join("\n", $output =~ /^(CREATE TABLE.*?;)$/msg) . 'SELECT round(length), gain FROM links'),
	'100|3', 'and the printed SQL runs on them');

for my $width (1200, 375)
{
	my $seen = browse($width);
	my ($before, $after) = @$seen{qw(before after)};
	my $metres = sub { $_[0]{scale} =~ /([\d.]+) (k?)m/ && $1 * ($2 ? 1000 : 1) };

	is_deeply($seen->{console}, [], "$width pixels wide: nothing on the console");
	is_deeply($seen->{requests}, [], 'no request');
	like($after->{chosen}[0], qr/^1A 100 m link brings 3 more homes/, 'the keyboard chooses a link');
	cmp_ok($metres->($after), '<', $metres->($before), 'the map zooms in');
	ok($before->{gainer_pixels} == 0 && $after->{gainer_pixels} > 0, 'and marks who gains');
	cmp_ok($after->{width}, '<=', $width, 'the page fits');
	utf8::encode(my $chosen = $after->{chosen}[0]);
	ok(index($chosen, $markup) > 0 && $after->{images} == 0, "a street's name stays text");
	like($after->{credit}, qr/OpenStreetMap contributors/, 'OpenStreetMap is credited');
	like("@{ $after->{legend} }", qr/up to 800 m.*school.*water/, 'the legend');
	like("@{ $after->{notes} }", qr/keep clear of buildings and water/, 'the assumptions');
	is($after->{dots}, 1, 'the chart');
}

like(make_plan(town()), qr/1\. A 1\d\d m link brings 3 more homes/, 'ends along edges');
like(make_plan(town(), OBJECTIVE => 'mean', SPACING => 0), qr/1\. A 100 m link saves 3 homes an average of 1,340 m/,
	'mean: (1800 + 1600 + 620) / 3');
like(make_plan(town(), OBJECTIVE => 'longest', SPACING => 0), qr/1\. A 100 m link .* by 1,210 m, to 790 m/, 'longest');
like(make_plan(town(), HORIZON => 250, SPACING => 0), qr/1\. A 100 m link brings 1 more home within 250 m/, 'HORIZON');
like(make_plan(town(), LENGTH => 90, OBJECTIVE => 'reach', SPACING => 0), qr/None does/, 'LENGTH');
is_deeply(browse(1200)->{console}, [], 'a page with no links works');
like(make_plan(town(school => 0, pharmacy => 1), SPACING => 0), qr/no schools, so trips end at the nearest pharmacy/, 'no schools');
like(make_plan(town(pharmacy => 1), TO => 'amenity=pharmacy'), qr/nearest place tagged amenity=pharmacy/, 'TO');
like(make_plan(town(school => 0, homes => 0)), qr/no buildings.*no schools.*1\. A .* average trip between junctions/s, 'streets alone');

for my $case ([ water => waterway => 'river' ], [ railway => railway => 'rail' ], [ motorway => highway => 'motorway' ])
{
	my ($kind, @tags) = @$case;

	like(make_plan(town(between => \@tags), SPACING => 0), qr/None does/, "$kind is a barrier");
	like(make_plan(town(between => \@tags), SPACING => 0, CROSS => $kind), $best, 'that may be crossed');
}
like(make_plan(town(between => [ waterway => 'stream', tunnel => 'culvert' ]), SPACING => 0), $best, 'a culvert is none');

like(make_plan(town(coast => 1), SPACING => 0), $best, 'an island is not water');
like(make_plan(town(cut_lake => 1), SPACING => 0), qr/Only part of the outline of 1 barrier.*None does/s, 'half a lake is in the way');
like(make_plan(file('map', slurp_file(town()) =~ s/(id|ref)="/$1="-/gr), SPACING => 0), $best, 'an edited file, under any name');
like(make_plan(town(bridge => 'yes'), WHERE => $_), qr/keep clear of .*existing bridges/, "bridges, with WHERE=$_")
  for '', 'highway IS NOT NULL';

# Separate files. The homes are as a German spreadsheet saves them.
my $homes = "Haushalte\r\n\r\nName;Lat;Lon;Leute\r\n" . join '',
  map { sprintf "H\xe4user;%s;%s;%s\r\n", (map { tr/./,/r } reverse degrees(110, $_->[0])), $_->[1] } [ 100, 4 ], [ 900, 7 ], [ 200, '1,5' ];
my $streets = file("it's \$streets.csv", qq{wkt\n"SRID=32631;LINESTRING(500000 0,500000 1000,500100 1000,500100 0)"\n});
my $school = file('school.geojson', sprintf '{"type": "Point", "coordinates": [%s, %s]}', degrees(0, 0));
my @files = ($streets, ORIGINS => file('homes.csv', $homes), WEIGHT => 'leute', DESTINATIONS => $school, SPACING => 0);
like(make_plan(@files), qr/1\. A 100 m link brings 5\.5 more people within 800 m/, 'files for origins and destinations');
like(make_plan(@files, BARRIERS => file('wall.csv', qq{wkt\n"LINESTRING(500050 -9,500050 9)"\n})), qr/None does/, 'BARRIERS');
like(make_plan(@files, PROPOSALS => file('drawn.csv', qq{id,name,wkt\na,,"LINESTRING(500000 990,500100 990)"\n}
			  . qq{b,Arch,"LINESTRING(500000 0,500050 -120,500100 0)"\n})),
	qr/1\. A 260 m link brings 5\.5 more people.*Arch\n +2\. A 100 m link brings no more people.*Proposal a/, 'PROPOSALS');
is(browse(1200)->{after}{credit}, '', 'other data is not credited to OpenStreetMap');

# At 60 degrees north, this projection doubles lengths to the east.
like(make_plan(file('wide.csv', qq{wkt\n"SRID=4087;LINESTRING(0 6679000,0 6680000,200 6680000,200 6679000)"\n}), SPACING => 0),
	qr/1\. A 100 m link/, 'lengths are true ones');
like(make_plan(file('bent.csv', qq{wkt\n"LINESTRING(0 0,500 0.01,1000 0)"\n})), qr/None does/, 'a trifle is no gain');
like(make_plan(@files, DESTINATIONS => file('two.csv', qq{wkt\n"SRID=32631;MULTIPOINT(500000 0,500000 990)"\n})),
	qr/2 destinations/, 'each point of a multipoint is a destination');
command_ok([ @python, '-c', 'import shutil, sys; shutil.make_archive(sys.argv[1], "zip", sys.argv[1])', do {
	mkdir "$folder/layers";
	file("layers/$_.geojson", slurp_file($school)) for qw(clinics schools);
	"$folder/layers";
} ], 'two layers are zipped');
like(make_plan(@files, DESTINATIONS => "$folder/layers.zip:schools"), qr/1\. A 100 m link brings 5\.5/, 'the second is found');

# A refusal leaves the earlier outputs as they were.
my $earlier = slurp_file("$folder/out.html") . slurp_file("$folder/out.gpkg");
sub refused
{
	my ($message, @arguments) = @_;
	my $output = make_plan(@arguments);

	ok($status == 1 && $output =~ /^doap: .*\Q$message/m && $output !~ /Traceback/, "refused: $message") or diag $output;
}
refused('cannot read cut.osm', file('cut.osm', substr slurp_file(town()), 0, -60));
refused('cannot read junk.pbf', file('junk.pbf', 'not a map'));
refused('is empty', file('empty.osm', ''));
refused('Unpack it first', file('town.osm.gz', 'packed'));
refused('deleted in an editor', file('edited.osm', slurp_file(town()) =~ s/<way /<way action="delete" /r));
refused('holds all sorts of things', $streets, BARRIERS => town());
refused('has several layers: clinics and schools', $streets, DESTINATIONS => "$folder/layers.zip");
refused('has no parks', town(), TO => 'park');
refused('Choose from building', town(), CROSS => 'lava');
refused('LENGTH=200m must be', town(), LENGTH => '200m');
refused('HORIZON goes with', town(), OBJECTIVE => 'longest', HORIZON => 5);
refused('cannot write', town(), OUT => "$folder/nowhere/out");
refused('would be overwritten', "$folder/out.gpkg");
refused('has several layers', $streets, ORIGINS => "$folder/out.gpkg", OUT => "$folder/other");
refused('has no column people', @files, WEIGHT => 'people');
refused($_->[0], $streets, ORIGINS => file('bad.csv', $_->[1]))
  for [ 'line 3: lat is "north"', "lon,lat\n3,0\n3,north\n" ], [ 'not swapped', "lon,lat\n0,3\n" ],
  [ 'which is negative', "lon,lat,weight\n3,0,-1\n" ], [ 'thousands separator', "lon;lat;weight\n3;0;1.200\n" ],
  [ 'line 2 has a quote that is not closed', qq{lon,lat,name\n3,0,"Big\n3,0,Small\n} ], [ 'a stray row', "lon,lat\n3,0\n-87,0\n" ],
  [ 'no columns lon and lat', "a,b\n3,0\n" ], [ 'geometry that cannot be read', "wkt\nPOINT(3)\n" ];
ok($earlier eq slurp_file("$folder/out.html") . slurp_file("$folder/out.gpkg") && !glob("$folder/.doap-* $folder/other.*"),
	'nothing was written');
done_testing();
