# Helpers for the tests that need servers of their own.
package Doap;

use strict;
use warnings;
use Exporter 'import';
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT = qw(start_node run_page);

# A running server with doap in the database postgres.
sub start_node
{
	my ($name, $settings, @init) = @_;
	my $node = PostgreSQL::Test::Cluster->new($name);

	$node->init(@init);
	$node->append_conf('postgresql.conf', "log_statement = none\n" . ($settings // ''));
	$node->start;
	$node->safe_psql('postgres', 'CREATE EXTENSION doap CASCADE');
	return $node;
}

sub squeezed
{
	my ($text) = @_;

	$text =~ s/[ \t]+$//mg;
	$text =~ s/^\(\d+ rows?\)$//mg;
	$text =~ s/\n+/\n/g;
	return $text =~ s/\A\n|\n\z//gr;
}

# Run each sql block of a page. A text block right after it is what psql must print.
# $route may rewrite a block, and returns the node and database to run it in.
sub run_page
{
	my ($page, $route) = @_;
	my $text = slurp_file($page);
	my $count = 0;

	while ($text =~ /^```sql\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/msg)
	{
		my ($sql, $expected) = ($1, $2);
		my ($node, $database) = $route->(\$sql);
		my ($output, $errors) = ('', '');
		my $name = "$page, block " . ++$count;

		IPC::Run::run([ 'psql', '-Xq', '-v', 'ON_ERROR_STOP=1', $node->connstr($database) ],
			\"SET client_min_messages = warning;\n$sql", \$output, \$errors);
		is($errors, '', "$name runs with no complaint");
		is(squeezed($output), squeezed($expected), "$name prints what is shown") if defined $expected;
	}
	return $count;
}

1;
