# Edge queries run on a read-only standby.
use strict;
use warnings;
use Doap;
use Test::More;

my $primary = start_node('primary', '', allows_streaming => 1);
$primary->safe_psql('postgres', q{
	CREATE TABLE hook AS SELECT path[1] AS source, path[1] + 1 AS target, geom
	FROM ST_DumpSegments('SRID=3857;LINESTRING(0 0, 0 3, 4 3, 4 0)')});
$primary->backup('base');

my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;

is($standby->safe_psql('postgres', q{SELECT pg_is_in_recovery(), doap_tree('hook'), doap_network('SELECT geom FROM hook')}),
	't|(1,4,7)|(1,3,7)', 'edge searches');
is($standby->safe_psql('postgres', q{
		SELECT ST_AsText(geom) FROM doap_network_report('hook', candidates => 'SELECT 1 AS source, 3 AS target')}),
	'LINESTRING(0 0,4 3)', 'a report with candidates');
done_testing();
