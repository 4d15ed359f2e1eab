/*
 * aliases.c
 *	  Notices columns that hold source and target under other names.
 *
 * Such a pair differs in one word, as from and to do, and all else in the two
 * names says "node" or "id".  That keeps out start_date and from_measure.
 */
#include "postgres.h"

#include "input/edges/aliases.h"

#include <ctype.h>

#include "input/query.h"
#include "input/values.h"
#include "utils/builtins.h"

/* A shapefile cuts the names of its columns to this many bytes. */
#define SHAPEFILE_NAME 10

typedef struct ColumnName
{
	const char *text; /* squeezed; NULL if the column cannot hold ids */
	bool cut_short;	  /* it may have been longer once */
} ColumnName;

typedef struct Opposites
{
	const char *first;
	const char *second;
	bool alone; /* the words are enough, with no noun */
} Opposites;

static const Opposites opposites[] = {{"source", "target", true},
									  {"from", "to", true},
									  {"u", "v", true},
									  {"start", "end", true},
									  {"src", "dst", true},
									  {"src", "tgt", true},
									  {"tail", "head", true},
									  {"source", "destination", false},
									  {"origin", "destination", false},
									  {"begin", "end", false},
									  {"start", "stop", false},
									  {"first", "last", false},
									  {"upstream", "downstream", false},
									  {"up", "down", false},
									  {"up", "dn", false},
									  {"us", "ds", false},
									  {"inlet", "outlet", false},
									  {"in", "out", false},
									  {"frm", "to", false},
									  {"fr", "to", false},
									  {"f", "t", false},
									  {"a", "b", false},
									  {"i", "j", false},
									  {"1", "2", false},
									  {"0", "1", false}};

/* Where one word starts another, the longer is first. */
static const char *const nouns[] = {"node",		 "bus",		"junction",	 "junc",		 "jnct",
									"jct",		 "vertex",	"connector", "manhole",		 "mh",
									"structure", "station", "stop",		 "intersection", "terminal",
									"point",	 "osm",		NULL};
static const char *const id_words[] = {"id", "nid", "vid", "uuid", "guid", "name",	"number", "num",
									   "no", "nr",	"ref", "code", "key",  "index", "idx",	  NULL};

/* In lower case, with only letters and digits. */
static char *
squeezed(const char *name)
{
	char *result = palloc(strlen(name) + 1);
	char *to = result;

	for (; *name; name++)
		if (IS_HIGHBIT_SET(*name) || isalnum((unsigned char) *name))
			*to++ = (char) pg_ascii_tolower(*name);
	*to = '\0';
	return result;
}

/* Skip a word.  If the text was cut short, the start of one will do at its end. */
static bool
skip_word(const char **text, const char *const *words, bool cut_short)
{
	for (; *words; words++)
	{
		size_t length = cut_short ? Min(strlen(*words), strlen(*text)) : strlen(*words);

		if (strncmp(*text, *words, length) == 0)
		{
			*text += length;
			return true;
		}
	}
	return false;
}

static bool
speaks_of_vertices(const char *rest, bool needs_noun, bool cut_short)
{
	while (*rest)
		if (skip_word(&rest, nouns, cut_short))
			needs_noun = false;
		else if (!skip_word(&rest, id_words, cut_short))
			return false;
	return !needs_noun;
}

/* Is the rest of one name that of another, or what a shapefile has left of it? */
static bool
has_same_rest(const ColumnName *name, const char *rest, const char *other)
{
	return name->cut_short ? strncmp(rest, other, strlen(rest)) == 0 : strcmp(rest, other) == 0;
}

static bool
are_a_pair(const ColumnName *first, const ColumnName *second, const Opposites *words)
{
	for (const char *at = strstr(first->text, words->first); at; at = strstr(at + 1, words->first))
	{
		int before = (int) (at - first->text);
		const char *rests[2] = {at + strlen(words->first)};
		int longer;

		if (strncmp(first->text, second->text, before) != 0 ||
			strncmp(second->text + before, words->second, strlen(words->second)) != 0)
			continue;
		rests[1] = second->text + before + strlen(words->second);
		longer = strlen(rests[1]) > strlen(rests[0]);
		if (has_same_rest(longer ? first : second, rests[!longer], rests[longer]) &&
			speaks_of_vertices(psprintf("%.*s%s", before, first->text, rests[longer]),
							   !words->alone, (longer ? second : first)->cut_short))
			return true;
	}
	return false;
}

static void
warn(const char *first, const char *second, const char *source)
{
	const char *query =
		psprintf("SELECT %s AS source, %s AS target, * FROM %s", quote_identifier(first),
				 quote_identifier(second), query_as_from_item("edges", source));

	ereport(
		WARNING, errcode(ERRCODE_WARNING),
		errmsg("columns \"%s\" and \"%s\" look like vertex ids, but are not used", first, second),
		errdetail(
			"With no source and target, lines are joined wherever they share a point, and their "
			"vertices are numbered anew."),
		errhint("To use them, pass %s. Otherwise leave them out.", quote_literal_cstr(query)));
}

void
warn_of_id_aliases(TupleDesc found, const char *source)
{
	ColumnName *names = palloc0(found->natts * sizeof(ColumnName));

	for (int i = 0; i < found->natts; i++)
	{
		const char *name = NameStr(TupleDescAttr(found, i)->attname);

		if (type_holds(TupleDescAttr(found, i)->atttypid, CONTENT_ID))
			names[i] = (ColumnName){squeezed(name), strlen(name) == SHAPEFILE_NAME};
	}
	for (size_t pair = 0; pair < lengthof(opposites); pair++)
		for (int i = 0; i < found->natts; i++)
			for (int j = 0;
				 names[i].text && strstr(names[i].text, opposites[pair].first) && j < found->natts;
				 j++)
				if (names[j].text && are_a_pair(&names[i], &names[j], &opposites[pair]))
				{
					warn(NameStr(TupleDescAttr(found, i)->attname),
						 NameStr(TupleDescAttr(found, j)->attname), source);
					return;
				}
}
