/* Spread: moves overlapping points apart, each no further than its own radius.
 *
 * This header is the solver on planar arrays; spread_map.h adds coordinate systems, and spread_gdal.h
 * datasets. In all three:
 * - The caller owns every array and struct. The library keeps no pointer and no state between calls,
 *   and any number of threads may call it at once.
 * - A struct that starts with `struct_size` may grow in later releases. Zero it, set `struct_size` to
 *   its sizeof, then set what you need: zero is every member's default. In C, SPREAD_INIT does both.
 * - Output arrays are written only when a call succeeds. They may be the input arrays.
 */
#ifndef SPREAD_SPREAD_H
#define SPREAD_SPREAD_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(SPREAD_EXPORTS)
#define SPREAD_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SPREAD_API __attribute__((visibility("default")))
#else
#define SPREAD_API
#endif

/* Rises whenever a function, a member or a constant is added. Nothing is ever removed. */
#define SPREAD_ABI_LEVEL 2

/* spread_options options = SPREAD_INIT(spread_options); */
#define SPREAD_INIT(type) \
  { .struct_size = sizeof(type) }

#define SPREAD_NO_POINT SIZE_MAX

#ifdef __cplusplus
extern "C" {
#endif

/* The release of the library that is loaded, such as "0.2.0", and its SPREAD_ABI_LEVEL. */
SPREAD_API const char* spread_version(void);
SPREAD_API int spread_abi_level(void);

/* Take any other value for a failure: later releases may add some. */
typedef int32_t spread_status;
enum {
  SPREAD_OK = 0,      /* even if some points stay crowded */
  SPREAD_INVALID = 1, /* an argument or the data is wrong, or beyond the limits */
  SPREAD_CANCELLED = 2,
  SPREAD_OUT_OF_MEMORY = 3,
  SPREAD_FAILED = 4 /* anything else, such as a file that cannot be written */
};

/* Why a call failed. It needs no initialising. */
typedef struct spread_error {
  size_t point;       /* the index of the point at fault, or SPREAD_NO_POINT */
  char message[1024]; /* UTF-8; empty after a success */
} spread_error;

/* Takes the fraction done, from 0 to 1, and returns 0 to cancel. It is called on the caller's thread
 * about 20 times a second, and must return normally. */
typedef int (*spread_progress_fn)(double fraction, void* data);

enum {
  SPREAD_METRIC_L2 = 0,  /* disks and round symbols */
  SPREAD_METRIC_LINF = 1 /* squares */
};

enum {
  SPREAD_METHOD_REFINED = 0, /* near the optimum, with little movement */
  SPREAD_METHOD_LATTICE = 1, /* Cabello's algorithm as published */
  SPREAD_METHOD_CENTERS = 2  /* no movement: measures the points as they are */
};

enum {
  SPREAD_POINT_KEPT = 0, /* at home, bit for bit */
  SPREAD_POINT_MOVED = 1,
  SPREAD_POINT_CROWDED = 2, /* short of the spacing or on an obstacle, whether it moved or not */
  /* Only from the functions that take options by name: */
  SPREAD_POINT_HIDDEN = 3, /* at home, and not to be drawn: with IF_CROWDED=hide */
  SPREAD_POINT_SKIPPED =
      4 /* its coordinates are unusable, and come back as they were: with SKIPFAILURES=YES */
};

/* Each array has `count` entries. At most 200 million points; no number beyond 1e15 either way. */
typedef struct spread_points {
  size_t struct_size;
  size_t count;
  const double* x;
  const double* y;
  const double* radius; /* how far each point may move; 0 pins it */
  const double* size;   /* NULL, or each symbol's diameter: a pair needs the mean of its two */
} spread_points;

/* How far a position is from the nearest edge: positive on the permitted side. The distance may be too
 * near zero but never too far from it, and its sign must be right. It is infinite on entry. */
typedef struct spread_clearance {
  double distance;
  double away_x; /* the unit direction in which the distance grows */
  double away_y;
} spread_clearance;

/* The two callbacks that say where points may stand. Unlike progress, they are called from the solver's
 * threads, several at once. They return 0 to cancel. */

/* Euclidean, to the edge of the area that `point` must never leave. */
typedef int (*spread_boundary_fn)(size_t point, double x, double y, spread_clearance* clearance, void* data);
/* In the run's metric, to the nearest obstacle; negative inside one. A symbol keeps half its diameter
 * and half the margin away. Any distance from `reach` up may stand for a greater one. */
typedef int (*spread_obstacle_fn)(double x, double y, double reach, spread_clearance* clearance, void* data);

typedef struct spread_options {
  size_t struct_size;
  int32_t metric; /* SPREAD_METRIC_... */
  int32_t method; /* SPREAD_METHOD_... */
  double spacing; /* the wanted distance; unused with sizes. With neither, the closest pair is maximised */
  double margin;  /* added to the spacing, or to what the sizes need */
  size_t threads; /* 0: all cores. The result is the same on any number */
  spread_progress_fn progress;
  void* progress_data;
  spread_boundary_fn boundary;
  spread_obstacle_fn obstacle;
  void* terrain_data; /* for `boundary` and `obstacle` */
} spread_options;

/* Pairs of two pinned points are left out of the distances here, since nothing can change them. With no
 * other pair, those distances are infinite. */
typedef struct spread_result {
  size_t struct_size;

  /* The caller's arrays, of `count` entries each. Any may be NULL. */
  double* x;
  double* y;
  double* gap;         /* to the nearest other point, pinned or not */
  uint8_t* status;     /* SPREAD_POINT_... */
  uint8_t* bottleneck; /* 1 for the points of the tightest spot, else 0 */

  /* Set by the call. */
  size_t moved; /* crowded points that moved included */
  size_t crowded;
  double closest_before;
  double closest;
  double upper_bound; /* proved: no placement's closest pair exceeds it */
  double guarantee;   /* the approximation ratio that is proved, or 0 where none applies */
} spread_result;

/* Spreads the points. `options` may be NULL for the defaults, and `error` if no message is wanted. */
SPREAD_API spread_status spread_solve(const spread_points* points, const spread_options* options,
                                      spread_result* result, spread_error* error);

#ifdef __cplusplus
}
#endif

#endif
