find_package(Catch2 REQUIRED)
# Optimising the tests further would take longer than running them.
add_compile_options($<$<CONFIG:Release>:-O1>)
set_source_files_properties(catch_main.cpp PROPERTIES COMPILE_OPTIONS -O0)
if(Catch2_VERSION VERSION_LESS 3)
  add_library(catch_main STATIC catch_main.cpp)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
else()
  add_library(catch_main ALIAS Catch2::Catch2WithMain)
endif()

if(SPREAD_SANITIZE STREQUAL thread)
  set(catch_filter [threads])
endif()

# Builds everything that ctest runs.
add_custom_target(cpp_tests)

# One Catch2 program for each folder of C++ tests.
function(spread_add_catch_tests folder library)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_include_directories(${folder}_tests PRIVATE .)
  target_link_libraries(${folder}_tests PRIVATE ${library} catch_main)
  add_test(NAME ${folder} COMMAND ${folder}_tests ${catch_filter})
  add_dependencies(cpp_tests ${folder}_tests)
endfunction()

spread_add_catch_tests(libspread spread_core)

spread_add_catch_tests(capi spread_capi)
if(SPREAD_WITH_GDAL)
  spread_add_catch_tests(capi_gdal spread_gdal_capi)
  add_executable(capped capi/capped.c)
  target_link_libraries(capped PRIVATE spread spread_gdal)
endif()
if(NOT SPREAD_SANITIZE STREQUAL thread)
  add_subdirectory(fuzz)
endif()
add_subdirectory(quality)
add_subdirectory(sanitize)
if(SPREAD_WITH_GDAL)
  spread_add_catch_tests(gdal_driver spread_gdal_core)
  # Its geodesics are the independent measure.
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(PROJ REQUIRED IMPORTED_TARGET proj>=8)
  target_link_libraries(gdal_driver_tests PRIVATE PkgConfig::PROJ)
  target_link_libraries(capi_gdal_tests PRIVATE PkgConfig::PROJ)
endif()
