find_package(Boost 1.74 REQUIRED)
find_package(Threads REQUIRED)

# The solver's C++ interface is internal: the shared libraries export only the C ABI.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/solver/*.cpp)
add_library(spread_core STATIC ${core_sources})
target_include_directories(spread_core PUBLIC src include)
target_compile_definitions(spread_core PUBLIC BOOST_ALLOW_DEPRECATED_HEADERS)
target_link_libraries(spread_core PUBLIC Boost::headers Threads::Threads)

spread_add_c_library(spread spread_core src/capi)
