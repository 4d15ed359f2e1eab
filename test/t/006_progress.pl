# A long search tells of its bounds, unless it is asked not to.
use strict;
use warnings;
use Doap;
use Test::More;

my $node = start_node('main');
$node->safe_psql('postgres', q{
	SELECT setseed(0.75);
	CREATE TABLE grid AS SELECT ST_MakeLine(ST_Point(i, j), ST_Point(i + d, j + 1 - d)) AS geom, 1 + random() AS cost
	FROM generate_series(1, 250) i, generate_series(1, 250) j, generate_series(0, 1) d});

my $query = q{SELECT diameter FROM doap_network('grid', cost_per_length => 0)};
my (undef, $optimum, $notices) = $node->psql('postgres', "SET doap.progress_interval = 1; $query");
my @bounds = map { [ /between (\S+) and (\S+)/ ] } grep { /NOTICE/ } split /\n/, $notices;

ok((grep { $_->[0] > 0 && $_->[1] < 9**9**9 } @bounds), 'there are notices with both bounds');
ok(!(grep { $_->[0] > $optimum * (1 + 1e-8) || $_->[1] < $optimum * (1 - 1e-8) } @bounds), 'all hold the optimum');

(undef, undef, $notices) = $node->psql('postgres', "SET doap.progress_interval = 0; $query");
is($notices, '', 'zero turns them off');
(undef, undef, $notices) = $node->psql('postgres', q{SET doap.progress_interval = 1;
	SELECT FROM doap_plan('grid', 1.5, objective => 'mean', horizon => 12)});
my @shares = $notices =~ /still bounding links: (\d+)% done/g;
ok(@shares > 1 && $shares[0] < $shares[-1] && $shares[-1] <= 100, 'a plan tells of the share done');
is_deeply(\@shares, [ sort { $a <=> $b } @shares ], 'which never falls');
is(scalar(() = $notices =~ /HINT/g), 1, 'the hint comes once');
my @tried = $notices =~ /Links tried so far: (\d+)/g;
ok(@tried > 1 && $tried[0] < $tried[-1], 'the count of links moves on');

(undef, undef, $notices) = $node->psql('postgres', q{SET doap.progress_interval = 1;
	SELECT FROM doap_plan('grid', 1.5, links => 4, objective => 'mean', nearest => true,
		destinations => 'SELECT ST_Point(9, 9)')});
is_deeply([ $notices =~ /still choosing links: (\d+)% done/g ], [ 25, 50, 75 ], 'a set tells how much of it is chosen');
like($notices, qr/still exchanging links: \d+% done/, 'and of its exchanges');

# Every link of a large grid, with a wide horizon, would take hours.
(undef, undef, $notices) = $node->psql('postgres', q{SET statement_timeout = '10s';
	SELECT FROM doap_plan('grid', 30, objective => 'reach', horizon => 60, cost_per_length => 0.1)});
like($notices, qr/may take about \d+ (minutes|hours)\nHINT: .*quicker.*timeout/s, 'a long question says so early');
done_testing();
