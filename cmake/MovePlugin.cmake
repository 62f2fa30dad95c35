# Run by CPack on the staged files.
set(from ${CPACK_TEMPORARY_DIRECTORY}/usr/${CPACK_SPREAD_PLUGIN_FROM})
set(to ${CPACK_TEMPORARY_DIRECTORY}/usr/${CPACK_SPREAD_PLUGIN_TO})
if(CPACK_GENERATOR STREQUAL DEB AND EXISTS ${from} AND NOT EXISTS ${to})
  cmake_path(GET to PARENT_PATH parent)
  file(MAKE_DIRECTORY ${parent})
  file(RENAME ${from} ${to})
endif()
