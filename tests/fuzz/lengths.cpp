// Lengths, units and scales: each text is refused as wrong usage, or gives a value that reads back.
#include <cmath>
#include <string>

#include "fuzz.hpp"
#include "map/options/length.hpp"
#include "map/text/text.hpp"

using namespace spread::gis;

namespace {

void check_length(const std::string& text) {
  const Length length = parse_length(text);
  promise(std::isfinite(length.value) && !std::signbit(length.value), "a length is finite and not negative");
  const Length again = parse_length(exact_text(length.value) + " " + std::string(length.unit.name));
  promise(again.value == length.value && again.unit.metres == length.unit.metres, "a length reads back");
}

void check_unit(const std::string& text) {
  promise(same_word(parse_unit(text).name, trimmed(text)), "a unit is the one that was named");
}

void check_scale(const std::string& text) {
  const double scale = parse_scale(text);
  promise(std::isfinite(scale) && scale >= 1, "a scale is finite and at least 1");
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto check : {check_length, check_unit, check_scale}) {
    try {
      check(std::string(data, data + size));
    } catch (const UsageError& error) {
      promise(*error.what() != '\0', "a refusal has a message");
    }
  }
  return 0;
}
