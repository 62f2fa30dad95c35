#include "io/tables/encoding.hpp"

#include <cpl_string.h>

#include "support/files.hpp"

namespace spread::gis {
namespace {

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

}  // namespace

std::string encoding_of(const std::string& path, Meter meter) {
  std::string head(1024, 0);
  head.resize(File(path, "rb").read(head.data(), head.size()));
  std::string marked = marked_encoding(head);
  if (!marked.empty()) return marked;
  return looks_like_utf8(path, 0, meter) ? "UTF-8" : guessed_encoding;
}

bool looks_like_utf8(const std::string& path, std::size_t skip, Meter meter) {
  File file(path, "rb");
  std::string block(skip + (1 << 16), 0);
  file.read(block.data(), skip);
  std::string run;  // of bytes beyond ASCII
  std::int64_t votes = 0;
  const auto end_run = [&] {
    votes += CPLIsUTF8(run.data(), static_cast<int>(run.size())) != 0 ? 1 : -1;
    run.clear();
  };
  while (const std::size_t count = file.read(block.data(), block.size())) {
    meter.check();
    for (const char c : std::string_view(block.data(), count)) {
      if ((c & 0x80) != 0) run += c;
      if (!run.empty() && ((c & 0x80) == 0 || run.size() > block.size())) end_run();
    }
  }
  if (!run.empty()) end_run();
  return votes >= 0;
}

std::string warning_on_guess() {
  return "the text is not in UTF-8, so it was read as Windows-1252; -oo ENCODING=NAME names another encoding";
}

}  // namespace spread::gis
