/* Spread on points that have a coordinate system: as arrays, or as datasets.
 *
 * The rules at the top of spread.h hold here too. Text is UTF-8. Lengths are metres on the ground, or
 * plain units where there is no CRS. For the same points and options, both functions give the
 * coordinates that ogrspread gives, bit for bit.
 */
#ifndef SPREAD_SPREAD_GDAL_H
#define SPREAD_SPREAD_GDAL_H

#include <spread/spread.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As spread_version and spread_abi_level, for this library, which does not need libspread. */
SPREAD_API const char* spread_gdal_version(void);
SPREAD_API int spread_gdal_abi_level(void);

/* Text and WKB that a callback receives are valid until it returns. */
typedef void (*spread_gdal_text_fn)(const char* text, void* data);
typedef void (*spread_gdal_leader_fn)(size_t point, const uint8_t* wkb, size_t wkb_size, void* data);

/* What the caller wants to hear. Any may be NULL. All are called on the caller's thread, and all but
 * `progress` only after the work has succeeded. */
typedef struct spread_gdal_callbacks {
  size_t struct_size;
  void* data;
  spread_progress_fn progress;
  spread_gdal_text_fn warning; /* once for each warning */
  spread_gdal_text_fn summary; /* the few lines that ogrspread prints */
  spread_gdal_text_fn report;  /* the JSON of ogrspread's -report */

  /* For spread_gdal_place only: spread_gdal_translate takes -preview and -leaders. */
  spread_gdal_text_fn preview; /* the before-and-after picture, as SVG */
  /* For each moved point, a LineString from its home in the points' CRS; or a MultiLineString, where the
   * short way leaves the map at one edge and comes back at the other. */
  spread_gdal_leader_fn leader;
} spread_gdal_callbacks;

/* Arrays with a CRS */

/* A CRS is anything that GDAL's OSRSetFromUserInput takes, such as "EPSG:4326" or WKT. Whatever order
 * of axes it declares, x is the easting or the longitude. */

typedef struct spread_gdal_shape {
  const char* crs; /* NULL: that of the points */
  const uint8_t* wkb;
  size_t wkb_size;
} spread_gdal_shape;

/* What an earlier run left with a point: its fields spr_x0 to spr_dist, or NaN. */
typedef struct spread_gdal_earlier {
  double x0, y0, dx, dy, distance;
} spread_gdal_earlier;

/* Each array of points has `count` entries. Only x and y are required. */
typedef struct spread_gdal_points {
  size_t struct_size;
  size_t count;
  const char* crs; /* NULL: none */
  const double* x;
  const double* y;

  /* Each point's own radius and symbol diameter, in RADIUS_UNIT and SIZE_UNIT. NaN is a blank. */
  const double* radius;
  const double* size;
  /* The same as a table's cells hold them, such as "12,5" or "n/a". An entry that is neither NULL nor a
   * blank takes the place of the number. */
  const char* const* radius_text;
  const char* const* size_text;

  /* A point starts again from its earlier home if that still explains where it is, so that moves never
   * add up. */
  const spread_gdal_earlier* earlier;

  const int64_t* feature; /* each point's feature id, for the summary and the report; default: its index */
  size_t skipped;         /* the number of features with no point, for the same two */

  const spread_gdal_shape* within; /* polygons: a point stays in the one that holds its home */
  size_t within_count;
  const spread_gdal_shape* avoid; /* points, lines and polygons that symbols keep off */
  size_t avoid_count;

  /* From ABI level 2, and as in spread_map_points. */
  const double* priority;
  const char* const* priority_text;
  const int32_t* group;
  const char* const* group_names;
} spread_gdal_points;

typedef struct spread_gdal_result {
  size_t struct_size;

  /* The caller's arrays, of `count` entries each. Any may be NULL. */
  double* x;
  double* y;
  double* home_x; /* the input, unless `earlier` said otherwise */
  double* home_y;
  double* distance; /* moved, in the chosen metric */
  double* azimuth;  /* degrees clockwise from north; NaN if unmoved */
  double* radius;   /* as applied; NaN if nothing limited the point */
  double* gap;      /* to the nearest other point; infinite if there is none */
  uint8_t* status;  /* SPREAD_POINT_... */

  /* Set by the call. */
  size_t spread_before; /* 1 if `earlier` explained any point, else 0 */

  /* From ABI level 2: two more of the caller's arrays, as in spread_map_result. */
  double* size;
  uint32_t* count;
} spread_gdal_result;

/* `options` is a list of "NAME=VALUE" that ends in NULL. The names are ogrspread's, in any letter case:
 * those that spread_map_options lists. `options`, `callbacks` and `error` may be NULL. */
SPREAD_API spread_status spread_gdal_place(const spread_gdal_points* points, const char* const* options,
                                           const spread_gdal_callbacks* callbacks, spread_gdal_result* result,
                                           spread_error* error);

/* Datasets */

/* For each of the two, give either a name or an open GDALDatasetH, which stays the caller's. Only a
 * source that is given by name has the coordinate columns of a text table found for it. */
typedef struct spread_gdal_datasets {
  size_t struct_size;
  const char* source_name;
  void* source;
  const char* destination_name;
  void* destination; /* open for update */
} spread_gdal_datasets;

/* Does what ogrspread does, as GDALVectorTranslate does what ogr2ogr does. `arguments` ends in NULL and
 * holds ogrspread's options and any layer names, without DST and SRC. It prints nothing, and registers
 * GDAL's drivers if none is registered. `callbacks` and `error` may be NULL. */
SPREAD_API spread_status spread_gdal_translate(const spread_gdal_datasets* datasets,
                                               const char* const* arguments,
                                               const spread_gdal_callbacks* callbacks, spread_error* error);

#ifdef __cplusplus
}
#endif

#endif
