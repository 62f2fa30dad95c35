// The lines of a text file in UTF-8, whatever its encoding and line ends.
#pragma once

#include <iconv.h>

#include <string>

#include "support/files.hpp"

namespace spread::gis {

class LineReader {
 public:
  // With no `encoding`: what a byte-order mark says, else UTF-16 or UTF-8 if it fits, else Windows-1252.
  LineReader(const std::string& path, const std::string& encoding, Meter meter);

  bool next(std::string& line);  // false at the end
  void rewind();

  std::size_t line_number() const { return line_number_; }
  bool line_was_ended() const { return line_was_ended_; }
  bool encoding_is_guessed() const { return guessed_; }
  // From now on, tells this meter how far into the file it is.
  void report_to(Meter meter) { meter_ = meter; }

 private:
  void decode_as(const std::string& encoding);
  bool decodes_throughout();
  bool fill();

  File file_;
  double size_;
  Meter meter_;
  std::string encoding_;
  Owned<iconv_t, iconv_close> decoder_;
  bool guessed_ = false;
  bool undecodable_ = false;
  std::string raw_;   // the start of a character that the last block cut
  std::string text_;  // decoded, and read up to at_
  std::size_t at_ = 0;
  std::size_t line_number_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool line_was_ended_ = true;
};

}  // namespace spread::gis
