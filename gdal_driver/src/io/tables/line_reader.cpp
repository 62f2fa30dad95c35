#include "io/tables/line_reader.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cerrno>
#include <stdexcept>

#include "io/tables/encoding.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t block_size = 1 << 16;
constexpr std::size_t longest_line = 1 << 26;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

}  // namespace

LineReader::LineReader(const std::string& path, const std::string& encoding, Meter meter)
    : file_(path, "rb"),
      size_(size_of(path) + 1),
      meter_(meter),
      encoding_(encoding.empty() ? encoding_of(path, meter) : encoding),
      guessed_(encoding.empty() && encoding_ == guessed_encoding) {
  iconv_t decoder = iconv_open("UTF-8", encoding_.c_str());
  if (reinterpret_cast<std::intptr_t>(decoder) == -1) {
    throw std::invalid_argument(in_quotes(encoding) + " is not a known encoding");
  }
  decoder_.reset(decoder);
}

void LineReader::copy_to(const std::string& path) {
  File copy(path, "wb");
  for (; fill(); at_ = text_.size()) copy.write(text_);
  if (undecodable_) throw std::runtime_error("the file" + complaint());
  copy.close();
}

std::string LineReader::complaint() const {
  return " is cut short or not in " + encoding_ + ": name its encoding, as in -oo ENCODING=CP1250";
}

void LineReader::rewind() {
  file_.rewind();
  iconv(decoder_.get(), nullptr, nullptr, nullptr, nullptr);
  raw_.clear();
  text_.clear();
  at_ = line_number_ = bytes_read_ = 0;
  undecodable_ = false;
}

bool LineReader::fill() {
  if (undecodable_) return false;
  meter_.report(bytes_read_ / size_);
  text_.erase(0, at_);
  at_ = 0;
  const std::size_t carried = raw_.size();
  raw_.resize(carried + block_size);
  const std::size_t count = file_.read(&raw_[carried], block_size);
  raw_.resize(carried + count);
  bytes_read_ += count;
  if (count == 0) {
    undecodable_ = carried > 0;
    return false;
  }
  char* in = raw_.data();
  std::size_t in_left = raw_.size();
  std::size_t out_left = 4 * in_left;
  text_.resize(text_.size() + out_left);
  char* out = text_.data() + text_.size() - out_left;
  const bool stopped = iconv(decoder_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  undecodable_ = stopped && errno == EILSEQ;
  text_.resize(text_.size() - out_left);
  raw_.erase(0, raw_.size() - in_left);
  return true;
}

bool LineReader::next(std::string& line) {
  const auto fail = [&](const std::string& cause) {
    throw std::runtime_error("line " + std::to_string(line_number_ + 1) + cause);
  };
  const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
  std::size_t length = 0;
  do {  // until the end of the line is in, and the character after it
    const auto start = text_.begin() + at_;
    length = std::find_if(start + length, text_.end(), ends_line) - start;
    if (length > longest_line) fail(" is longer than 64 MB: this is not a text table");
  } while (at_ + length + 1 >= text_.size() && fill());

  line_was_ended_ = at_ + length < text_.size();
  if (!line_was_ended_ && undecodable_) fail(complaint());
  line.assign(text_, at_, length);
  if (line.find('\0') != std::string::npos)
    fail(" holds a zero byte: the file is corrupt, or not a text table");
  // iconv lets code points beyond Unicode's last pass.
  if (CPLIsUTF8(line.c_str(), -1) == 0) fail(complaint());
  while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
  if (!line_was_ended_ && line.ends_with('\x1A')) line.pop_back();  // DOS's end-of-file mark
  at_ += length;
  if (!line_was_ended_ && line.empty()) return false;
  if (line_was_ended_) at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2 : 1;
  ++line_number_;
  return true;
}

}  // namespace spread::gis
