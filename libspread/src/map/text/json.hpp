// The little of JSON that reports need. Each function returns a value as text.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace spread::gis::json {

using Members = std::vector<std::pair<std::string, std::string>>;

std::string text(std::string_view text);
std::string number(double value);  // null unless it is finite
std::string list(const std::vector<std::string>& values);
std::string object(const Members& members);

}  // namespace spread::gis::json
