// Text that is UTF-8 but for a few bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace spread::gis {

struct Character {
  char32_t code = 0;
  std::size_t length = 0;  // in bytes; 0 if the text does not start with a whole character
};

Character first_character(std::string_view text);
void append_character(std::string& text, char32_t code);

bool is_utf8(std::string_view text);
// Each byte that is no part of a character is taken as Windows-1252.
std::string as_utf8(std::string_view text);
std::string warning_on_stray_bytes();

}  // namespace spread::gis
