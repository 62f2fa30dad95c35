// ogrspread's argument list.
#pragma once

#include <string>
#include <vector>

#include "options/settings.hpp"

namespace spread::gis {

enum class Operands {
  files_and_layers,  // DST SRC [LAYER...], as on the command line
  layers,            // [LAYER...]: the caller sets the destination and the source
};

// The arguments after the program's name. Touches no file. Throws UsageError.
Settings parse_arguments(std::vector<std::string> arguments, Operands operands);

// Throws UsageError if the options of a run on datasets lack something or contradict each other.
void check_usage(const Settings& settings);

}  // namespace spread::gis
