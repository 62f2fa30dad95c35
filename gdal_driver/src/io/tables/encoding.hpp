// Tells the encoding of text that does not declare it.
#pragma once

#include <cstddef>
#include <string>

#include "io/tables/hints.hpp"
#include "support/meter.hpp"

namespace spread::gis {

inline constexpr const char* usual_encoding = "CP1252";

// What a byte-order mark says; else UTF-16 or UTF-8 if the file looks like it; else a guess.
std::string encoding_of(const std::string& path, Meter meter);

// Of the runs of bytes beyond ASCII.
struct Utf8Count {
  std::size_t valid = 0, invalid = 0;

  // Text in UTF-8 with a stray byte still counts, so that it is not garbled.
  bool is_likely() const { return valid >= invalid; }
};

// After the first `skip` bytes.
Utf8Count count_utf8(const std::string& path, std::size_t skip, Meter meter);

std::string warning_on_guess(const std::string& encoding, const Hints& hints);
// The end of a message: the encodings in which the bytes can be read, with what each makes of those at `at`.
std::string advice_on_encoding(std::string_view bytes, std::size_t at, const Hints& hints);

}  // namespace spread::gis
