#include "map/preview/symbols.hpp"

#include <array>
#include <map>
#include <set>
#include <string_view>

#include "map/earth/space.hpp"
#include "map/preview/clip.hpp"
#include "map/preview/style.hpp"

namespace spread::gis {

namespace {

constexpr std::size_t most_drawn = 8000;
constexpr std::size_t most_leaders = 4000;
constexpr double least_diameter = 2.2;
constexpr double cell_pixels = 3;

using Pixel = std::pair<long, long>;
Pixel pixel_of(Vec at, double grain) { return {std::lround(at.y / grain), std::lround(at.x / grain)}; }
Vec centre_of(Pixel pixel, double grain) {
  return grain * Vec{static_cast<double>(pixel.second), static_cast<double>(pixel.first)};
}

Vec place_of(const Mark& mark, Moment moment) { return moment == Moment::before ? mark.home : mark.position; }

bool is_drawn(const Mark& mark, Moment moment) {
  return mark.is_drawn && (moment == Moment::before || mark.status != Status::hidden);
}

double diameter_of(const View& view, const Mark& mark, Moment moment) {
  return moment == Moment::before ? mark.diameter : view.size_factor * mark.diameter;
}

Status class_of(const Mark& mark, Moment moment) {
  return moment == Moment::before ? std::min(mark.status, Status::moved) : mark.status;
}

const char* colour_of(Status status, Moment moment) {
  if (status == Status::kept) return style::kept;
  if (moment == Moment::before) return style::overlapping;
  return status == Status::moved ? style::moved : style::crowded;
}

void add_symbol(PathData& path, Vec at, double radius, Metric metric) {
  if (metric == Metric::l2) return path.circle(at, radius);
  path.rectangle({at - Vec{radius, radius}, at + Vec{radius, radius}});
}

std::string symbol_element(Vec at, double radius, Metric metric) {
  if (metric == Metric::l2) {
    return "<circle" + attribute("cx", pixels(at.x)) + attribute("cy", pixels(at.y)) +
           attribute("r", pixels(radius)) + "/>";
  }
  return "<rect" + attribute("x", pixels(at.x - radius)) + attribute("y", pixels(at.y - radius)) +
         attribute("width", pixels(2 * radius)) + attribute("height", pixels(2 * radius)) + "/>";
}

// Symbols are translucent, so overlaps show. Small ones are dots of one path, at a fifth of the bytes.
std::string draw_symbols(const View& view, Moment moment, Metric metric, Status status) {
  constexpr int darkest_stack = 4;
  struct Symbols {
    std::set<Pixel> small;
    std::string large;
  };
  std::map<std::string_view, Symbols> by_colour;
  std::map<std::pair<Pixel, long>, int> stacked;
  for (const Mark& mark : view.marks) {
    const Vec at = place_of(mark, moment);
    const double diameter = diameter_of(view, mark, moment);
    if (!is_drawn(mark, moment) || class_of(mark, moment) != status || !view.shows(at, diameter / 2))
      continue;
    Symbols& symbols = by_colour[view.has_groups ? style::group(mark.group) : colour_of(status, moment)];
    if (diameter <= least_diameter) {
      symbols.small.insert(pixel_of(at, 0.5));
    } else if (++stacked[{pixel_of(at, 0.1), std::lround(diameter)}] <= darkest_stack) {
      symbols.large += symbol_element(at, diameter / 2, metric);
    }
  }
  const bool is_crowded = status == Status::crowded;
  std::string svg;
  for (const auto& [name, symbols] : by_colour) {
    const std::string colour(name);
    const std::string rim = is_crowded ? style::crowded : colour;
    PathData dots;
    for (const Pixel& pixel : symbols.small) dots.dot(centre_of(pixel, 0.5));
    svg += dots.element(stroke(rim, is_crowded ? 3 : least_diameter) +
                        attribute("stroke-linecap", metric == Metric::l2 ? "round" : "square"));
    if (symbols.large.empty()) continue;
    svg +=
        "<g" + fill(colour) + attribute("fill-opacity", "0.5") + stroke(rim, rim == colour ? 0.5 : 1.2) + ">";
    svg.append(symbols.large).append("</g>\n");
  }
  return svg;
}

std::string draw_leaders(const View& view) {
  std::vector<const Mark*> moved;
  for (const Mark& mark : view.marks) {
    if (mark.has_leader && length(mark.position - mark.home) > 1.5) moved.push_back(&mark);
  }
  PathData lines;
  for (std::size_t k = 0; k < moved.size(); k += moved.size() / most_leaders + 1) {
    for (const Path& line :
         clipped({moved[k]->home, moved[k]->position}, {{-9, -9}, view.size + Vec{9, 9}}, false)) {
      lines.move(line.front());
      lines.line(line.back());
    }
  }
  const bool are_many = moved.size() > 300;
  return lines.element(stroke(style::leader, are_many ? 0.4 : 0.6) +
                       attribute("stroke-opacity", are_many ? "0.45" : "0.7"));
}

// Cells shaded by the logarithm of their count, in the colour of the worst that they hold.
std::string draw_density(const View& view, Moment moment) {
  constexpr int shades = 4;
  const std::size_t columns = pixel_of(view.size, cell_pixels).second + 2;
  std::vector<std::pair<Status, std::size_t>> cells(columns * (pixel_of(view.size, cell_pixels).first + 1));
  std::size_t fullest = 1;
  for (const Mark& mark : view.marks) {
    if (!is_drawn(mark, moment) || !view.shows(place_of(mark, moment))) continue;
    const auto [row, column] = pixel_of(place_of(mark, moment), cell_pixels);
    auto& [status, count] = cells[row * columns + column];
    status = std::max(status, class_of(mark, moment));
    fullest = std::max(fullest, ++count);
  }
  const auto tone_of = [&](std::size_t k) {
    const auto [status, count] = cells[k];
    const int shade =
        static_cast<int>(shades * std::log(count + 0.5 * (count == 0)) / std::log(fullest + 4.0));
    return std::pair(status, count == 0 ? -1 : (status == Status::crowded ? shades - 1 : shade));
  };
  std::map<std::pair<Status, int>, PathData> tones;
  for (std::size_t k = 0, end = 0; k < cells.size(); k = end) {
    while (end < cells.size() && tone_of(end) == tone_of(k)) ++end;
    if (cells[k].second == 0) continue;
    const Vec from = centre_of({k / columns, k % columns}, cell_pixels) - Vec{cell_pixels / 2, 0};
    tones[tone_of(k)].run(from, cell_pixels * static_cast<double>(end - k));
  }
  std::string svg;
  for (const auto& [tone, path] : tones) {
    svg += path.element(stroke(colour_of(tone.first, moment), cell_pixels) +
                        attribute("shape-rendering", "crispEdges") +
                        attribute("stroke-opacity", pixels(0.3 + 0.7 * tone.second / (shades - 1))));
  }
  return svg;
}

struct Stack {
  Vec at;
  std::size_t count = 0;
  double diameter = 0;
};

// The largest first. None where the symbols are too small or too many to be told apart.
std::vector<Stack> stacks_in(const View& view, Moment moment) {
  std::map<std::pair<double, double>, Stack> by_place;
  for (const Mark& mark : view.marks) {
    const Vec at = place_of(mark, moment);
    if (!is_drawn(mark, moment) || !view.shows(at) || (moment == Moment::after && mark.count < 2)) continue;
    Stack& stack = by_place[{at.x, at.y}];
    stack = {at, stack.count + (moment == Moment::before ? 1 : mark.count),
             std::max(stack.diameter, diameter_of(view, mark, moment))};
    if (by_place.size() > most_drawn) return {};
  }
  std::vector<Stack> stacks;
  for (const auto& [place, stack] : by_place) {
    if (stack.count > 1 && stack.diameter > least_diameter) stacks.push_back(stack);
  }
  std::stable_sort(stacks.begin(), stacks.end(),
                   [](const Stack& a, const Stack& b) { return a.count > b.count; });
  return stacks;
}

}  // namespace

std::string draw_points(const View& view, Moment moment, Metric metric) {
  if (view.marks.size() > most_drawn) return draw_density(view, moment);
  std::string svg;
  for (const Status status : {Status::kept, Status::moved, Status::crowded})
    svg += draw_symbols(view, moment, metric, status);
  return moment == Moment::after ? svg + draw_leaders(view) : svg;
}

std::string draw_radii(const View& view, Metric metric) {
  constexpr std::size_t most_disks = 4;
  std::set<std::pair<float, Pixel>> disks;
  for (const Mark& mark : view.marks) {
    if (mark.is_tightest && mark.radius > 0 && view.shows(mark.home))
      disks.emplace(mark.radius, pixel_of(mark.home, 0.1));
    if (disks.size() > most_disks) return "";
  }
  PathData rims;
  for (const auto& [radius, home] : disks) add_symbol(rims, centre_of(home, 0.1), radius, metric);
  return rims.element(fill("none") + stroke(style::faint_ink, 0.8) + attribute("stroke-dasharray", "4 3"));
}

std::string label_stacks(const View& view, Moment moment) {
  std::vector<Stack> labelled;
  std::string labels;
  for (Stack stack : stacks_in(view, moment)) {
    // A small symbol has its number beside it, and only if that is worth the clutter.
    const bool fits = stack.diameter >= 13;
    if (!fits && (stack.count < 5 || labelled.size() >= 40)) continue;
    const std::string count = std::to_string(stack.count);
    if (!fits) stack.at += {stack.diameter / 2 + 2 + 3.5 * static_cast<double>(count.size()), -2};
    const auto collides = [&](const Stack& other) { return norm(other.at - stack.at, Metric::linf) < 13; };
    if (std::any_of(labelled.begin(), labelled.end(), collides)) continue;
    labelled.push_back(stack);
    labels += text_element(stack.at + Vec{0, 3.5}, count);
  }
  if (labels.empty()) return "";
  return "<g" + attribute("font-size", "10") + attribute("font-weight", "bold") +
         attribute("text-anchor", "middle") + ">" + labels + "</g>\n";
}

std::string remark_on_size(const View& view) {
  if (view.marks.size() > most_drawn) return "shaded by the number of points";
  const auto is_enlarged = [](const Mark& mark) { return mark.is_drawn && mark.diameter < least_diameter; };
  const std::size_t enlarged = std::count_if(view.marks.begin(), view.marks.end(), is_enlarged);
  if (enlarged == 0) return "symbols at true size";
  return enlarged == view.marks.size() ? "symbols enlarged" : "the smallest symbols enlarged";
}

}  // namespace spread::gis
