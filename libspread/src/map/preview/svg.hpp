// The little of SVG that the preview needs.
#pragma once

#include <string>
#include <string_view>

#include "solver/geometry/vec.hpp"

namespace spread::gis {

// Any bytes, as text that XML accepts and shows.
std::string escaped(std::string_view text);

// To a tenth of a pixel.
std::string pixels(double value);

// The data of a path. Steps are relative, which halves its size.
class PathData {
 public:
  void move(Vec to) { step('m', to); }
  void line(Vec to) { step('l', to); }
  // Drawn by a stroke's cap, as a disk or a square.
  void dot(Vec at) { run(at, 0); }
  void run(Vec from, double width);
  void rectangle(const Box& box);
  void circle(Vec centre, double radius);
  void close();

  std::size_t size() const { return data_.size(); }
  // Nothing, if the path is empty.
  std::string element(const std::string& attributes) const;

 private:
  void step(char command, Vec to);

  std::string data_;
  Vec pen_;
  Vec start_;
};

std::string text_element(Vec at, std::string_view text, const std::string& attributes = "");

// One attribute, with a space before it.
inline std::string attribute(const std::string& name, const std::string& value) {
  return " " + name + "=\"" + value + "\"";
}
inline std::string fill(const std::string& colour) { return attribute("fill", colour); }
inline std::string stroke(const std::string& colour, double width) {
  return attribute("stroke", colour) + attribute("stroke-width", pixels(width));
}

}  // namespace spread::gis
