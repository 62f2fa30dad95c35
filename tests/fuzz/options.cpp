// Argument lists, one argument a line: each is refused as wrong usage, or gives settings that make sense.
#include <cmath>
#include <sstream>

#include "fuzz.hpp"
#include "options/arguments.hpp"

using namespace spread;
using namespace spread::gis;

namespace {

void check(const Settings& settings) {
  if (settings.help || settings.version) return;
  promise(!settings.source.empty() && !settings.destination.empty(), "both files are named");
  promise(settings.radius || settings.max_radius || !settings.radius_field.empty() || settings.spacing ||
              !settings.size_field.empty() || settings.method == Method::centers,
          "there is a radius, or room to make");
  promise(settings.threads >= 0, "the number of threads is not negative");
  for (const auto& length : {settings.radius, settings.max_radius, settings.spacing, settings.margin}) {
    if (!length) continue;
    promise(std::isfinite(length->value) && length->value >= 0, "a length is finite and not negative");
    promise(!length->unit.on_paper || settings.scale >= 1 || settings.zoom, "a length on paper has a scale");
  }
  if (const auto& box = settings.spat) {
    promise(box->low.x <= box->high.x && box->low.y <= box->high.y, "a box has its corners in order");
  }
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::istringstream lines(std::string(data, data + size));
  std::vector<std::string> arguments;
  for (std::string line; std::getline(lines, line);) arguments.emplace_back(line.c_str());
  try {
    check(parse_arguments(arguments, Operands::files_and_layers));
  } catch (const UsageError& error) {
    promise(*error.what() != '\0', "a refusal has a message");
  }
  return 0;
}
