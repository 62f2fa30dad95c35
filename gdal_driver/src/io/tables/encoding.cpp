#include "io/tables/encoding.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "io/tables/column_names.hpp"
#include "io/tables/decoder.hpp"
#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"
#include "support/files.hpp"

namespace spread::gis {
namespace {

constexpr const char* mac_roman = "MACINTOSH";
// In the first, letters beyond ASCII stand alone. In the others, they make whole words.
constexpr std::array latin_encodings{usual_encoding, mac_roman, "CP1250", "CP850", "CP1254"};
constexpr std::array other_encodings{"CP932",  "GB18030", "CP949",  "BIG5", "CP1251",
                                     "CP1253", "CP1255",  "CP1256", "CP874"};

bool beyond_ascii(char c) { return (c & 0x80) != 0; }

// Empty if the first bytes do not tell.
std::string marked_encoding(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xEF\xBB\xBF")) return "UTF-8";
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

// A character that the end cuts does not count against it.
std::optional<std::string> decoded(std::string_view bytes, const char* encoding) {
  std::string text;
  return Decoder::knows(encoding) && Decoder(encoding).decode(bytes, text) ? std::optional(text)
                                                                           : std::nullopt;
}

bool names_coordinates(std::string_view head, const char* encoding) {
  Row cells(1);
  for (const char c : decoded(head, encoding).value_or("")) {
    if (std::string_view(",;\t|\r\n\"").find(c) != std::string::npos) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  const std::vector<NamedPair> pairs = pairs_named_in(cells);
  return std::any_of(pairs.begin(), pairs.end(), [&](const NamedPair& pair) {
    const std::string both = cells[pair.x] + cells[pair.y];
    return pair.degrees && pair.trust != Trust::doubtful &&
           std::any_of(both.begin(), both.end(), beyond_ascii);
  });
}

// Old Macs end lines with a carriage return, and have their small letters where Windows has signs.
bool is_from_old_mac(std::string_view head) {
  const auto count = [&](int from, int to) {
    return std::count_if(head.begin(), head.end(), [&](unsigned char c) { return c >= from && c <= to; });
  };
  return head.find('\r') != std::string::npos && head.find("\r\n") == std::string::npos &&
         count(0x81, 0x9F) > count(0xE0, 0xFF);
}

// The words for longitude and latitude read rightly in only one.
std::string guessed_encoding(std::string_view head) {
  constexpr std::size_t header_size = 4096;
  const auto reads_well = [&](const char* encoding) {
    return names_coordinates(head.substr(0, header_size), encoding);
  };
  for (const char* encoding : latin_encodings) {
    if (reads_well(encoding)) return encoding;
  }
  for (const char* encoding : other_encodings) {
    if (reads_well(encoding)) return encoding;
  }
  return is_from_old_mac(head) ? mac_roman : usual_encoding;
}

}  // namespace

std::string encoding_of(const std::string& path, Meter meter) {
  std::string head(1 << 16, 0);
  head.resize(File(path, "rb").read(head.data(), head.size()));
  std::string marked = marked_encoding(std::string_view(head).substr(0, 1024));
  if (!marked.empty()) return marked;
  return count_utf8(path, 0, meter).is_likely() ? "UTF-8" : guessed_encoding(head);
}

Utf8Count count_utf8(const std::string& path, std::size_t skip, Meter meter) {
  File file(path, "rb");
  std::string block(skip + (1 << 16), 0);
  file.read(block.data(), skip);
  std::string run;
  Utf8Count runs;
  const auto end_run = [&] {
    ++(is_utf8(run) ? runs.valid : runs.invalid);
    run.clear();
  };
  while (const std::size_t count = file.read(block.data(), block.size())) {
    meter.check();
    for (const char c : std::string_view(block.data(), count)) {
      if (!run.empty() && (!beyond_ascii(c) || (run.size() > block.size() && (c & 0xC0) != 0x80))) end_run();
      if (beyond_ascii(c)) run += c;
    }
  }
  if (!run.empty()) end_run();
  return runs;
}

std::string warning_on_guess(const std::string& encoding, const Hints& hints) {
  return "the text is not in UTF-8, so it was read as " +
         (encoding == usual_encoding ? "Windows-1252" : encoding) + "; " +
         open_option(hints.words, "ENCODING", "NAME") + " names another encoding";
}

std::string advice_on_encoding(std::string_view bytes, std::size_t at, const Hints& hints) {
  constexpr std::string_view breaks = ",;\t\r\n\"";  // no encoding has these inside a character
  const std::string_view rest = bytes.substr(bytes.find_last_of(breaks, at) + 1);
  const std::string_view cell = rest.substr(0, rest.find_first_of(breaks));
  std::vector<const char*> encodings(latin_encodings.begin(), latin_encodings.end());
  const bool whole_words =
      3 * std::count_if(cell.begin(), cell.end(), beyond_ascii) > std::ssize(cell) && cell.size() > 3;
  encodings.insert(whole_words ? encodings.begin() : encodings.end(), other_encodings.begin(),
                   other_encodings.end());

  std::vector<std::string> choices;
  for (const char* encoding : encodings) {
    if (choices.size() == 3 || !decoded(rest, encoding)) continue;
    choices.push_back(open_option(hints.words, "ENCODING", encoding) + " reads " +
                      in_quotes(decoded(cell, encoding).value_or("")));
  }
  return ": name its encoding. " + (choices.empty()
                                        ? "The option is " + open_option(hints.words, "ENCODING", "NAME")
                                        : joined(choices, "; "));
}

}  // namespace spread::gis
