/* The smallest host of spread_map_place. It knows only WGS 84, so it never has to convert. */
#include <spread/spread_map.h>
#include <stdio.h>
#include <string.h>

static int describe(const char* definition, spread_map_crs* crs, void* data) {
  (void)data;
  *crs = (spread_map_crs){.kind = SPREAD_CRS_GEOGRAPHIC,
                          .unit = 0.017453292519943295,
                          .semi_major = 6378137,
                          .inverse_flattening = 298.257223563,
                          .name = "WGS 84"};
  return strcmp(definition, "EPSG:4326") == 0;
}

static void print(const char* text, void* data) { fputs(text, data); }

int main(void) {
  double longitude[] = {179.9999, 179.9999, -180};
  double latitude[] = {-16.8, -16.8, -16.8};
  const char* const options[] = {"RADIUS=100", "SPACING=2mm", "SCALE=1:25000", NULL};

  const spread_map_points points = {
      .struct_size = sizeof points, .count = 3, .crs = "EPSG:4326", .x = longitude, .y = latitude};
  const spread_map_host host = {
      .struct_size = sizeof host, .data = stdout, .describe = describe, .summary = print};
  spread_map_result result = {.struct_size = sizeof result, .x = longitude, .y = latitude};

  spread_error error;
  if (spread_map_place(&points, options, &host, &result, &error) != SPREAD_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }
  for (size_t i = 0; i < points.count; ++i) printf("%.8f %.8f\n", longitude[i], latitude[i]);
  return 0;
}
