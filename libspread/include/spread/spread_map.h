/* Spread on points that have a coordinate system, for a host that brings its own PROJ and GEOS.
 *
 * The host answers two questions (what is this CRS; where are these points in that one) and hands over
 * valid shapes. The rules at the top of spread.h hold here too. Text is UTF-8. Lengths are metres on the
 * ground, or plain units where there is no CRS. Whatever order of axes a CRS declares, x is the easting or
 * the longitude.
 *
 * Every callback is called on the thread that called spread_map_place, one at a time, and must return
 * normally. What it receives is valid until it returns.
 */
#ifndef SPREAD_SPREAD_MAP_H
#define SPREAD_SPREAD_MAP_H

#include "spread.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The host */

enum {
  SPREAD_CRS_NONE = 0,       /* a placeholder, such as a GeoPackage's "Undefined Cartesian SRS" */
  SPREAD_CRS_GEOGRAPHIC = 1, /* longitude and latitude */
  SPREAD_CRS_PROJECTED = 2,
  SPREAD_CRS_LOCAL = 3,     /* a grid that is tied to no place on earth */
  SPREAD_CRS_GEOCENTRIC = 4 /* refused, with advice */
};

enum { SPREAD_AXIS_OTHER = 0, SPREAD_AXIS_EAST, SPREAD_AXIS_NORTH, SPREAD_AXIS_WEST, SPREAD_AXIS_SOUTH };

/* The horizontal part of a CRS. The library zeroes it, and the host fills it in. */
typedef struct spread_map_crs {
  int64_t id;            /* the host's own number for it, from 0 up: equivalent systems share one */
  int64_t geographic_id; /* that of longitude and latitude in degrees, on the same datum */
  int32_t kind;          /* SPREAD_CRS_... */
  int32_t x_direction;   /* SPREAD_AXIS_...: where x grows. Two that are parallel mean east and north */
  int32_t y_direction;
  double unit;               /* the metres in one unit; in a geographic CRS, the radians */
  double semi_major;         /* of the ellipsoid, in metres */
  double inverse_flattening; /* 0 for a sphere */
  char name[256];
} spread_map_crs;

typedef void (*spread_map_text_fn)(const char* text, void* data);

typedef struct spread_map_host {
  size_t struct_size;
  void* data;

  /* Both return 1, or 0 if the host knows no such CRS or no way between the two. They may be NULL for points
   * with no CRS. */

  /* `definition` is the crs of the points or of some shapes, the value of an option, or "EPSG:3857". */
  int (*describe)(const char* definition, spread_map_crs* crs, void* data);
  /* Converts in place. A point that has no place in the other CRS becomes infinite or NaN. Points come in
   * batches of up to 262,144, so a run makes tens of calls, not one for each point. */
  int (*convert)(int64_t from_id, int64_t to_id, size_t count, double* x, double* y, void* data);

  /* How messages name an option. In the two patterns, {name} stands for the option's name and {value} for a
   * value. The defaults are ogrspread's: "-{name}" and "-{name} {value}". */
  const char* option_pattern;
  const char* setting_pattern;
  /* NULL, or a list of "OPTION=NAME" that ends in NULL, for the options that the host calls otherwise. With
   * an empty NAME, no advice mentions the option: so for "where", "spat" and "s_srs" in most hosts.
   * "feature=row" renames what a point belongs to. */
  const char* const* names;

  /* The rest may be NULL. All but `progress` are called only after the work has succeeded. */
  spread_progress_fn progress;
  spread_map_text_fn warning; /* once for each warning */
  spread_map_text_fn summary; /* the few lines that ogrspread prints */
  spread_map_text_fn report;  /* the JSON of ogrspread's -report */
  spread_map_text_fn preview; /* the before-and-after picture, as SVG */
  /* Called once, with straight lines from home in the points' CRS: `ends` has x0, y0, x1 and y1 for each.
   * `point` ascends. A moved point has one line; or two, where the short way leaves the map at one edge and
   * comes back at the other. */
  void (*leaders)(size_t count, const uint64_t* point, const double* ends, void* data);
} spread_map_host;

/* The points */

/* One layer of shapes: WKB geometries back to back, valid and without curves. Z and M are ignored. Among
 * obstacles, the polygons of one layer must not overlap or share an edge: dissolve them. */
typedef struct spread_map_shapes {
  const char* crs; /* NULL: that of the points */
  const uint8_t* wkb;
  size_t wkb_size;
  size_t repaired; /* how many the host had to make valid, and to leave out, for the warnings */
  size_t broken;
} spread_map_shapes;

/* What an earlier run left with a point: its fields spr_x0 to spr_dist, or NaN. */
typedef struct spread_map_earlier {
  double x0, y0, dx, dy, distance;
} spread_map_earlier;

/* Each array of points has `count` entries. Only x and y are required. */
typedef struct spread_map_points {
  size_t struct_size;
  size_t count;
  const char* crs; /* in whatever form the host's `describe` takes; NULL: none */
  const double* x;
  const double* y;

  /* The values of radius_field, size_field and priority_field. NaN is a blank. */
  const double* radius;
  const double* size;
  const double* priority;
  /* The same as a table's cells hold them, such as "12,5" or "n/a". An entry that is neither NULL nor a
   * blank takes the place of the number. */
  const char* const* radius_text;
  const char* const* size_text;
  const char* const* priority_text;
  /* For group_field: any number for each of its values, or a negative one for a blank. */
  const int32_t* group;
  const char* const* group_names; /* NULL, or the values by those numbers, ending in NULL: for the preview */

  /* A point starts again from its earlier home if that still explains where it is, so that moves never
   * add up. */
  const spread_map_earlier* earlier;
  /* Each point's feature id, for the summary and the report; default: its index. Neighbours with one id are
   * the parts of a multipoint. */
  const int64_t* feature;
  size_t skipped; /* the number of features with no point, for the same two */

  const spread_map_shapes* within; /* polygons: a point stays in the one that holds its home */
  size_t within_count;
  const spread_map_shapes* avoid; /* points, lines and polygons that symbols keep off */
  size_t avoid_count;
} spread_map_points;

typedef struct spread_map_result {
  size_t struct_size;

  /* The caller's arrays, of `count` entries each. Any may be NULL. NaN stands for a null field. */
  double* x;
  double* y;
  double* home_x; /* the input, unless `earlier` said otherwise */
  double* home_y;
  double* distance;   /* spr_dist: moved, in the chosen metric */
  double* azimuth;    /* spr_azim: degrees clockwise from north; NaN if unmoved */
  double* radius;     /* spr_radius: as applied; NaN if nothing limited the point */
  double* gap;        /* spr_gap: to the nearest other point that is shown; NaN if there is none */
  double* size;       /* spr_size: the diameter to draw, in the unit in which sizes were given */
  uint32_t* count;    /* spr_count: 1 plus the hidden points that it is the nearest shown one to; or 0 */
  uint8_t* status;    /* SPREAD_POINT_... */
  uint8_t* described; /* 1 for the one point of each feature that its spr_ fields describe. That point's
                         `count` is then the whole feature's */

  /* Set by the call. Each is 1 or 0. */
  size_t spread_before; /* `earlier` explained a point */
  size_t has_size;      /* the options call for the field spr_size */
  size_t has_count;     /* and for spr_count */
} spread_map_result;

/* `options` is a list of "NAME=VALUE" that ends in NULL, with the names of spread_map_options in any letter
 * case. `options`, `host` and `error` may be NULL. Where error->point is set, the message gives only the
 * cause, for the host to name the feature. */
SPREAD_API spread_status spread_map_place(const spread_map_points* points, const char* const* options,
                                          const spread_map_host* host, spread_map_result* result,
                                          spread_error* error);

/* The table of options, as a JSON list of {"name", "value", "help", "by_host"}. "value" is a word such as
 * "LEN", the choices as in "l2|linf", or empty for a flag. An option "by_host" names something that only the
 * host can fetch or do, such as a field: spread_map_place takes its outcome among the points. */
SPREAD_API const char* spread_map_options(void);

/* For the option "centroids": a point well inside the largest part of each of `count` geometries, or halfway
 * along its longest line; NaN for an empty one. They are WKB, back to back and without curves, and need not
 * be valid. `full_turn` is 360 for degrees of longitude and latitude, and 0 for a plane. */
SPREAD_API spread_status spread_map_centroids(const uint8_t* wkb, size_t wkb_size, size_t count,
                                              double full_turn, double* x, double* y, spread_error* error);

#ifdef __cplusplus
}
#endif

#endif
