// The lines of a text file in UTF-8, whatever its encoding and line ends.
#pragma once

#include <iconv.h>

#include <string>

#include "support/files.hpp"

namespace spread::gis {

class LineReader {
 public:
  // With no `encoding`, it is told from the file.
  LineReader(const std::string& path, const std::string& encoding, Meter meter);

  bool next(std::string& line);  // false at the end
  void rewind();
  void copy_to(const std::string& path);  // the whole text, in place of reading its lines

  std::size_t line_number() const { return line_number_; }
  bool line_was_ended() const { return line_was_ended_; }
  const std::string& encoding() const { return encoding_; }
  bool encoding_is_guessed() const { return guessed_; }
  // From now on, tells this meter how far into the file it is.
  void report_to(Meter meter) { meter_ = meter; }

 private:
  std::string complaint() const;
  bool fill();

  File file_;
  double size_;
  Meter meter_;
  std::string encoding_;
  bool guessed_;
  Owned<iconv_t, iconv_close> decoder_;
  bool undecodable_ = false;
  std::string raw_;   // the start of a character that the last block cut
  std::string text_;  // decoded, and read up to at_
  std::size_t at_ = 0;
  std::size_t line_number_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool line_was_ended_ = true;
};

}  // namespace spread::gis
