// Tells the encoding of text that does not declare it.
#pragma once

#include <cstddef>
#include <string>

#include "support/meter.hpp"

namespace spread::gis {

inline constexpr const char* guessed_encoding = "CP1252";

// What a byte-order mark says; else UTF-16 or UTF-8 if the file looks like it; else the guess.
std::string encoding_of(const std::string& path, Meter meter);

// After the first `skip` bytes. Text in UTF-8 with a stray byte still counts, so that it is not garbled.
bool looks_like_utf8(const std::string& path, std::size_t skip, Meter meter);

// The warning for a run that had to guess.
std::string warning_on_guess();

}  // namespace spread::gis
