#include "map/preview/svg.hpp"

#include "map/text/text.hpp"

namespace spread::gis {

std::string escaped(std::string_view text) {
  // XML has no way to write these two characters.
  const bool is_xml = text.find("\xEF\xBF\xBE") == text.npos && text.find("\xEF\xBF\xBF") == text.npos;

  std::string result;
  for (const char c : valid_utf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    if (c == '&' || c == '<' || c == '>' || c == '"') {
      result += "&#" + std::to_string(byte) + ";";
    } else {
      result += byte < ' ' ? ' ' : (byte > 127 && !is_xml ? '?' : c);
    }
  }
  return result;
}

std::string pixels(double value) {
  const long long tenths = std::llround(10 * value);
  const long long size = std::abs(tenths);
  return (tenths < 0 ? "-" : "") + std::to_string(size / 10) +
         (size % 10 == 0 ? "" : "." + std::to_string(size % 10));
}

void PathData::step(char command, Vec to) {
  // Rounded first, so that errors do not add up along the path.
  to = {std::round(10 * to.x) / 10, std::round(10 * to.y) / 10};
  const std::string down = pixels(to.y - pen_.y);
  data_ += command + pixels(to.x - pen_.x) + (down.front() == '-' ? "" : " ") + down;
  pen_ = to;
  if (command == 'm') start_ = to;
}

void PathData::run(Vec from, double width) {
  move(from);
  data_ += "h" + pixels(width);
  pen_.x += width;
}

void PathData::rectangle(const Box& box) {
  move(box.low);
  line({box.high.x, box.low.y});
  line(box.high);
  line({box.low.x, box.high.y});
  close();
}

void PathData::circle(Vec centre, double radius) {
  radius = std::round(10 * radius) / 10;
  const std::string arc = "a" + pixels(radius) + " " + pixels(radius) + " 0 1 0 ";
  move(centre - Vec{radius, 0});
  data_ += arc + pixels(2 * radius) + " 0" + arc + pixels(-2 * radius) + " 0";
  close();
}

void PathData::close() {
  data_ += 'z';
  pen_ = start_;
}

std::string PathData::element(const std::string& attributes) const {
  return data_.empty() ? "" : "<path" + attributes + attribute("d", data_) + "/>\n";
}

std::string text_element(Vec at, std::string_view text, const std::string& attributes) {
  return "<text" + attribute("x", pixels(at.x)) + attribute("y", pixels(at.y)) + attributes + ">" +
         escaped(text) + "</text>\n";
}

}  // namespace spread::gis
