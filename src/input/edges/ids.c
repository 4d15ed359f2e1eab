/*
 * ids.c
 *	  Vertex ids, which are whole numbers or else names.
 */
#include "postgres.h"

#include "input/edges/ids.h"

#include "fmgr.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#define DIGITS "0123456789"

/* Any number with this many digits fits in 64 bits. */
#define SAFE_DIGITS 18

/* The usual case, with no copy of the text. */
static bool
parse_plain(const char *text, int length, int64 *number)
{
	bool negative = length > 0 && text[0] == '-';
	int64 value = 0;

	if (length == negative || length > SAFE_DIGITS || (text[negative] == '0' && length > 1))
		return false;
	for (int i = negative; i < length; i++)
	{
		if (text[i] < '0' || text[i] > '9')
			return false;
		value = 10 * value + (text[i] - '0');
	}
	*number = negative ? -value : value;
	return true;
}

/* Digits, maybe with a point and zeros. */
static bool
parse_whole(const char *text, int64 *number)
{
	char *end;

	errno = 0;
	*number = strtoll(text, &end, 10);
	if (errno != 0 || end == text)
		return false;
	if (*end == '.')
		end += 1 + strspn(end + 1, "0");
	return *end == '\0';
}

/*
 * Like 1.2E+11, which a spreadsheet makes of a long id.  12E4 has neither point nor
 * sign, and is a name.
 */
static bool
is_rounded_float(const char *text)
{
	const char *at = text + (*text == '-' || *text == '+');
	bool marked;

	if (strspn(at, DIGITS) == 0)
		return false;
	at += strspn(at, DIGITS);
	marked = *at == '.' || *at == ',';
	at += marked ? 1 + strspn(at + 1, DIGITS) : 0;
	if (*at != 'e' && *at != 'E')
		return false;
	marked |= *++at == '+';
	at += *at == '+';
	return marked && *at != '\0' && at[strspn(at, DIGITS)] == '\0';
}

static Id
id_from_text(const char *text, int length)
{
	Id id = {ID_PLAIN, 0, text, length};
	char *copy;

	while (id.length > 0 && scanner_isspace(id.text[id.length - 1]))
		id.length--;
	for (; id.length > 0 && scanner_isspace(id.text[0]); id.length--)
		id.text++;
	if (parse_plain(id.text, id.length, &id.number))
		return id;
	id.form = id.length > 0 ? ID_NAME : ID_BAD;
	if (id.length == 0 || strchr(DIGITS "+-", id.text[0]) == NULL)
		return id;
	copy = pnstrdup(id.text, id.length);
	id.form = parse_whole(copy, &id.number) ? ID_WHOLE : is_rounded_float(copy) ? ID_BAD : ID_NAME;
	pfree(copy);
	return id;
}

static Id
id_from_double(double value)
{
	if (value != rint(value) || !FLOAT8_FITS_IN_INT64(value))
		return (Id){ID_BAD};
	return (Id){ID_PLAIN, (int64) value};
}

Id
id_read(const Column *column, Datum value)
{
	Id id = {ID_PLAIN};
	const text *packed;
	const char *string;

	switch (column->type)
	{
		case INT2OID:
			return (Id){ID_PLAIN, DatumGetInt16(value)};
		case INT4OID:
			return (Id){ID_PLAIN, DatumGetInt32(value)};
		case INT8OID:
			return (Id){ID_PLAIN, DatumGetInt64(value)};
		case FLOAT4OID:
			return id_from_double(DatumGetFloat4(value));
		case FLOAT8OID:
			return id_from_double(DatumGetFloat8(value));
		case NUMERICOID:
			id.form = parse_whole(column_text(column, value), &id.number) ? ID_PLAIN : ID_BAD;
			return id;
		case TEXTOID:
		case VARCHAROID:
			packed = DatumGetTextPP(value);
			return id_from_text(VARDATA_ANY(packed), (int) VARSIZE_ANY_EXHDR(packed));
		default:
			string = column_text(column, value);
			return id_from_text(string, (int) strlen(string));
	}
}

void
refuse_id(const Column *column, Datum value, bool null, const char *culprit)
{
	const char *name = quote_identifier(column->name);
	Id id = null ? (Id){0} : id_read(column, value);

	refuse_value(column, value, null, CONTENT_ID, culprit,
				 (id.text && id.length == 0)
					 ? psprintf("Give it one, or leave it out with WHERE trim(%s::text) <> ''.",
								name)
				 : id.text
					 ? "Rounding has cost it digits. Export the ids again, as text."
					 : psprintf("If ids like this are names, select %1$s::text AS %1$s.", name));
}

static Id
with_text(Id id)
{
	if (id.text == NULL)
	{
		id.text = psprintf("%lld", (long long) id.number);
		id.length = (int) strlen(id.text);
	}
	return id;
}

int32
id_add_name(Names *names, Id id)
{
	Id named = with_text(id);
	int32 number = names_add(names, named.text, named.length);

	if (id.text == NULL)
		pfree((char *) named.text);
	return number;
}

int32
id_find_name(const Names *names, Id id)
{
	id = with_text(id);
	return names_find(names, id.text, id.length);
}

VertexNames
vertex_names_create(Host *host, const Names *names, bool named, const Rows *rows)
{
	VertexNames result = {named ? names : NULL, host_new(host, int64, names->count)};
	Keyed *order;
	bool *used;
	int32 nused = 0;

	for (int32 name = 0; name < names->count; name++)
	{
		host_tick(host, name);
		result.some_whole |= parse_whole(names_text(names, name), &result.ids[name]);
	}
	if (!named)
		return result;

	used = host_zeroed(host, bool, names->count);
	for (const Row *row = rows->rows; row < rows->rows + rows->count; row++)
	{
		host_tick(host, row - rows->rows);
		used[row->source] = used[row->target] = true;
	}
	order = host_new(host, Keyed, names->count);
	for (int32 name = 0, last = names->count; name < names->count; name++)
	{
		host_tick(host, name);
		order[used[name] ? nused++ : --last].item = name;
	}
	names_sort(host, names, order, nused);
	result.by_id = host_new(host, int32, names->count);
	for (int32 rank = 0; rank < names->count; rank++)
	{
		host_tick(host, rank);
		result.by_id[rank] = order[rank].item;
		result.ids[order[rank].item] = rank + 1;
	}
	host_free(host, used);
	host_free(host, order);
	return result;
}

const char *
vertex_name(const VertexNames *names, int64 id)
{
	return names->names ? names_text(names->names, names->by_id[id - 1]) : NULL;
}

const char *
vertex_shown(const VertexNames *names, int64 id)
{
	return names->names ? psprintf("\"%s\"", vertex_name(names, id))
						: psprintf("%lld", (long long) id);
}
