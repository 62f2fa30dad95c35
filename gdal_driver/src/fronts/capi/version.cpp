#include <spread/spread_gdal.h>

const char* spread_gdal_version() { return SPREAD_VERSION; }

int spread_gdal_abi_level() { return SPREAD_ABI_LEVEL; }
