// Writes ogrspread's man page, for the build.
#include <fstream>

#include "options/manual.hpp"

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape): a failure stops the build
  if (count != 2) return 2;
  std::ofstream page(arguments[1]);
  page << spread::gis::man_page(SPREAD_VERSION) << std::flush;
  return page ? 0 : 1;
}
