/* Calls the library under a cap on memory and processor time, and prints the status and the message.
 *
 *     capped planar|gdal COUNT CLAIMED_COUNT COORDINATE RADIUS SPACING SPARE_MEGABYTES
 *
 * The last point has the given coordinate and radius. SPARE_MEGABYTES is what the call may add to the
 * address space that the process has by then.
 */
#include <spread/spread_gdal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static int cap(double spare_megabytes) {
  char pages[64] = "";
  FILE* usage = fopen("/proc/self/statm", "r");
  if (usage == NULL || fgets(pages, sizeof pages, usage) == NULL || fclose(usage) != 0) return 0;
  const rlim_t bytes = (rlim_t)(strtod(pages, NULL) * (double)sysconf(_SC_PAGESIZE) + spare_megabytes * 1e6);
  const struct rlimit memory = {bytes, bytes}, seconds = {20, 20};
  return setrlimit(RLIMIT_AS, &memory) == 0 && setrlimit(RLIMIT_CPU, &seconds) == 0;
}

static spread_status call(const char* level, const spread_points* points, const char* spacing,
                          spread_error* error) {
  if (strcmp(level, "planar") == 0) {
    spread_options options = SPREAD_INIT(spread_options);
    spread_result result = SPREAD_INIT(spread_result);
    options.spacing = strtod(spacing, NULL);
    return spread_solve(points, &options, &result, error);
  }
  char option[64];
  snprintf(option, sizeof option, "SPACING=%s", spacing);
  const char* options[] = {option, NULL};
  const spread_gdal_points located = {.struct_size = sizeof located,
                                      .count = points->count,
                                      .x = points->x,
                                      .y = points->y,
                                      .radius = points->radius};
  spread_gdal_result result = SPREAD_INIT(spread_gdal_result);
  return spread_gdal_place(&located, options, NULL, &result, error);
}

int main(int argc, char** argv) {
  if (argc != 8) return 2;
  const size_t count = strtoull(argv[2], NULL, 10);
  double* x = calloc(3 * count, sizeof *x);
  if (x == NULL) return 2;
  double *y = x + count, *radius = y + count;
  for (size_t i = 0; i < count; ++i) {
    x[i] = (double)(i % 997 * 10);
    y[i] = (double)(i % 101 * 10);
    radius[i] = 4;
  }
  x[count - 1] = strtod(argv[4], NULL);
  radius[count - 1] = strtod(argv[5], NULL);
  const spread_points points = {sizeof points, strtoull(argv[3], NULL, 10), x, y, radius, NULL};

  spread_error error;
  if (!cap(strtod(argv[7], NULL))) return 2;
  const spread_status status = call(argv[1], &points, argv[6], &error);
  printf("%d %s\n", status, error.message);
  free(x);
  return 0;
}
