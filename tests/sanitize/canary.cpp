// Commits the fault that it is asked for. A sanitizer build that does not report it is checking nothing.
#include <climits>
#include <memory>
#include <string_view>

#include "solver/runtime/parallel.hpp"

int main(int argc, char** argv) {
  const std::string_view fault = argc > 1 ? argv[1] : "";
  volatile int total = argc;
  if (fault == "thread") spread::for_each_index(100, 1, [&](std::size_t) { total = total + 1; });
  if (fault == "undefined") total = total + INT_MAX;
  if (fault == "address") total = std::make_unique<int[]>(argc).get()[total];
  return 0;
}
