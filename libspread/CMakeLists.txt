find_package(Threads REQUIRED)

# The solver's C++ interface is internal: the shared libraries export only the C ABI.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/solver/*.cpp src/map/*.cpp src/capi/arrays/*.cpp)
add_library(spread_core STATIC ${core_sources})
target_include_directories(spread_core PUBLIC src include)
# Little time is spent on words and pictures, so more optimisation there would only slow the build.
file(GLOB wordy_sources CONFIGURE_DEPENDS src/map/options/*.cpp src/map/report/*.cpp src/map/preview/*.cpp)
set_source_files_properties(${wordy_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
# GCC 12 sees overlapping copies in std::string's own operators (its bug 105329).
file(GLOB_RECURSE map_sources CONFIGURE_DEPENDS src/map/*.cpp src/capi/*.cpp)
set_property(SOURCE ${map_sources} APPEND PROPERTY COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
target_compile_definitions(spread_core PUBLIC BOOST_ALLOW_DEPRECATED_HEADERS)
# Boost 1.74 does not know that libc++ has dropped std::unary_function.
target_compile_definitions(spread_core PUBLIC $<$<CXX_COMPILER_ID:Clang,AppleClang>:BOOST_NO_CXX98_FUNCTION_BASE=>)
target_link_libraries(spread_core PUBLIC Boost::headers Threads::Threads)

spread_add_c_library(spread spread_core src/capi)
