#include "map/preview/backdrop.hpp"

#include "map/earth/space.hpp"
#include "map/preview/clip.hpp"
#include "map/preview/style.hpp"
#include "map/preview/svg.hpp"

namespace spread::gis {

namespace {

constexpr std::size_t most_bytes = 120'000;  // for one path

void convert(const Transform& transform, std::vector<Path>& paths) {
  std::vector<Vec> vertices;
  for (const Path& path : paths) vertices.insert(vertices.end(), path.begin(), path.end());
  transform.forward(vertices);
  const Vec* next = vertices.data();
  for (Path& path : paths) {
    for (Vec& at : path) at = *next++;
    std::erase_if(path, [](Vec at) { return !is_finite(at); });
  }
}

// Opposite the edge of a host's map, which shows as a step along a parallel that stays long however fine it
// is.
double central_meridian(const View& view, const Transform& to_plane) {
  Vec middle = view.centre;
  to_plane.back({&middle, 1});
  if (!is_finite(middle)) return 0;
  constexpr int steps = 2000;
  double west = middle.x;
  double first_jump = 0;
  for (const double step : {360.0 / steps, 360.0 / steps / steps, 360.0 / steps / steps / steps}) {
    std::vector<Vec> probes(steps + 1);
    for (int k = 0; k <= steps; ++k) probes[k] = {std::remainder(west + k * step, 360), middle.y};
    to_plane.forward(probes);
    std::pair longest(0.0, 0);
    for (int k = 0; k < steps; ++k) {
      if (const double jump = length(probes[k + 1] - probes[k]); std::isfinite(jump))
        longest = std::max(longest, {jump, k});
    }
    if (first_jump == 0) first_jump = longest.first;
    if (longest.first <= first_jump / 2) return middle.x;
    west += longest.second * step;
  }
  return std::remainder(west + 180, 360);
}

// The longitudes and latitudes that a view may show. It never crosses the edge of the view's map.
Box window_of(const View& view, const Transform& to_plane) {
  const double meridian = view.lens.meridian ? *view.lens.meridian : central_meridian(view, to_plane);
  const Box world{{meridian - 179.9999, -89.9999}, {meridian + 179.9999, 89.9999}};
  constexpr int steps = 8;
  std::vector<Vec> probes;
  for (int x = -1; x <= steps + 1; ++x) {
    for (int y = -1; y <= steps + 1; ++y)
      probes.push_back(view.to_plane({view.size.x * x / steps, view.size.y * y / steps}));
  }
  to_plane.back(probes);
  Box window;
  for (const Vec probe : probes) {
    if (!is_finite(probe)) return world;
    window.add({meridian + std::remainder(probe.x - meridian, 360), probe.y});
  }
  // It holds a pole, or runs over the edge.
  if (window.extent().x > 180) {
    window.add({world.low.x, window.high.y > 60 ? world.high.y : window.high.y});
    window.add({world.high.x, window.low.y < -60 ? world.low.y : window.low.y});
  }
  return {window.low - world.offset(window.low), window.high - world.offset(window.high)};
}

Path densified(const Path& path, double step) {
  Path dense{path.front()};
  for (std::size_t k = 1; k < path.size(); ++k) {
    const int parts =
        static_cast<int>(std::clamp(std::ceil(length(path[k] - path[k - 1]) / step), 1.0, 500.0));
    for (int n = 1; n <= parts; ++n)
      dense.push_back(path[k - 1] + (1.0 * n / parts) * (path[k] - path[k - 1]));
  }
  return dense;
}

// Leaves out vertices, and whole paths, that are finer than the grain.
PathData data_of(const std::vector<Path>& paths, bool are_rings, double grain) {
  PathData data;
  std::vector<Vec> cells;
  for (const Path& path : paths) {
    Path kept{path.front()};
    for (const Vec at : path) {
      if (length(at - kept.back()) >= grain) kept.push_back(at);
    }
    if (path.size() == 1) cells.push_back({std::round(path[0].x / grain), std::round(path[0].y / grain)});
    if (kept.size() < (are_rings ? 3U : 2U)) continue;
    if (!are_rings) kept.back() = path.back();
    data.move(kept.front());
    for (std::size_t k = 1; k < kept.size(); ++k) data.line(kept[k]);
    if (are_rings) data.close();
  }
  std::sort(cells.begin(), cells.end(), [](Vec a, Vec b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  for (const Vec cell : cells) data.circle(grain * cell, 1.5);
  return data;
}

class Painter {
 public:
  Painter(const View& view, Control control) : view_(view), control_(control) {
    if (!view.lens.crs.is_located()) return;
    geographic_ = view.lens.crs.geographic();
    window_ = window_of(view, to_plane_.emplace(geographic_, view.lens.crs, control));
  }

  std::string paint(const Crs& crs, const std::vector<Path>& paths, bool are_rings,
                    const std::string& style) const {
    std::vector<Path> visible;
    const Box frame{{-9, -9}, view_.size + Vec{9, 9}};
    for (Path& path : crs == view_.lens.crs ? std::vector(paths) : in_plane(crs, paths, are_rings)) {
      control_.check();
      for (Vec& at : path) at = view_.to_pixels(at);
      for (Path& piece : clipped(path, frame, are_rings)) visible.push_back(std::move(piece));
    }
    for (double grain = 0.8;; grain *= 1.5) {
      control_.check();
      const PathData data = data_of(visible, are_rings, grain);
      if (data.size() <= most_bytes) return data.element(style);
    }
  }

  // None where the view is too small for it to say anything.
  std::string graticule() const {
    const double span = window_.extent().y;
    if (!view_.lens.shows_globe || span < 3) return "";
    const int step = span > 100 ? 30 : (span > 35 ? 10 : (span > 12 ? 5 : 1));
    const int meridian_step = window_.extent().x > 16 * step ? 30 : step;
    std::vector<Path> lines{{{window_.low.x, -90}, {window_.low.x, 90}},
                            {{window_.high.x, -90}, {window_.high.x, 90}}};
    for (int x = -180; x < 180; x += meridian_step) lines.push_back({{1.0 * x, -90}, {1.0 * x, 90}});
    for (int y = -90; y <= 90; y += step) lines.push_back({{-180, y * 0.999998}, {180, y * 0.999998}});
    return paint(geographic_, lines, false, fill("none") + stroke(style::graticule, 0.6));
  }

 private:
  std::vector<Path> in_plane(const Crs& crs, std::vector<Path> paths, bool are_rings) const {
    convert(Transform(crs, geographic_, control_), paths);
    const bool is_projected = !crs.is_geographic();
    std::vector<Path> result;
    for (Path& path : paths) {
      control_.check();
      for (std::size_t k = 1; k < path.size() && is_projected; ++k) {
        const double step = path[k].x - path[k - 1].x;
        if (std::abs(step) < 359.99) path[k].x = path[k - 1].x + std::remainder(step, 360);
      }
      for (const Vec shift : {Vec{}, Vec{-360, 0}, Vec{360, 0}}) {
        for (const Path& piece : clipped(path, {window_.low + shift, window_.high + shift}, are_rings)) {
          Path& dense = result.emplace_back(densified(piece, length(window_.extent()) / 120));
          for (Vec& at : dense) at -= shift;
        }
      }
    }
    convert(*to_plane_, result);
    return result;
  }

  const View& view_;
  Control control_;
  Crs geographic_;
  std::optional<Transform> to_plane_;
  Box window_;
};

}  // namespace

std::vector<Backdrop::Drawing> Backdrop::drawings_of(const PointList& list, std::span<const ShapeSet> sets) {
  std::vector<Drawing> drawings;
  for (const ShapeSet& set : sets) {
    Drawing& drawing = drawings.emplace_back(Drawing{list.crs_of(set), {}, set.shapes.lines});
    for (const Polygon& rings : set.shapes.polygons)
      drawing.rings.insert(drawing.rings.end(), rings.begin(), rings.end());
  }
  return drawings;
}

Backdrop::Backdrop(const PointList& list, Control control)
    : areas_(drawings_of(list, list.within())),
      obstacles_(drawings_of(list, list.avoid())),
      control_(control) {}

std::string Backdrop::draw(const View& view) const {
  const Painter painter(view, control_);
  std::string svg = painter.graticule();
  for (const Drawing& areas : areas_) svg += painter.paint(areas.crs, areas.rings, true, style::area());
  for (const Drawing& solid : obstacles_)
    svg += painter.paint(solid.crs, solid.rings, true, style::obstacle());
  for (const Drawing& thin : obstacles_) {
    svg += painter.paint(thin.crs, thin.lines, false, fill("none") + stroke(style::obstacle_edge, 1.2));
  }
  return svg;
}

}  // namespace spread::gis
