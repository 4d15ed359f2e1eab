/*
 * postgis.c
 *	  Values of PostGIS's types, read and made through the types' own functions.
 */
#include "postgres.h"

#include "input/postgis.h"

#include "access/detoast.h"
#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "backend/backend.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "lib/stringinfo.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

static Oid
find_type(Oid schema, const char *name)
{
	return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
						   ObjectIdGetDatum(schema));
}

/*
 * PostGIS 3.3's handler for a cancel sets a thread-local flag, whose first use
 * calls malloc.  If the signal has interrupted a malloc, that corrupts the heap.
 * Its executor hook clears the flag, which makes the handler safe from then on.
 * So before our first long work, load PostGIS and run the executor once.
 */
static void
make_cancel_safe(Oid geometry)
{
	static bool done;
	FmgrInfo loaded;
	Oid function;
	bool is_varlena;

	if (done || !ActiveSnapshotSet())
		return;
	getTypeBinaryOutputInfo(geometry, &function, &is_varlena);
	fmgr_info(function, &loaded);
	SPI_connect();
	SPI_execute("SELECT", true, 0);
	SPI_finish();
	done = true;
}

void
postgis_find(Postgis *postgis)
{
	Relation catalog;
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;

	if (OidIsValid(postgis->geography))
		return;
	catalog = table_open(ExtensionRelationId, AccessShareLock);
	ScanKeyInit(&key, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
				CStringGetDatum("postgis"));
	scan = systable_beginscan(catalog, ExtensionNameIndexId, true, NULL, 1, &key);
	tuple = systable_getnext(scan);
	if (!HeapTupleIsValid(tuple))
		elog(ERROR, "extension postgis is not installed");
	postgis->schema = ((Form_pg_extension) GETSTRUCT(tuple))->extnamespace;
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	postgis->geometry = find_type(postgis->schema, "geometry");
	postgis->geography = find_type(postgis->schema, "geography");
	make_cancel_safe(postgis->geometry);
}

static bytea *
send_ewkb(Postgis *postgis, Datum value, Oid type)
{
	FmgrInfo *send = &postgis->send[type == postgis->geography];

	if (!OidIsValid(send->fn_oid))
	{
		Oid function;
		bool is_varlena;

		getTypeBinaryOutputInfo(type, &function, &is_varlena);
		fmgr_info_cxt(function, send, postgis->context);
	}
	return SendFunctionCall(send, value);
}

bool
postgis_read(Postgis *postgis, Datum value, Oid type, Shape *shape)
{
	struct varlena *bytes = (struct varlena *) DatumGetPointer(value);
	ShapeStatus status;

	if (VARATT_IS_COMPRESSED(bytes) || VARATT_IS_EXTERNAL(bytes))
	{
		host_require(shape->host, toast_raw_datum_size(value));
		bytes = detoast_attr(bytes);
	}
	if (shape_from_serialized(shape, (uint8 *) VARDATA_ANY(bytes), VARSIZE_ANY_EXHDR(bytes)))
		return true;
	host_require(shape->host, 3 * (size_t) VARSIZE_ANY(bytes)); /* PostGIS copies it twice */
	bytes = send_ewkb(postgis, PointerGetDatum(bytes), type);
	status = shape_from_ewkb(shape, (uint8 *) VARDATA(bytes), VARSIZE(bytes) - VARHDRSZ);
	if (status == SHAPE_MALFORMED)
		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("geometry is malformed"),
				errhint("Find it with ST_IsValidReason, and mend it with ST_MakeValid."));
	pfree(bytes);
	return status == SHAPE_OK;
}

void
postgis_refuse(const Shape *shape, const Column *column, const char *culprit)
{
	static const char *const names[WKB_TRIANGLE + 1] = {
		[WKB_POINT] = "POINT",
		[WKB_POLYGON] = "POLYGON",
		[WKB_MULTIPOINT] = "MULTIPOINT",
		[WKB_MULTIPOLYGON] = "MULTIPOLYGON",
		[WKB_CURVEPOLYGON] = "CURVEPOLYGON",
		[WKB_MULTISURFACE] = "MULTISURFACE",
		[WKB_POLYHEDRALSURFACE] = "POLYHEDRALSURFACE",
		[WKB_TIN] = "TIN",
		[WKB_TRIANGLE] = "TRIANGLE",
	};
	const char *geom = column_as_geometry(column);
	const char *back = column_cast_back(column);

	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s holds a %s, not a line", culprit,
				   names[shape->type] ? names[shape->type] : "surface"),
			shape->type == WKB_POINT || shape->type == WKB_MULTIPOINT
				? errhint("Join points with ST_MakeLine(%s ORDER BY ...)%s, or keep only lines "
						  "with ST_CollectionExtract(%s, 2)%s.",
						  geom, back, geom, back)
				: errhint("Take outlines with ST_Boundary(%s)%s, or keep only lines with "
						  "ST_CollectionExtract(%s, 2)%s.",
						  geom, back, geom, back));
}

Datum
postgis_parse(Postgis *postgis, char *wkt)
{
	MemoryContext caller = CurrentMemoryContext;
	Datum geometry;
	Oid function;
	Oid parameter;

	getTypeInputInfo(postgis->geometry, &function, &parameter);
	PG_TRY();
	{
		geometry = OidInputFunctionCall(function, wkt, parameter, -1);
	}
	PG_CATCH();
	{
		ErrorData *error;

		/* PostGIS gives bad text the code of an internal error. */
		if (geterrcode() != ERRCODE_INTERNAL_ERROR)
			PG_RE_THROW();
		MemoryContextSwitchTo(caller);
		error = CopyErrorData();
		FlushErrorState();
		ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
				errmsg("line is not valid WKT: %s", error->message),
				error->hint ? errdetail_internal("%s", error->hint) : 0,
				errhint("Write it like 'LINESTRING(0 0, 0 3, 4 3)'. Cast an array with ::float8[]; "
						"for a table, use doap_network."));
	}
	PG_END_TRY();
	return geometry;
}

Datum
postgis_make_line(Host *host, Postgis *postgis, int32 srid, int dim, const double *coords,
				  size_t count)
{
	uint32 header[3] = {WKB_LINESTRING | EWKB_HAS_SRID | (dim == 3 ? EWKB_HAS_Z : 0), srid, count};
	size_t size = count * dim * sizeof(double);
	StringInfoData ewkb;
	Oid function;
	Oid parameter;

	host_charge(host, 3 * size); /* here, parsed and serialized */
	initStringInfo(&ewkb);
	appendStringInfoChar(&ewkb, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
	appendBinaryStringInfo(&ewkb, (const char *) header, sizeof(header));
	appendBinaryStringInfo(&ewkb, (const char *) coords, (int) Min(size, PG_INT32_MAX));
	postgis_find(postgis);
	getTypeBinaryInputInfo(postgis->geometry, &function, &parameter);
	return OidReceiveFunctionCall(function, &ewkb, parameter, -1);
}
