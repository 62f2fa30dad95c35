#include "solver/refine/search/escape.hpp"

#include "solver/geometry/summit.hpp"

namespace spread {
namespace {

class Holes {
 public:
  Holes(const Patch& patch, const std::vector<BoxTree::Item>& bars, double spacing)
      : patch_(patch), bars_(bars, patch.control), spacing_(spacing) {}

  // The nearest hole that is wide enough, roughly, or else the widest. Chance keeps two points from always
  // choosing the same one.
  Vec better_place(const Point& point, Vec at, Random& random) {
    const double width = spacing_ * point.size;
    if (room(point, at) >= fits * width) return at;
    Vec best = at;
    double widest = climb(point, at, 0.3 * width, {fits * width, 60}).height;
    for (double range = width; widest < fits * width && range < 4 * point.radius; range *= 2) {
      patch_.control.check();
      const Vec from = at + 0.5 * range * random.in_disk();
      const Summit hole = climb(point, from, range, {width, 1000, 1.003 * widest});
      if (hole.height <= 1.003 * widest) continue;
      widest = hole.height;
      best = in_disk(point, from + hole.offset);
    }
    return best;
  }

  std::size_t take_probes() { return std::exchange(probes_, 0); }

 private:
  static constexpr double fits = 0.995;

  Vec in_disk(const Point& point, Vec at) const {
    return point.home + patch_.metric.clamp(at - point.home, point.radius);
  }

  // The symbol's width, less its deepest overlap with a pinned point.
  double room(const Point& point, Vec at) {
    const double width = spacing_ * point.size;
    double overlap = 0;
    ++probes_;
    bars_.search_near(at, width / 2, [&](const BoxTree::Item& bar) {
      overlap = std::max(overlap, width / 2 + bar.reach - patch_.metric.norm(bar.at - at));
      return false;
    });
    return width - overlap;
  }

  Summit climb(const Point& point, Vec from, double range, const Climb& until) {
    return find_summit(patch_.metric, range, until, [&](Vec offset) {
      const Vec at = in_disk(point, from + offset);
      return patch_.on_ground(point, at) ? room(point, at) : 0;
    });
  }

  const Patch& patch_;
  BoxTree bars_;
  double spacing_;
  std::size_t probes_ = 0;
};

}  // namespace

bool escape_from_cages(const Patch& patch, Relaxation& relaxation, double spacing, Random& random) {
  Layout& at = relaxation.positions();
  std::vector<BoxTree::Item> bars;
  for (Index i = 0; i < patch.size(); ++i) {
    if (patch.points[i].pinned()) bars.push_back({at[i], 0.5 * spacing * patch.points[i].size, i});
  }
  if (bars.empty()) return false;
  Holes holes(patch, bars, spacing);
  bool moved = false;
  for (Index i = 0; i < patch.size() && !relaxation.spent(); ++i) {
    if (patch.points[i].pinned() || patch.points[i].size == 0) continue;
    const Vec to = holes.better_place(patch.points[i], at[i], random);
    moved = std::exchange(at[i], to) != to || moved;
    relaxation.add_work(3.0 * holes.take_probes());
  }
  return moved;
}

}  // namespace spread
