// Turns the blocks of a file into valid UTF-8.
#pragma once

#include <iconv.h>

#include <string>
#include <string_view>

#include "support/handles.hpp"

namespace spread::gis {

class Decoder {
 public:
  // Throws std::invalid_argument if the encoding is unknown.
  explicit Decoder(const std::string& encoding);
  static bool knows(const std::string& encoding);

  // Moves what it can from `bytes` to the end of `text`, which leaves a character that the block cut.
  // False if it stopped at a byte that the encoding lacks. In UTF-8, such a byte is taken as Windows-1252.
  bool decode(std::string_view& bytes, std::string& text);
  void reset();

  bool met_stray_bytes() const { return met_stray_bytes_; }

 private:
  void append_repaired(std::string_view block, std::string& text);

  Owned<iconv_t, iconv_close> converter_;  // null for UTF-8
  bool met_stray_bytes_ = false;
};

}  // namespace spread::gis
