# The set-up in docs/scaling.md, on two shards: the work goes to them, and the answers stay the same.
use strict;
use warnings;
use Doap;
use Test::More;

my $coordinator = start_node('coordinator');
my @shards = map { start_node("shard$_", "listen_addresses = '127.0.0.1'") } 1, 2;
my $user = $coordinator->safe_psql('postgres', 'SELECT current_user');

run_page('docs/scaling.md', sub {
	my ($sql) = @_;

	if ($$sql =~ /\A-- On each shard/)
	{
		$shards[0]->safe_psql('postgres', $$sql);
		return ($shards[1], 'postgres');
	}
	$$sql =~ s/host 'shard(\d)', port '5432', dbname 'gis'/
		"host '127.0.0.1', port '" . $shards[$1 - 1]->port . "', dbname 'postgres'"/ge;
	$$sql =~ s/user 'planner', password 'secret'/user '$user'/g;
	return ($coordinator, 'postgres');
});

$coordinator->safe_psql('postgres', q{
	SELECT setseed(0.5);
	CREATE TABLE local_streams AS
	WITH point AS MATERIALIZED (
		SELECT basin, i, ST_Point(i + 9 * random(), 9 * random()) AS p, i - 1 - (i > 3 AND random() < 0.2)::int * 2 AS parent
		FROM generate_series(1, 200) basin, generate_series(1, 30) i)
	SELECT a.basin, b.i::bigint AS source, a.i::bigint AS target, ST_MakeLine(b.p, ST_MakeLine(ST_Point(random(), 0), a.p)) AS geom
	FROM point a JOIN point b ON (b.basin, b.i) = (a.basin, a.parent);
	INSERT INTO streams SELECT * FROM local_streams;
	ANALYZE streams, local_streams});

my %queries = (
	'a filter' => [ qr/WHERE .*doap_path\(/,
		'SELECT basin, target FROM %s WHERE doap_diameter(doap_path(geom)) < 15 ORDER BY 1, 2' ],
	'a decision' => [ qr/WHERE .*doap_path_decide\(/,
		'SELECT basin, target FROM %s WHERE doap_diameter(doap_path_decide(geom, 15)) IS NOT NULL ORDER BY 1, 2' ],
	'an aggregate of a line function' => [ qr/max\(public\.doap_diameter\(public\.doap_path\(/,
		'SELECT basin, max(doap_diameter(doap_path(geom))) FROM %s GROUP BY basin ORDER BY 1' ],
	'doap_agg' => [ qr/doap_agg\(.*GROUP BY/,
		'SELECT basin, doap_agg(source, target, geom) FROM %s GROUP BY basin ORDER BY 1' ]);

for my $name (sort keys %queries)
{
	my ($remote, $query) = @{ $queries{$name} };
	my $sharded = sprintf($query, 'streams');
	my $settings = 'SET enable_partitionwise_aggregate = on';
	my $plan = $coordinator->safe_psql('postgres', "$settings; EXPLAIN (VERBOSE, COSTS OFF) $sharded");
	my $local = $coordinator->safe_psql('postgres', sprintf($query, 'local_streams'));

	is(scalar(grep { /Remote SQL: .*$remote/ } split /\n/, $plan), 2, "$name runs on both shards") or diag $plan;
	ok(length $local > 100 && $coordinator->safe_psql('postgres', "$settings; $sharded") eq $local,
		"$name gives the local answer");
}

unlike($coordinator->safe_psql('postgres', 'EXPLAIN VERBOSE SELECT basin FROM streams WHERE (doap_path(geom)).diameter < 5'),
	qr/Remote SQL: .*doap_path/, 'taking a field is not pushed down, as the docs say');
done_testing();
