include(GNUInstallDirs)

# The soname's number. It would change only if the C ABI broke, which it never should.
set(SPREAD_SOVERSION 1)

# Makes lib<name> from `folder` and the caller's include/, over a static core library.
# Its objects are a target of their own, for the tests and fuzzers that link the core directly.
function(spread_add_c_library name core folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name}_capi OBJECT ${sources})
  target_link_libraries(${name}_capi PUBLIC ${core})
  target_compile_definitions(${name}_capi PRIVATE SPREAD_VERSION="${PROJECT_VERSION}")

  add_library(${name} SHARED $<TARGET_OBJECTS:${name}_capi>)
  add_library(Spread::${name} ALIAS ${name})
  target_link_libraries(${name} PRIVATE ${core})
  target_include_directories(${name} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/libspread/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${name} PROPERTIES
    SOVERSION ${SPREAD_SOVERSION} VERSION ${SPREAD_SOVERSION}.${PROJECT_VERSION_MINOR}.${PROJECT_VERSION_PATCH})
  if(WIN32)
    target_compile_definitions(${name}_capi PRIVATE SPREAD_EXPORTS)
    set_target_properties(${name} PROPERTIES PREFIX "")
  elseif(NOT APPLE)
    # LINKER: would become -Xlinker, after which Zig does not know this option.
    target_link_options(${name} PRIVATE "-Wl,--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
  endif()
endfunction()
