#include "read/line_reader.hpp"

#include <algorithm>
#include <cerrno>
#include <stdexcept>

#include "support/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t block_size = 1 << 16;
constexpr std::size_t longest_line = 1 << 26;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

// Empty if the first bytes do not tell.
std::string marked_encoding(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with(byte_order_mark)) return "UTF-8";
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  // In UTF-16, digits and separators have a zero for their high byte.
  std::size_t even_zeros = 0;
  std::size_t odd_zeros = 0;
  for (std::size_t i = 0; i < head.size(); ++i) (i % 2 == 0 ? even_zeros : odd_zeros) += head[i] == 0 ? 1 : 0;
  if (odd_zeros > head.size() / 8 + 4 * even_zeros) return "UTF-16LE";
  if (even_zeros > head.size() / 8 + 4 * odd_zeros) return "UTF-16BE";
  return "";
}

}  // namespace

LineReader::LineReader(const std::string& path, const std::string& encoding, Meter meter)
    : file_(path, "rb"), size_(size_of(path) + 1), meter_(meter) {
  std::string head(1024, 0);
  head.resize(file_.read(head.data(), head.size()));
  const std::string known = encoding.empty() ? marked_encoding(head) : encoding;
  decode_as(known.empty() ? "UTF-8" : known);
  if (!known.empty()) return;
  guessed_ = !decodes_throughout();
  decode_as(guessed_ ? "CP1252" : "UTF-8");
}

void LineReader::decode_as(const std::string& encoding) {
  encoding_ = encoding;
  iconv_t decoder = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(decoder) == -1) {
    throw std::invalid_argument(in_quotes(encoding) + " is not a known encoding");
  }
  decoder_.reset(decoder);
  rewind();
}

bool LineReader::decodes_throughout() {
  while (fill()) at_ = text_.size();
  return !undecodable_;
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
    throw std::runtime_error("line " + std::to_string(line_number_ + 1) + " " + cause);
  };
  const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
  std::size_t length = 0;
  do {  // until the end of the line is in, and the character after it
    const auto start = text_.begin() + at_;
    length = std::find_if(start + length, text_.end(), ends_line) - start;
    if (length > longest_line) fail("is longer than 64 MB: this is not a text table");
  } while (at_ + length + 1 >= text_.size() && fill());

  line_was_ended_ = at_ + length < text_.size();
  if (!line_was_ended_ && undecodable_) {
    fail("is cut short or not in " + encoding_ + ": name the file's encoding, as in -oo ENCODING=CP1250");
  }
  line.assign(text_, at_, length);
  if (line.find('\0') != std::string::npos)
    fail("holds a zero byte: the file is corrupt, or not a text table");
  while (line.starts_with(byte_order_mark)) line.erase(0, byte_order_mark.size());
  if (!line_was_ended_ && line.ends_with('\x1A')) line.pop_back();  // DOS's end-of-file mark
  at_ += length;
  if (!line_was_ended_ && line.empty()) return false;
  if (line_was_ended_) at_ += text_.compare(at_, 2, "\r\n") == 0 ? 2 : 1;
  ++line_number_;
  return true;
}

}  // namespace spread::gis
