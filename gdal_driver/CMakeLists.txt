find_package(GDAL 3.6 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.10)

# Everything that the tool, the OGR plugin and the C ABI share.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/src/fronts/[^/]*/[^/]*$")
add_library(spread_gdal_core STATIC ${core_sources})
target_include_directories(spread_gdal_core PUBLIC src include)
target_link_libraries(spread_gdal_core PUBLIC spread_core GDAL::GDAL PkgConfig::GEOS)
# GCC 12 sees overlapping copies in std::string's own operators (its bug 105329).
target_compile_options(spread_gdal_core PUBLIC $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Its time is spent inside GDAL, so more optimisation would only slow the build.
target_compile_options(spread_gdal_core PRIVATE $<$<CONFIG:Release>:-O1>)
# To cancel a GeoPackage's index build, of which GDAL reports no progress.
find_package(SQLite3 REQUIRED)
target_link_libraries(spread_gdal_core PRIVATE SQLite::SQLite3)

# glibc has iconv built in. FindIconv would stop at that, though a libiconv beside GDAL brings its own header.
find_library(SPREAD_ICONV_LIBRARY iconv)
if(SPREAD_ICONV_LIBRARY)
  target_link_libraries(spread_gdal_core PRIVATE ${SPREAD_ICONV_LIBRARY})
endif()

add_executable(ogrspread src/fronts/tool/ogrspread.cpp)
add_executable(write_man_page src/fronts/tool/man_page.cpp)
set_target_properties(write_man_page PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
foreach(program ogrspread write_man_page)
  target_compile_definitions(${program} PRIVATE SPREAD_VERSION="${PROJECT_VERSION}")
  target_link_libraries(${program} PRIVATE spread_gdal_core)
endforeach()
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/ogrspread.1
                   COMMAND write_man_page ${PROJECT_BINARY_DIR}/ogrspread.1 DEPENDS write_man_page)
add_custom_target(ogrspread_man ALL DEPENDS ${PROJECT_BINARY_DIR}/ogrspread.1)

# GDAL ignores a plugin whose name starts with "lib".
add_library(ogr_Spread MODULE src/fronts/plugin/driver.cpp)
set_target_properties(ogr_Spread PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/gdalplugins)
target_link_libraries(ogr_Spread PRIVATE spread_gdal_core)
target_link_options(ogr_Spread PRIVATE LINKER:--exclude-libs,ALL)

spread_add_c_library(spread_gdal spread_gdal_core src/fronts/capi)
