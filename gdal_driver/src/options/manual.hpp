// The help text and the man page, both made from the table of options.
#pragma once

#include <string>

namespace spread::gis {

std::string help_text();
std::string man_page(const std::string& version);

}  // namespace spread::gis
