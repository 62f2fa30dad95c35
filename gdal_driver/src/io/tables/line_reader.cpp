#include "io/tables/line_reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/tables/encoding.hpp"
#include "io/tables/table.hpp"
#include "io/tables/utf8.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t block_size = 1 << 16;
constexpr std::size_t longest_line = 1 << 26;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

}  // namespace

LineReader::LineReader(const std::string& path, const Hints& hints, Meter meter)
    : file_(path, "rb"),
      size_(size_of(path) + 1),
      meter_(meter),
      encoding_(hints.encoding.empty() ? encoding_of(path, meter) : hints.encoding),
      hints_(hints),
      decoder_(encoding_) {}

void LineReader::copy_to(const std::string& path) {
  File copy(path, "wb");
  for (; fill(); at_ = text_.size()) copy.write(text_);
  if (!complaint_.empty()) throw BadTable("the file" + complaint_);
  copy.close();
}

std::vector<std::string> LineReader::warnings() const {
  if (decoder_.met_stray_bytes()) return {warning_on_stray_bytes()};
  if (hints_.encoding.empty() && !encoding_.starts_with("UTF")) return {warning_on_guess(encoding_, hints_)};
  return {};
}

void LineReader::rewind() {
  file_.rewind();
  decoder_.reset();
  raw_.clear();
  text_.clear();
  complaint_.clear();
  at_ = line_number_ = bytes_read_ = 0;
}

bool LineReader::fill() {
  if (!complaint_.empty()) return false;
  meter_.report(bytes_read_ / size_);
  text_.erase(0, at_);
  at_ = 0;
  const std::size_t carried = raw_.size();
  raw_.resize(carried + block_size);
  const std::size_t count = file_.read(&raw_[carried], block_size);
  raw_.resize(carried + count);
  bytes_read_ += count;
  if (count == 0) {
    if (carried > 0) complaint_ = " is cut short within a character of " + encoding_;
    return false;
  }
  std::string_view rest = raw_;
  if (!decoder_.decode(rest, text_)) {
    complaint_ = " is not in " + encoding_ + advice_on_encoding(raw_, raw_.size() - rest.size(), hints_);
  }
  raw_.erase(0, raw_.size() - rest.size());
  return true;
}

bool LineReader::next(std::string& line) {
  const auto fail = [&](const std::string& cause) {
    throw BadTable("line " + std::to_string(line_number_ + 1) + cause);
  };
  const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
  std::size_t length = 0;
  do {  // until the end of the line is in, and the character after it
    const auto start = text_.begin() + at_;
    length = std::find_if(start + length, text_.end(), ends_line) - start;
    if (length > longest_line) fail(" is longer than 64 MB: this is not a text table");
  } while (at_ + length + 1 >= text_.size() && fill());

  line_was_ended_ = at_ + length < text_.size();
  if (!line_was_ended_ && !complaint_.empty()) fail(complaint_);
  line.assign(text_, at_, length);
  if (line.find('\0') != std::string::npos)
    fail(" holds a zero byte: the file is corrupt, or not a text table");
  while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
  if (!line_was_ended_ && line.ends_with('\x1A')) line.pop_back();  // DOS's end-of-file mark
  at_ += length;
  if (!line_was_ended_ && line.empty()) return false;
  if (line_was_ended_) at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2 : 1;
  ++line_number_;
  return true;
}

}  // namespace spread::gis
