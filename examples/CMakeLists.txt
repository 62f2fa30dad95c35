# Builds inside Spread's own tree, or alone against an installed Spread.
cmake_minimum_required(VERSION 3.22)
project(SpreadExamples LANGUAGES C)

if(NOT TARGET Spread::spread)
  find_package(Spread 0.2 REQUIRED)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

foreach(example planar host)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE Spread::spread)
endforeach()

if(TARGET Spread::spread_gdal)
  foreach(example lonlat translate)
    add_executable(${example} ${example}.c)
    target_link_libraries(${example} PRIVATE Spread::spread_gdal)
  endforeach()
endif()
