# The name under which the binding looks for libspread.
set(SPREAD_BINDING_LIBRARY libspread${CMAKE_SHARED_LIBRARY_SUFFIX})
if(WIN32)
  set(SPREAD_BINDING_LIBRARY spread.dll)
endif()

# Copies the Python binding and libspread into `package`/binding of the build folder, as part of `target`.
# Installs them under `destination`/binding.
function(spread_add_binding target package destination)
  set(source ${PROJECT_SOURCE_DIR}/python/geospread/binding)
  file(GLOB modules CONFIGURE_DEPENDS ${source}/*.py)
  foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME name)
    configure_file(${module} ${package}/binding/${name} COPYONLY)
  endforeach()

  set(library ${package}/binding/lib/${SPREAD_BINDING_LIBRARY})
  # Overwriting the file in place would crash a program that has it loaded.
  add_custom_command(OUTPUT ${library} DEPENDS spread VERBATIM
                     COMMAND ${CMAKE_COMMAND} -E rm -f ${library}
                     COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:spread> ${library})
  add_custom_target(${target} ALL DEPENDS ${library})

  if(SPREAD_INSTALL)
    install(FILES ${modules} DESTINATION ${destination}/binding)
    install(FILES ${library} DESTINATION ${destination}/binding/lib)
  endif()
endfunction()
