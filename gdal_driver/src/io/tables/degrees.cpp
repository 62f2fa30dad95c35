#include "io/tables/degrees.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "map/text/text.hpp"

namespace spread::gis {
namespace {

constexpr std::size_t longest_angle = 60;  // bytes

// Files hold poles such as 90.00000000000001, and tracks that go on past the antimeridian.
constexpr double most_latitude = 90 * (1 + 1e-12), most_longitude = 540;

struct Hemisphere {
  std::string_view word;
  Axis axis;
  double sign;
};

// No O: it is east in German and west in Spanish. A longer word comes before one that it ends with.
constexpr Axis lat = Axis::latitude, lon = Axis::longitude;
constexpr auto hemispheres = std::to_array<Hemisphere>({
    {"north", lat, 1}, {"south", lat, -1}, {"east", lon, 1},  {"west", lon, -1}, {"n", lat, 1},
    {"s", lat, -1},    {"e", lon, 1},      {"w", lon, -1},    {"с.ш.", lat, 1},  {"ю.ш.", lat, -1},
    {"в.д.", lon, 1},  {"з.д.", lon, -1},  {"北緯", lat, 1},  {"南緯", lat, -1}, {"東経", lon, 1},
    {"西経", lon, -1}, {"北纬", lat, 1},   {"南纬", lat, -1}, {"东经", lon, 1},  {"西经", lon, -1},
});

struct Mark {
  std::string_view text;
  std::size_t part;  // that it follows: 0 for degrees, 1 for minutes, 2 for seconds
};

constexpr auto angle_marks = std::to_array<Mark>({
    {"''", 2}, {"′′", 2}, {"’’", 2}, {"´´", 2}, {"\"", 2}, {"″", 2},  {"”", 2},   {"“", 2},
    {"秒", 2}, {"s", 2},  {"'", 1},  {"′", 1},  {"’", 1},  {"‘", 1},  {"´", 1},   {"`", 1},
    {"分", 1}, {"m", 1},  {"°", 0},  {"º", 0},  {"˚", 0},  {"度", 0}, {"deg", 0}, {"d", 0},
});

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text = trimmed(text.substr(start.size()));
  return true;
}

const Hemisphere* take_hemisphere(std::string_view& text) {
  for (const Hemisphere& hemisphere : hemispheres) {
    if (take(text, hemisphere.word)) return &hemisphere;
  }
  for (const Hemisphere& hemisphere : hemispheres) {
    if (!text.ends_with(hemisphere.word)) continue;
    const std::string_view rest = text.substr(0, text.size() - hemisphere.word.size());
    // In 48d15m00s, the s is for seconds.
    if (hemisphere.word == "s" && rest.find('m') != std::string::npos &&
        rest.find('s') == std::string::npos && rest.back() != 'm' && rest.back() != ' ') {
      return nullptr;
    }
    text = trimmed(rest);
    return &hemisphere;
  }
  return nullptr;
}

// Aviation writes 481500N and 0103000E; NMEA and UN/LOCODE write 4815.0N and 01030.0E.
std::vector<std::string> unpacked(const std::string& number, Axis axis) {
  const std::size_t width = axis == Axis::latitude ? 2 : 3;
  const std::size_t digits = std::min(number.find('.'), number.size());
  if (digits == width + 2) return {number.substr(0, width), number.substr(width)};
  if (digits == width + 4)
    return {number.substr(0, width), number.substr(width, 2), number.substr(width + 2)};
  return {number};
}

struct Parts {
  std::vector<std::string> numbers;
  bool marked = false;
};

// Empty if the text is anything else. Hyphens part the numbers only beside a hemisphere: else it is a date.
Parts parts_of(std::string_view text, bool has_hemisphere) {
  Parts parts;
  while (!text.empty()) {
    std::string number(text.substr(0, text.find_first_not_of("0123456789.,")));
    if (number.empty() || number.back() == ',' || parts.numbers.size() == 3) return {};
    take(text, number);
    for (const Mark& mark : angle_marks) {
      if (!take(text, mark.text)) continue;
      if (mark.part != parts.numbers.size()) return {};
      parts.marked = true;
      break;
    }
    if ((take(text, ":") || (has_hemisphere && take(text, "-"))) && text.empty()) return {};
    std::replace(number.begin(), number.end(), ',', '.');
    parts.numbers.push_back(std::move(number));
  }
  return parts;
}

std::optional<double> sum_of(const std::vector<std::string>& numbers) {
  double sum = 0;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const auto value = to_number(numbers[i]);
    const bool last = i + 1 == numbers.size();
    // Rounding gives 60 seconds.
    if (!value || (!last && numbers[i].find('.') != std::string::npos) ||
        (i > 0 && *value > (last ? 60 : 59)))
      return {};
    sum = sum * 60 + *value;
  }
  return numbers.empty() ? std::nullopt : std::optional(sum / std::pow(60, numbers.size() - 1));
}

// Beside another angle, "48 15" may be anything.
std::optional<Angle> read_angle(std::string_view cell, bool stands_alone) {
  cell = trimmed(cell);
  if (cell.size() > longest_angle) return std::nullopt;
  if (const auto number = to_number(cell))
    return std::isfinite(*number) ? std::optional(Angle{*number}) : std::nullopt;
  const std::string lower = lower_case(cell);
  std::string_view text = lower;
  const Hemisphere* hemisphere = take_hemisphere(text);
  const bool minus = take(text, "-") || take(text, "−") || take(text, "–");
  if (!minus) take(text, "+");
  Parts parts = parts_of(text, hemisphere != nullptr);
  if (hemisphere != nullptr && parts.numbers.size() == 1 && !parts.marked)
    parts.numbers = unpacked(parts.numbers[0], hemisphere->axis);
  const auto size = sum_of(parts.numbers);
  if (!size) return std::nullopt;
  if (hemisphere == nullptr) {
    if (!stands_alone && !parts.marked && parts.numbers.size() > 1) return std::nullopt;
    return Angle{minus ? -*size : *size};
  }
  if (minus && hemisphere->sign > 0) return std::nullopt;
  return Angle{hemisphere->sign * *size, hemisphere->axis};
}

// Some portals put the coordinates in brackets below an address.
std::string_view inside_brackets(std::string_view text) {
  for (const std::string_view brackets : {"()", "[]"}) {
    const std::size_t opening = text.rfind(brackets[0]);
    if (!text.ends_with(brackets[1]) || opening == std::string::npos ||
        (opening > 0 && text[opening - 1] != '\n'))
      continue;
    return trimmed(text.substr(opening + 1, text.size() - opening - 2));
  }
  return text;
}

}  // namespace

bool Angle::may_be(Axis wanted) const {
  return (axis == Axis::either || axis == wanted) &&
         std::abs(degrees) <= (wanted == Axis::latitude ? most_latitude : most_longitude);
}

bool looks_swapped(std::size_t points, std::size_t beyond_pole, std::size_t unswappable) {
  const bool many = beyond_pole == points || (beyond_pole > 2 && 5 * beyond_pole > points);
  return points > 0 && many && 20 * unswappable <= points;
}

std::optional<Angle> parse_angle(std::string_view text) { return read_angle(text, true); }

std::optional<std::array<Angle, 2>> parse_two_angles(std::string_view text) {
  text = inside_brackets(trimmed(text));
  if (text.size() > 2 * longest_angle) return std::nullopt;
  // A comma or a space may also stand inside an angle, so the surer separators come first.
  for (const std::string_view separator : {";", "/", "|", ", ", ",", " ", "N", "S"}) {
    const std::size_t kept = separator == "N" || separator == "S" ? 1 : 0;
    for (std::size_t at = text.find(separator); at != std::string::npos; at = text.find(separator, at + 1)) {
      const auto first = read_angle(text.substr(0, at + kept), false);
      const auto second = read_angle(text.substr(at + separator.size()), false);
      if (first && second && (first->axis == Axis::either) == (second->axis == Axis::either))
        return std::array{*first, *second};
    }
  }
  return std::nullopt;
}

}  // namespace spread::gis
