# In a build for another platform: the C ABI's tests and the quality baseline, linked with the library that is shipped.
set(tests ${PROJECT_SOURCE_DIR}/tests)
add_custom_target(cpp_tests)
add_subdirectory(${tests}/quality quality)

file(GLOB sources CONFIGURE_DEPENDS ${tests}/capi/*.cpp)
add_executable(capi_tests ${sources} ${tests}/catch_main.cpp)
target_include_directories(capi_tests PRIVATE ${tests})
target_compile_options(capi_tests PRIVATE -O1 -w)
# The core has none of the C ABI, only what the tests reach beside it.
target_link_libraries(capi_tests PRIVATE spread spread_core)
