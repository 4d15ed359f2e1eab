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
#include "catalog/dependency.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "executor/spi.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"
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

/* Found by name in PostGIS's own schema, so that no search_path matters. */
static FmgrInfo *
find_function(Postgis *postgis, PostgisFunction which, const char *name, int nargs,
			  const Oid *types)
{
	FmgrInfo *function = &postgis->functions[which];
	Oid found;

	if (OidIsValid(function->fn_oid))
		return function;
	found = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
							PointerGetDatum(buildoidvector(types, nargs)),
							ObjectIdGetDatum(postgis->schema));
	if (!OidIsValid(found))
		elog(ERROR, "PostGIS has no function \"%s\"", name);
	fmgr_info_cxt(found, function, postgis->context);
	return function;
}

/*
 * In a PG_CATCH, take an error of PostGIS's, which all have the code of an internal
 * one.  The caller must raise another.
 */
static ErrorData *
take_error(MemoryContext caller)
{
	ErrorData *error;

	if (geterrcode() != ERRCODE_INTERNAL_ERROR)
		PG_RE_THROW();
	MemoryContextSwitchTo(caller);
	error = CopyErrorData();
	FlushErrorState();
	return error;
}

static Datum
as_geometry(Postgis *postgis, Datum value, Oid type)
{
	if (type == postgis->geometry)
		return value;
	return FunctionCall1(find_function(postgis, POSTGIS_AS_GEOMETRY, "geometry", 1,
									   &postgis->geography),
						 value);
}

Datum
postgis_transform(Postgis *postgis, Datum value, Oid type, int32 srid, ErrorData **failure)
{
	MemoryContext caller = CurrentMemoryContext;
	FmgrInfo *transform = find_function(postgis, POSTGIS_TRANSFORM, "st_transform", 2,
										(Oid[]){postgis->geometry, INT4OID});

	volatile Datum result = 0;

	PG_TRY();
	{
		result = FunctionCall2(transform, as_geometry(postgis, value, type), Int32GetDatum(srid));
	}
	PG_CATCH();
	{
		*failure = take_error(caller);
	}
	PG_END_TRY();
	return result;
}

/*
 * postgis_raster is always in the schema of postgis.  But a type of that name there
 * may be a user's.
 */
Oid
postgis_raster_type(Postgis *postgis)
{
	Oid type;
	Oid extension = get_extension_oid("postgis_raster", true);

	postgis_find(postgis);
	type = find_type(postgis->schema, "raster");
	if (OidIsValid(type) && OidIsValid(extension) &&
		getExtensionOfObject(TypeRelationId, type) == extension)
		return type;
	return InvalidOid;
}

Datum
postgis_raster_from_file(Postgis *postgis, Datum raster, ErrorData **failure)
{
	MemoryContext caller = CurrentMemoryContext;
	FmgrInfo *as_wkb = find_function(postgis, POSTGIS_RASTER_AS_WKB, "st_asbinary", 2,
									 (Oid[]){postgis_raster_type(postgis), BOOLOID});
	FmgrInfo *from_wkb =
		find_function(postgis, POSTGIS_RASTER_FROM_WKB, "st_rastfromwkb", 1, (Oid[]){BYTEAOID});
	volatile Datum result = 0;

	PG_TRY();
	{
		result = FunctionCall1(from_wkb, FunctionCall2(as_wkb, raster, BoolGetDatum(true)));
	}
	PG_CATCH();
	{
		*failure = take_error(caller);
	}
	PG_END_TRY();
	return result;
}

ShapeStatus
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
		return SHAPE_OK;
	host_require(shape->host, 3 * (size_t) VARSIZE_ANY(bytes)); /* PostGIS copies it twice */
	bytes = send_ewkb(postgis, PointerGetDatum(bytes), type);
	status = shape_from_ewkb(shape, (uint8 *) VARDATA(bytes), VARSIZE(bytes) - VARHDRSZ);
	if (status == SHAPE_MALFORMED)
		ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
				errmsg("geometry is malformed"),
				errhint("Find it with ST_IsValidReason, and mend it with ST_MakeValid."));
	pfree(bytes);
	return status;
}

void
postgis_refuse(const Shape *shape, const Column *column, const char *culprit)
{
	static const char *const names[WKB_TRIANGLE + 1] = {
		[WKB_POINT] = "POINT",
		[WKB_POLYGON] = "POLYGON",

		[WKB_MULTIPOLYGON] = "MULTIPOLYGON",
		[WKB_CURVEPOLYGON] = "CURVEPOLYGON",
		[WKB_MULTISURFACE] = "MULTISURFACE",
		[WKB_POLYHEDRALSURFACE] = "POLYHEDRALSURFACE",
		[WKB_TIN] = "TIN",
		[WKB_TRIANGLE] = "TRIANGLE",
	};
	const char *geom = column_as_geometry(column);
	const char *back = column_cast_back(column);

	if (shape->type >= lengthof(names) || names[shape->type] == NULL)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("%s holds a geometry of WKB type %u, which doap does not know", culprit,
					   shape->type),
				errhint("Make straight lines of it with ST_CurveToLine(%s)%s.", geom, back));
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s holds a %s, not a line", culprit, names[shape->type]),
			shape->type == WKB_POINT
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
		ErrorData *error = take_error(caller);
		ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
				errmsg("line is not valid WKT: %s", error->message),
				error->hint ? errdetail_internal("%s", error->hint) : 0,
				errhint("Write it like 'LINESTRING(0 0, 0 3, 4 3)'. Cast an array with ::float8[]; "
						"for a table, use doap_network."));
	}
	PG_END_TRY();
	return geometry;
}

/* A geometry from the words that start its EWKB, and its coordinates. */
static Datum
receive_ewkb(Postgis *postgis, const uint32 *header, int nwords, const void *body, size_t size)
{
	StringInfoData ewkb;

	if (!OidIsValid(postgis->receive.fn_oid))
	{
		Oid function;
		Oid parameter;

		postgis_find(postgis);
		getTypeBinaryInputInfo(postgis->geometry, &function, &parameter);
		fmgr_info_cxt(function, &postgis->receive, postgis->context);
	}
	initStringInfo(&ewkb);
	appendStringInfoChar(&ewkb, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
	appendBinaryStringInfo(&ewkb, (const char *) header, nwords * (int) sizeof(uint32));
	appendBinaryStringInfo(&ewkb, body, (int) Min(size, PG_INT32_MAX));
	return ReceiveFunctionCall(&postgis->receive, &ewkb, postgis->geometry, -1);
}

Datum
postgis_make_point(Postgis *postgis, int32 srid, int dim, const double *point)
{
	uint32 header[2] = {WKB_POINT | EWKB_HAS_SRID | (dim == 3 ? EWKB_HAS_Z : 0), srid};

	return receive_ewkb(postgis, header, 2, point, dim * sizeof(double));
}

Datum
postgis_make_line(Host *host, Postgis *postgis, int32 srid, int dim, const double *coords,
				  size_t count)
{
	uint32 header[3] = {WKB_LINESTRING | EWKB_HAS_SRID | (dim == 3 ? EWKB_HAS_Z : 0), srid, count};
	size_t size = count * dim * sizeof(double);

	host_require(host, 3 * size); /* here, parsed and serialized */
	return receive_ewkb(postgis, header, 3, coords, size);
}

Datum
postgis_make_lines(Host *host, Postgis *postgis, int32 srid, const Polyline *lines, size_t count)
{
	uint32 height = lines->dim == 3 ? EWKB_HAS_Z : 0;
	uint32 header[3] = {WKB_MULTILINESTRING | EWKB_HAS_SRID | height, srid, count};
	StringInfoData parts;

	initStringInfo(&parts);
	for (const Polyline *line = lines; line < lines + count; line++)
	{
		uint32 own[2] = {WKB_LINESTRING | height, line->count};
		size_t size = line->count * line->dim * sizeof(double);

		host_tick(host, line - lines);
		host_require(host, 3 * (parts.len + size));
		appendStringInfoChar(&parts, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
		appendBinaryStringInfo(&parts, (const char *) own, sizeof(own));
		appendBinaryStringInfo(&parts, (const char *) line->coords, (int) Min(size, PG_INT32_MAX));
	}
	return receive_ewkb(postgis, header, 3, parts.data, parts.len);
}
