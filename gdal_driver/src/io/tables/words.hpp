// Splits a column's name into its words, so that spelling does not count.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace spread::gis {

// In lower case and without accents: "stopLänge_2 (°)" is "stop", "lange" and "2".
std::vector<std::string> words_in(std::string_view name);

}  // namespace spread::gis
