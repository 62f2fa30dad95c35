cmake_minimum_required(VERSION 3.22)
project(Spread VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Moves overlapping map points apart, each within its own radius")

option(SPREAD_WITH_GDAL "Build libspread_gdal, ogrspread, the OGR driver and the QGIS plugin" ON)
option(SPREAD_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SPREAD_INSTALL "Make the rules for installing and packaging" ON)
set(SPREAD_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Fused multiply-adds would make results differ between processors.
add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno)

include(cmake/Sanitize.cmake)
include(cmake/CLibrary.cmake)
include(cmake/Binding.cmake)

add_subdirectory(libspread)
if(SPREAD_WITH_GDAL)
  add_subdirectory(gdal_driver)
  add_subdirectory(qgis_bridge)
endif()
if(SPREAD_INSTALL)
  include(cmake/Install.cmake)
endif()
if(SPREAD_BUILD_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
