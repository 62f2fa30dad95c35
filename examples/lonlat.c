/* Spreads three points that share one spot on the antimeridian, until they are 50 m apart.
 *
 *     cc lonlat.c $(pkg-config --cflags --libs spread_gdal) -o lonlat
 */
#include <spread/spread_gdal.h>
#include <stdio.h>

enum { COUNT = 3 };

int main(void) {
  double longitude[COUNT] = {180, 180, 180}, latitude[COUNT] = {-16.8, -16.8, -16.8}, gap[COUNT];
  const char* options[] = {"RADIUS=0.1km", "SPACING=50", NULL};

  spread_gdal_points points = SPREAD_INIT(spread_gdal_points);
  points.count = COUNT;
  points.crs = "EPSG:4326";
  points.x = longitude;
  points.y = latitude;

  spread_gdal_result result = SPREAD_INIT(spread_gdal_result);
  result.x = longitude;
  result.y = latitude;
  result.gap = gap;

  spread_error error;
  if (spread_gdal_place(&points, options, NULL, &result, &error) != SPREAD_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }
  for (int i = 0; i < COUNT; ++i) printf("%.7f %.7f %.1f\n", longitude[i], latitude[i], gap[i]);
  return 0;
}
