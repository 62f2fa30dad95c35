// The lines of a text file in UTF-8, whatever its encoding and line ends.
#pragma once

#include <string>
#include <vector>

#include "io/tables/decoder.hpp"
#include "io/tables/hints.hpp"
#include "support/files.hpp"

namespace spread::gis {

class LineReader {
 public:
  // Unless the hints name the encoding, it is told from the file.
  LineReader(const std::string& path, const Hints& hints, Meter meter);

  bool next(std::string& line);  // false at the end
  void rewind();
  void copy_to(const std::string& path);  // the whole text, in place of reading its lines

  std::size_t line_number() const { return line_number_; }
  bool line_was_ended() const { return line_was_ended_; }
  const std::string& encoding() const { return encoding_; }
  // About the text that has been read.
  std::vector<std::string> warnings() const;
  // From now on, tells this meter how far into the file it is.
  void report_to(Meter meter) { meter_ = meter; }

 private:
  bool fill();

  File file_;
  double size_;
  Meter meter_;
  std::string encoding_;
  Hints hints_;
  Decoder decoder_;
  std::string complaint_;  // about what follows text_
  std::string raw_;        // the start of a character that the last block cut
  std::string text_;       // decoded, and read up to at_
  std::size_t at_ = 0;
  std::size_t line_number_ = 0;
  std::uint64_t bytes_read_ = 0;
  bool line_was_ended_ = true;
};

}  // namespace spread::gis
