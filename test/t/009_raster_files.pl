# A terrain may be kept in files, outside the database.
use strict;
use warnings;
use Cwd qw(abs_path);
use Doap;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main', "postgis.enable_outdb_rasters = on\npostgis.gdal_enabled_drivers = 'AAIGrid'\n");

# Pixels of 20 m that rise by 3 m each to the east are a slope of 15%.
my $file = abs_path($node->basedir) . '/ramp.asc';
append_to_file($file, "ncols 10\nnrows 10\nxllcorner 499950\nyllcorner 4999950\ncellsize 20\n"
	  . (join(' ', map { 3 * $_ } 0 .. 9) . "\n") x 10);
$node->safe_psql('postgres', qq{
	CREATE EXTENSION postgis_raster;
	CREATE TABLE ramp AS SELECT 7 AS rid,
		ST_AddBand(ST_MakeEmptyRaster(10, 10, 499950, 5000150, 20, -20, 0, 0, 32632), '$file', NULL::int[]) AS rast;
	CREATE TABLE hook AS SELECT ST_SetSRID(ST_Translate(geom, 500000, 5000000), 32632) AS geom
	FROM ST_DumpSegments('LINESTRING(0 0, 0 100, 100 100, 100 0)')});

sub slope
{
	my ($terrain, $setting) = @_;
	my (undef, $answer, $said) = $node->psql('postgres', ($setting // '')
		  . "SELECT length, round(slope::numeric, 6) FROM doap_invest('hook', 100, 1, terrain => '$terrain')");

	return "$answer$said";
}

is($node->safe_psql('postgres', 'SELECT (ST_BandMetaData(rast)).isoutdb FROM ramp'), 't', 'the raster is a file');
is(slope('ramp'), '100|0.150000', 'its heights are read');
is(slope('SELECT ST_Tile(rast, 3, 4) FROM ramp'), '100|0.150000', 'and so are those of its tiles');

# PostGIS 3.5.2 goes on reading files when a session has turned that off, and 3.3 does not.
my $off = 'SET postgis.enable_outdb_rasters = off;';
my $refusal = qr/ERROR:  row 1 of terrain \(rid 7\) is kept in a file that cannot be read.*HINT:/s;
my ($is_refused) = $node->psql('postgres', "$off SELECT ST_Value(rast, 2, 2) FROM ramp");
like(slope('ramp', $off), $is_refused ? $refusal : qr/\A100\|0.150000\z/, 'a file is read only if ST_Value may read it');

unlink $file;
like(slope('ramp'), $refusal, 'a missing file is an error');
done_testing();
