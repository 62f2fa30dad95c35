#include "io/tables/words.hpp"

#include <algorithm>

#include "io/tables/utf8.hpp"

namespace spread::gis {
namespace {

constexpr std::string_view plain_letters_from_0xC0 =
    "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuytyaaaaaaccccccccddddeeeeeeeeeegggg"
    "gggghhhhiiiiiiiiiiiijjkkkllllllllllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
constexpr std::u32string_view greek_with_accents = U"άέήίόύώςΆΈΉΊΌΎΏ", greek_without = U"αεηιουωσαεηιουω";

enum class Letter { separator, accent, digit, small, capital, other_script };

bool within(char32_t code, char32_t first, char32_t last) { return code >= first && code <= last; }

Letter letter_of(char32_t code) {
  if (within(code, '0', '9')) return Letter::digit;
  if (within(code, 'A', 'Z')) return Letter::capital;
  if (within(code, 0x300, 0x36F)) return Letter::accent;
  if (within(code, 'a', 'z') || within(code, 0xC0, 0x2FF) || within(code, 0x1E00, 0x1EFF))
    return Letter::small;
  const bool punctuation = code < 0xC0 || within(code, 0x2000, 0x206F) || within(code, 0x3000, 0x3020);
  return punctuation ? Letter::separator : Letter::other_script;
}

char32_t folded(char32_t code) {
  if (within(code, 'A', 'Z') || within(code, U'Α', U'Ω') || within(code, U'А', U'Я')) return code + 32;
  if (within(code, 0xC0, 0x17F)) return plain_letters_from_0xC0.at(code - 0xC0);
  const std::size_t greek = greek_with_accents.find(code);
  return greek == std::string::npos ? code : greek_without.at(greek);
}

}  // namespace

std::vector<std::string> words_in(std::string_view name) {
  constexpr char32_t full_width_offset = 0xFEE0;
  std::vector<std::string> words;
  Letter before = Letter::separator;
  while (!name.empty()) {
    auto [code, length] = first_character(name);
    name.remove_prefix(std::max<std::size_t>(length, 1));
    if (within(code, 0xFF01, 0xFF5E)) code -= full_width_offset;
    Letter kind = letter_of(code);
    if (kind == Letter::accent) continue;
    if (within(code, 0xC0, 0x17F) && before == Letter::capital) kind = before;  // an accent hides the case
    const bool goes_on = kind == before || (before == Letter::capital && kind == Letter::small);
    before = kind;
    if (kind == Letter::separator) continue;
    if (!goes_on) words.emplace_back();
    append_character(words.back(), folded(code));
  }
  return words;
}

}  // namespace spread::gis
