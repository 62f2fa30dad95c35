/* Spreads seven stacked points, each free to move by 10.
 *
 *     cc planar.c $(pkg-config --cflags --libs spread) -o planar
 */
#include <spread/spread.h>
#include <stdio.h>

enum { COUNT = 7 };

int main(void) {
  double x[COUNT] = {0}, y[COUNT] = {0};
  const double radius[COUNT] = {10, 10, 10, 10, 10, 10, 10};

  spread_points points = SPREAD_INIT(spread_points);
  points.count = COUNT;
  points.x = x;
  points.y = y;
  points.radius = radius;

  spread_result result = SPREAD_INIT(spread_result);
  result.x = x;
  result.y = y;

  spread_error error;
  if (spread_solve(&points, NULL, &result, &error) != SPREAD_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }
  for (int i = 0; i < COUNT; ++i) printf("%.3f %.3f\n", x[i], y[i]);
  printf("closest pair %.3f, and none beyond %.3f is possible\n", result.closest, result.upper_bound);
  return 0;
}
