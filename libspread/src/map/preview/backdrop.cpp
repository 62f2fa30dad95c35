#include "map/preview/backdrop.hpp"

#include "map/earth/space.hpp"
#include "map/preview/clip.hpp"
#include "map/preview/style.hpp"
#include "map/preview/svg.hpp"

namespace spread::gis {

namespace {

constexpr std::size_t most_bytes = 120'000;  // for one path

std::vector<Drawing> drawings_of(const Run& run, std::span<const ShapeSet> sets, Control control) {
  const Geos geos;
  std::vector<Drawing> drawings;
  for (const ShapeSet& set : sets) {
    Geos::Parts parts = geos.read(set, control);
    drawings.push_back({run.crs_of(set), geos.rings(parts.polygons), std::move(parts.others)});
  }
  return drawings;
}

// The longitudes and latitudes that a view may show. It never crosses the edge of the view's map.
Box window_of(const View& view, const Transform& to_plane) {
  OGRSpatialReferenceH crs = view.lens.crs.handle();
  const double meridian = OSRGetNormProjParm(
      crs, SRS_PP_CENTRAL_MERIDIAN, OSRGetNormProjParm(crs, SRS_PP_LONGITUDE_OF_CENTER, 0, nullptr), nullptr);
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
    window_ = window_of(view, to_plane_.emplace(geographic_, view.lens.crs));
  }

  std::string paint(const Crs& crs, const std::vector<Path>& paths, bool are_rings,
                    const std::string& style) const {
    std::vector<Path> visible;
    const Box frame{{-9, -9}, view_.size + Vec{9, 9}};
    for (Path& path : crs == view_.lens.crs ? std::vector(paths) : in_plane(crs, paths, are_rings)) {
      control_.check();
      std::erase_if(path, [](Vec at) { return !is_finite(at); });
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
  std::vector<Path> in_plane(const Crs& crs, const std::vector<Path>& paths, bool are_rings) const {
    const Transform to_geographic(crs, geographic_);
    const bool is_projected = !crs.is_geographic();
    std::vector<Path> result;
    for (Path path : paths) {
      control_.check();
      to_geographic.forward(path);
      std::erase_if(path, [](Vec at) { return !is_finite(at); });
      for (std::size_t k = 1; k < path.size() && is_projected; ++k) {
        const double step = path[k].x - path[k - 1].x;
        if (std::abs(step) < 359.99) path[k].x = path[k - 1].x + std::remainder(step, 360);
      }
      for (const Vec shift : {Vec{}, Vec{-360, 0}, Vec{360, 0}}) {
        for (const Path& piece : clipped(path, {window_.low + shift, window_.high + shift}, are_rings)) {
          Path& dense = result.emplace_back(densified(piece, length(window_.extent()) / 120));
          for (Vec& at : dense) at -= shift;
          to_plane_->forward(dense);
        }
      }
    }
    return result;
  }

  const View& view_;
  Control control_;
  Crs geographic_;
  std::optional<Transform> to_plane_;
  Box window_;
};

}  // namespace

Backdrop::Backdrop(const Run& run, Control control)
    : areas_(drawings_of(run, run.within(), control)),
      obstacles_(drawings_of(run, run.avoid(), control)),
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
