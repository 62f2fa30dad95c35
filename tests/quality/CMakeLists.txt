# Needs only the C ABI and the standard library, so that it also checks the builds for other platforms.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(quality ${sources})
target_link_libraries(quality PRIVATE spread)
add_dependencies(cpp_tests quality)

# The sanitizers would take minutes over it.
if(NOT SPREAD_SANITIZE)
  add_test(NAME quality COMMAND quality ${CMAKE_CURRENT_SOURCE_DIR}/baseline.txt)
endif()

add_custom_target(record_quality COMMAND quality --record ${CMAKE_CURRENT_SOURCE_DIR}/baseline.txt USES_TERMINAL)

# The best packings known are not in the repository, and Catch2 2 cannot report a test as skipped.
if(TARGET libspread_tests AND NOT SPREAD_SANITIZE)
  add_test(NAME circle_records COMMAND libspread_tests [records])
  set_tests_properties(circle_records PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: ")
endif()
