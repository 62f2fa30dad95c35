/* A small ogrspread: translate DST SRC [OPTION...]
 *
 *     cc translate.c $(pkg-config --cflags --libs spread_gdal) -o translate
 */
#include <spread/spread_gdal.h>
#include <stdio.h>

static void print(const char* text, void* stream) { fputs(text, stream); }

int main(int argc, char** argv) {
  if (argc < 3) {
    fputs("usage: translate DST SRC [OPTION...]\n", stderr);
    return 2;
  }
  spread_gdal_datasets datasets = SPREAD_INIT(spread_gdal_datasets);
  datasets.destination_name = argv[1];
  datasets.source_name = argv[2];

  spread_gdal_callbacks callbacks = SPREAD_INIT(spread_gdal_callbacks);
  callbacks.summary = print;
  callbacks.data = stdout;

  spread_error error;
  if (spread_gdal_translate(&datasets, (const char* const*)argv + 3, &callbacks, &error) != SPREAD_OK) {
    fprintf(stderr, "%s\n", error.message);
    return 1;
  }
  return 0;
}
