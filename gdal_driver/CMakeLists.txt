find_package(GDAL 3.6 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.10)
pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj>=8)

# Everything that the tool, the OGR plugin and the C ABI share.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/src/(capi|plugin|tool)/[^/]*$")
add_library(spread_gdal_core STATIC ${core_sources})
target_include_directories(spread_gdal_core PUBLIC src include)
target_link_libraries(spread_gdal_core PUBLIC spread_core GDAL::GDAL PkgConfig::GEOS PkgConfig::PROJ)
# GCC 12 sees overlapping copies in std::string's own operators (its bug 105329).
target_compile_options(spread_gdal_core PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
