# What users build on doap comes through pg_dump and pg_restore, whose search_path is empty.
use strict;
use warnings;
use Doap;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_node('main');
$node->safe_psql('postgres', 'CREATE DATABASE original; CREATE DATABASE restored');
$node->safe_psql('original', q{
	CREATE SCHEMA gis;
	CREATE SCHEMA tools;
	CREATE EXTENSION postgis SCHEMA gis;
	CREATE EXTENSION doap SCHEMA tools;
	SET search_path = public, gis, tools;

	CREATE TABLE trail (
		k int,
		geom geometry,
		wkt text,
		stored doap_result,
		best doap_result GENERATED ALWAYS AS (doap_path(geom)) STORED,
		from_text float8 GENERATED ALWAYS AS ((doap_path(wkt)).diameter) STORED,
		on_earth bigint GENERATED ALWAYS AS ((doap_path(ST_SetSRID(geom, 4269)::geography)).v) STORED);
	INSERT INTO trail SELECT k, line, ST_AsText(line), doap_path(line)
	FROM generate_series(1, 3) k, ST_Scale('SRID=3857;LINESTRING(0 0, 0 3, 4 3, 4 0)', k, k) line;
	CREATE INDEX trail_diameter ON trail (((doap_path(geom)).diameter));

	CREATE TABLE edge AS SELECT k, path[1] AS source, path[1] + 1 AS target, s.geom FROM trail, ST_DumpSegments(geom) s;
	CREATE MATERIALIZED VIEW by_group AS SELECT k, doap_agg(source, target, geom) AS best FROM edge GROUP BY k;
	CREATE MATERIALIZED VIEW plan AS SELECT * FROM doap_network_report('SELECT * FROM public.edge WHERE k = 2');
	CREATE VIEW live AS SELECT * FROM doap_tree('SELECT * FROM public.edge WHERE k = 3', max_length => 99)});

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$node->command_ok([ 'pg_dump', '-Fc', '-f', $dump, 'original' ], 'dump');
$node->command_ok([ 'pg_restore', '--exit-on-error', '-d', 'restored', $dump ], 'restore');

is($node->safe_psql('restored', 'SELECT stored, best, from_text, on_earth FROM trail WHERE k = 2'),
	'(1,4,14)|(1,4,14)|14|4', 'stored and generated columns');
is($node->safe_psql('restored', 'SELECT best FROM by_group WHERE k = 3'), '(1,4,21)', 'a materialized aggregate');
is($node->safe_psql('restored', 'SELECT diameter, gis.ST_AsText(geom) FROM plan'),
	'14|LINESTRING(0 0,8 0)', 'a materialized report');
is($node->safe_psql('restored', 'TABLE live'), '1|4|21', 'a view');

my $query = 'SELECT k FROM trail WHERE (tools.doap_path(geom)).diameter = 14';
like($node->safe_psql('restored', "SET enable_seqscan = off; EXPLAIN $query; $query"),
	qr/trail_diameter.*\n2\z/s, 'an expression index');
done_testing();
