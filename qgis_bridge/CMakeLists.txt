# The plugin as QGIS loads it, in qgis/spread of the build folder.
set(staged ${PROJECT_BINARY_DIR}/qgis/spread)
set(installed ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins/spread)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/spread
     spread/*.py spread/*.svg spread/*.html)
# That link is only for the type checker.
list(FILTER sources EXCLUDE REGEX "^binding/")

# A module that has been removed would still be packaged.
file(GLOB_RECURSE stale RELATIVE ${staged} ${staged}/*.py)
list(FILTER stale EXCLUDE REGEX "^binding/")
list(REMOVE_ITEM stale ${sources})
foreach(name IN LISTS stale)
  file(REMOVE ${staged}/${name})
endforeach()

foreach(name IN LISTS sources)
  configure_file(spread/${name} ${staged}/${name} COPYONLY)
endforeach()
configure_file(spread/metadata.txt.in ${staged}/metadata.txt @ONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${staged}/LICENSE COPYONLY)
spread_add_binding(spread_qgis_plugin ${staged} ${installed})

if(SPREAD_INSTALL)
  foreach(name IN LISTS sources ITEMS metadata.txt LICENSE)
    get_filename_component(folder ${name} DIRECTORY)
    install(FILES ${staged}/${name} DESTINATION ${installed}/${folder})
  endforeach()
endif()
