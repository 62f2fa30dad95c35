#include "io/tables/decoder.hpp"

#include <cerrno>
#include <cstdint>
#include <stdexcept>

#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

Owned<iconv_t, iconv_close> converter_from(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  return Owned<iconv_t, iconv_close>(reinterpret_cast<std::intptr_t>(converter) == -1 ? nullptr : converter);
}

// Without the first bytes of a character that goes on in the next block.
std::size_t uncut_length(std::string_view block) {
  for (std::size_t kept = 1; kept < 4 && kept <= block.size(); ++kept) {
    const auto byte = static_cast<unsigned char>(block[block.size() - kept]);
    if (byte < 0x80) break;
    if (byte < 0xC0) continue;
    const std::size_t length = byte >= 0xF0 ? 4 : (byte >= 0xE0 ? 3 : 2);
    return block.size() - (kept < length ? kept : 0);
  }
  return block.size();
}

}  // namespace

Decoder::Decoder(const std::string& encoding) {
  if (bare_word(encoding) == "utf8") return;
  converter_ = converter_from(encoding);
  if (!converter_) throw std::invalid_argument(in_quotes(encoding) + " is not a known encoding");
}

bool Decoder::knows(const std::string& encoding) { return converter_from(encoding) != nullptr; }

bool Decoder::decode(std::string_view& bytes, std::string& text) {
  if (!converter_) {
    const std::size_t length = uncut_length(bytes);
    append_repaired(bytes.substr(0, length), text);
    bytes.remove_prefix(length);
    return true;
  }
  char* in = const_cast<char*>(bytes.data());
  std::size_t in_left = bytes.size();
  std::string block(4 * in_left, 0);
  char* out = block.data();
  std::size_t out_left = block.size();
  const bool stopped =
      iconv(converter_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  const bool unknown_byte = stopped && errno == EILSEQ;
  block.resize(block.size() - out_left);
  append_repaired(block, text);  // iconv lets code points beyond Unicode's last pass
  bytes.remove_prefix(bytes.size() - in_left);
  return !unknown_byte;
}

void Decoder::reset() {
  if (converter_) iconv(converter_.get(), nullptr, nullptr, nullptr, nullptr);
}

void Decoder::append_repaired(std::string_view block, std::string& text) {
  const std::string repaired = as_utf8(block);
  met_stray_bytes_ = met_stray_bytes_ || repaired.size() != block.size();
  text += repaired;
}

}  // namespace spread::gis
