# pip shows this to people who have never met CMake.
find_package(Boost 1.74 QUIET)
if(NOT Boost_FOUND)
  message(FATAL_ERROR
    "Building Spread from source needs Boost's headers, 1.74 or newer, and none were found. Install them, and try again:\n"
    "  Debian, Ubuntu: sudo apt-get install libboost-dev\n"
    "  Fedora:         sudo dnf install boost-devel\n"
    "  macOS:          brew install boost\n"
    "  conda:          conda install -c conda-forge libboost-headers\n"
    "If they are elsewhere, set the environment variable BOOST_ROOT. A wheel of geospread needs none of this.")
endif()
