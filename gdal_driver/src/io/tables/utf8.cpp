#include "io/tables/utf8.hpp"

#include <array>

namespace spread::gis {
namespace {

// Beyond these 32 bytes, Windows-1252 has Unicode's own numbers.
constexpr std::u32string_view windows_1252_from_0x80 =
    U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
// The first code that needs 1, 2, 3 and 4 bytes.
constexpr std::array<char32_t, 4> first_code{0, 0x80, 0x800, 0x10000};

std::size_t valid_length(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::size_t length = (text[at] & 0x80) == 0 ? 1 : first_character(text.substr(at)).length;
    if (length == 0) break;
    at += length;
  }
  return at;
}

}  // namespace

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t length = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
  if (lead < 0xC0 || lead > 0xF4 || text.size() < length) return {};
  char32_t code = lead & (0x7F >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return {};
    code = code << 6 | (byte & 0x3F);
  }
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < first_code.at(length - 1) || code > 0x10FFFF || surrogate) return {};
  return {code, length};
}

void append_character(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> leads{0, 0xC0, 0xE0, 0xF0};
  std::size_t more = first_code.size() - 1;
  while (code < first_code.at(more)) --more;
  text += static_cast<char>(leads.at(more) | code >> (6 * more));
  while (more-- > 0) text += static_cast<char>(0x80 | (code >> (6 * more) & 0x3F));
}

bool is_utf8(std::string_view text) { return valid_length(text) == text.size(); }

std::string as_utf8(std::string_view text) {
  std::string result;
  while (true) {
    const std::size_t valid = valid_length(text);
    result += text.substr(0, valid);
    if (valid == text.size()) return result;
    const auto stray = static_cast<unsigned char>(text[valid]);
    append_character(result, stray < 0xA0 ? windows_1252_from_0x80.at(stray - 0x80) : stray);
    text.remove_prefix(valid + 1);
  }
}

std::string warning_on_stray_bytes() {
  return "some bytes of the text are not UTF-8, and were read as Windows-1252";
}

}  // namespace spread::gis
