# The plugin as QGIS loads it, in qgis/spread of the build folder, and the same as a zip.
set(staged ${PROJECT_BINARY_DIR}/qgis/spread)
set(archive ${PROJECT_BINARY_DIR}/spread-qgis-plugin.zip)

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/spread spread/*.py spread/*.svg spread/*.html)
foreach(name IN LISTS sources)
  configure_file(spread/${name} ${staged}/${name} COPYONLY)
endforeach()
configure_file(spread/metadata.txt.in ${staged}/metadata.txt @ONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${staged}/LICENSE COPYONLY)

set(files ${sources} metadata.txt LICENSE)
list(TRANSFORM files PREPEND ${staged}/)
add_custom_command(OUTPUT ${archive} DEPENDS ${files} WORKING_DIRECTORY ${PROJECT_BINARY_DIR}/qgis VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E tar cf ${archive} --format=zip ${files})
add_custom_target(spread_qgis_plugin ALL DEPENDS ${archive})

if(SPREAD_INSTALL)
  install(FILES ${files} DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins/spread)
endif()
