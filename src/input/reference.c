/*
 * reference.c
 *	  What an SRID means: degrees or not, how much it stretches, and on which spheroid.
 */
#include "postgres.h"

#include <proj.h>

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "backend/backend.h"
#include "input/postgis.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#define WGS84_RADIUS 6378137

/* A projection that stretches lengths by more than this share draws a warning. */
#define MAX_STRETCH 0.02

/* A reference system's definitions, in the order that PostGIS tries them.  "" if absent. */
enum
{
	BY_AUTHORITY,
	BY_WKT,
	BY_PROJ_STRING,
	NDEFINITIONS
};

static Datum
field(Relation table, HeapTuple tuple, const char *name, bool *null)
{
	AttrNumber number = get_attnum(RelationGetRelid(table), name);

	if (number == InvalidAttrNumber)
		elog(ERROR, "spatial_ref_sys has no column \"%s\"", name);
	return heap_getattr(tuple, number, RelationGetDescr(table), null);
}

static const char *
text_field(Relation table, HeapTuple tuple, const char *name)
{
	bool null;
	Datum value = field(table, tuple, name, &null);

	return null ? "" : TextDatumGetCString(value);
}

/* Read spatial_ref_sys as a catalog: no search_path, and no right on its schema, is needed. */
static void
read_definitions(const Postgis *postgis, int32 srid, const char **definitions)
{
	Relation table =
		table_open(get_relname_relid("spatial_ref_sys", postgis->schema), AccessShareLock);
	Oid index = RelationGetPrimaryKeyIndex(table
#if PG_VERSION_NUM >= 180000
										   ,
										   false
#endif
	);
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;

	ScanKeyInit(&key, get_attnum(RelationGetRelid(table), "srid"), BTEqualStrategyNumber, F_INT4EQ,
				Int32GetDatum(srid));
	scan = systable_beginscan(table, index, OidIsValid(index), NULL, 1, &key);
	tuple = systable_getnext(scan);
	definitions[BY_AUTHORITY] = definitions[BY_WKT] = definitions[BY_PROJ_STRING] = "";
	if (HeapTupleIsValid(tuple))
	{
		bool null;
		Datum code = field(table, tuple, "auth_srid", &null);

		if (!null)
			definitions[BY_AUTHORITY] =
				psprintf("%s:%d", text_field(table, tuple, "auth_name"), DatumGetInt32(code));
		definitions[BY_WKT] = text_field(table, tuple, "srtext");
		definitions[BY_PROJ_STRING] =
			psprintf("%s +type=crs", text_field(table, tuple, "proj4text"));
	}
	systable_endscan(scan);
	table_close(table, AccessShareLock);
}

/* Ask PROJ for the axes.  No error may be raised while it holds anything. */
static bool
ask_proj(const char *const *definitions, double *major, double *minor)
{
	PJ_CONTEXT *context = proj_context_create();
	bool found = false;

	if (context == NULL)
		return false;
	proj_log_level(context, PJ_LOG_NONE);
	for (int i = 0; i < NDEFINITIONS && !found; i++)
	{
		PJ *system = definitions[i][0] ? proj_create(context, definitions[i]) : NULL;
		PJ *ellipsoid = system ? proj_get_ellipsoid(context, system) : NULL;

		found = ellipsoid &&
				proj_ellipsoid_get_parameters(context, ellipsoid, major, minor, NULL, NULL);
		proj_destroy(ellipsoid);
		proj_destroy(system);
	}
	proj_context_destroy(context);
	return found;
}

typedef struct KnownSpheroid
{
	struct KnownSpheroid *next;
	struct geod_geodesic spheroid;
	char definitions[FLEXIBLE_ARRAY_MEMBER];
} KnownSpheroid;

/* PROJ takes milliseconds to open its database, so a backend remembers its answers. */
static struct geod_geodesic
find_spheroid(int32 srid, const char *const *definitions)
{
	static KnownSpheroid *first;
	char *key = psprintf("%s\n%s\n%s", definitions[0], definitions[1], definitions[2]);
	size_t size = strlen(key) + 1;
	KnownSpheroid *known;
	double major;
	double minor;

	for (known = first; known; known = known->next)
		if (strcmp(key, known->definitions) == 0)
			return known->spheroid;
	if (!ask_proj(definitions, &major, &minor))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("could not find the spheroid of SRID %d", srid),
				errhint("Add the SRID to spatial_ref_sys, or correct it with ST_SetSRID."));
	known = MemoryContextAlloc(TopMemoryContext, offsetof(KnownSpheroid, definitions) + size);
	memcpy(known->definitions, key, size);
	geod_init(&known->spheroid, major, (major - minor) / major);
	known->next = first;
	first = known;
	return known->spheroid;
}

static double
parameter(const char *definition, const char *key, double otherwise)
{
	const char *at = strstr(definition, key);

	return at ? strtod(at + strlen(key), NULL) : otherwise;
}

/* The metres in a unit of a projected system.  In WKT, that unit is the last. */
static double
find_unit(const char *const *definitions)
{
	const char *proj = definitions[BY_PROJ_STRING];
	const char *last = NULL;

	if (strstr(proj, "+proj="))
		return parameter(proj, "+to_meter=",
						 strstr(proj, "+units=us-ft") ? 1200 / 3937.0
						 : strstr(proj, "+units=ft")  ? 0.3048
						 : strstr(proj, "+units=km")  ? 1000
													  : 1);
	for (const char *at = definitions[BY_WKT]; (at = strstr(at, "UNIT[")); at++)
		last = at;
	return last ? parameter(last, "\",", 1) : 1;
}

/* Near enough to tell its stretch to a part in a hundred. */
static Mercator
find_mercator(const char *const *definitions)
{
	const char *proj = definitions[BY_PROJ_STRING];
	const char *wkt = definitions[BY_WKT];
	double unit = find_unit(definitions);
	double scale = parameter(proj, "+k=", parameter(proj, "+k_0=", 1)) *
				   cos(parameter(proj, "+lat_ts=", 0) * DEGREE);

	if (!strstr(proj, "proj=merc") && !strstr(proj, "proj=webmerc") &&
		!strstr(wkt, "PROJECTION[\"Mercator") && !strstr(wkt, "Pseudo-Mercator") &&
		!strstr(wkt, "Pseudo Mercator"))
		return (Mercator){0};
	return (Mercator){WGS84_RADIUS * scale / unit, parameter(proj, "+y_0=", 0) / unit, scale};
}

static void
look_up(Postgis *postgis, int32 srid, bool geodetic)
{
	const char *definitions[NDEFINITIONS];

	postgis->known = false;
	read_definitions(postgis, srid, definitions);
	if (geodetic)
		postgis->spheroid = find_spheroid(srid, definitions);
	postgis->in_degrees = pg_strncasecmp(definitions[BY_WKT], "GEOGC", strlen("GEOGC")) == 0 ||
						  strstr(definitions[BY_PROJ_STRING], "proj=longlat") != NULL ||
						  strstr(definitions[BY_PROJ_STRING], "proj=latlong") != NULL;
	postgis->mercator = find_mercator(definitions);
	postgis->unit = find_unit(definitions);
	postgis->srid = srid;
	postgis->geodetic = geodetic;
	postgis->known = true;
}

/* The cure for units that mislead: a geography that the query has already, or else a cast. */
static int
errhint_geography(const Column *column, bool projected)
{
	if (column->unused_geography)
		return errhint("For metres, select the geography column %s in place of %s.",
					   quote_identifier(column->unused_geography), quote_identifier(column->name));
	if (column->name == NULL)
		return errhint(
			"For metres, select ST_MakeLine(ST_Point(x1, y1), ST_Point(x2, y2))::geography.");
	return errhint("For metres, select %s%s%s::geography in place of %s.",
				   projected ? "ST_Transform(" : "", quote_identifier(column->name),
				   projected ? ", 4326)" : "", quote_identifier(column->name));
}

Space
postgis_space(Postgis *postgis, const Column *column, const Shape *shape)
{
	bool geodetic = column->is_geography;
	int32 srid = geodetic && shape->srid == 0 ? DEFAULT_GEOGRAPHY_SRID : shape->srid;

	if (srid == 0)
		return (Space){.dim = shape->dim};
	if (!postgis->known || postgis->srid != srid || postgis->geodetic != geodetic)
		look_up(postgis, srid, geodetic);
	if (!geodetic && postgis->in_degrees && first_in_statement(CAUTION_DEGREES))
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("geometry in SRID %d is measured in degrees, as if the earth were flat",
					   srid),
				errhint_geography(column, false));
	return (Space){shape->dim, geodetic ? &postgis->spheroid : NULL};
}

double
postgis_metres_per_unit(Postgis *postgis, int32 srid)
{
	if (!postgis->known || postgis->srid != srid)
		look_up(postgis, srid, false);
	return postgis->in_degrees || postgis->mercator.radius > 0 ? NAN : postgis->unit;
}

bool
postgis_doubts_units(const Postgis *postgis, const Column *column, const Shape *shape)
{
	if (column->is_geography)
		return false;
	return shape->srid == 0 ? point_may_be_degrees(shape->coords) : postgis->mercator.radius > 0;
}

static double
stretch_at(const Mercator *mercator, double y)
{
	return mercator->scale * cosh((y - mercator->equator) / mercator->radius);
}

void
postgis_check_units(Postgis *postgis, const Column *column, int32 srid, const Footprint *footprint)
{
	double south;
	double north;
	double worst;

	if (srid == 0)
	{
		if (footprint_looks_like_degrees(footprint) && first_in_statement(CAUTION_DEGREES))
			ereport(
				WARNING, errcode(ERRCODE_WARNING),
				errmsg("coordinates with no SRID look like degrees, but are measured as if the "
					   "earth were flat"),
				errdetail(
					"They lie from (%.6g %.6g) to (%.6g %.6g), and most steps are under %g long.",
					footprint->x.low, footprint->y.low, footprint->x.high, footprint->y.high,
					SHORT_STEP),
				errhint_geography(column, false));
		return;
	}
	if (!postgis->known || postgis->srid != srid)
		look_up(postgis, srid, false);
	south = stretch_at(&postgis->mercator, footprint->y.low);
	north = stretch_at(&postgis->mercator, footprint->y.high);
	worst = fabs(south - 1) > fabs(north - 1) ? south : north;
	if (fabs(worst - 1) > MAX_STRETCH && first_in_statement(CAUTION_MERCATOR))
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("geometry in SRID %d is measured on a Mercator map, which distorts lengths",
					   srid),
				errdetail("Lengths here come out up to %.3g times their true size.", worst),
				errhint_geography(column, true));
}
