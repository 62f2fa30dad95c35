#include "map/preview/view.hpp"

#include <numeric>

#include "map/earth/blocks.hpp"
#include "map/earth/space.hpp"
#include "map/preview/lens.hpp"

namespace spread::gis {

namespace {

// The close-up's height, in symbols.
constexpr double fewest_symbols = 11;
constexpr double most_symbols = 36;
constexpr double close_height = 340;

class Scene {
 public:
  Scene(const PointList& list, const PlacedLayers& placed, std::span<const Index> tightest, double closest,
        Control control)
      : list_(list), placed_(placed), tightest_(tightest), closest_(closest), control_(control) {}

  // The points are ascending.
  std::vector<Mark> marks(const Lens& lens, std::span<const Index> points) const {
    std::vector<Mark> marks(points.size());
    for (std::size_t layer = 0; layer < list_.layer_count(); ++layer) {
      const std::size_t first =
          std::lower_bound(points.begin(), points.end(), list_.first(layer)) - points.begin();
      const std::size_t last =
          std::lower_bound(points.begin(), points.end(), list_.first(layer + 1)) - points.begin();
      std::vector<Vec> ends;
      ends.reserve(2 * (last - first));
      for (std::size_t k = first; k < last; ++k) {
        const std::size_t i = points[k] - list_.first(layer);
        ends.insert(ends.end(), {list_.layer(layer).home[i], placed_[layer]->position[i]});
      }
      Transform(list_.crs(layer), lens.crs, control_).forward(ends);
      for_each_point(last - first, control_, [&](std::size_t k) {
        marks[first + k] = mark(lens, points[first + k], ends[2 * k], ends[2 * k + 1]);
      });
    }
    return marks;
  }

 private:
  Mark mark(const Lens& lens, Index index, Vec home, Vec position) const {
    const auto [layer, i] = list_.locate(index);
    const PointSet& set = list_.layer(layer);
    const double spacing = list_.spacing() > 0 ? list_.request().spacing : closest_;
    const double scale = lens.scale(position);
    const double way = length(position - home);
    return {home, position, static_cast<float>(scale * (set.size.empty() ? spacing : set.size[i])),
            static_cast<float>(
                lens.shows_ground && !list_.request().is_unlimited ? lens.scale(home) * set.radius[i] : 0),
            placed_[layer]->status[i],
            // A far longer line has left one edge of the map and come in at the other.
            way > 0 && way < 12 * scale * placed_[layer]->distance[i],
            std::binary_search(tightest_.begin(), tightest_.end(), index),
            !list_.request().ignores_zero_sizes || set.size[i] > 0, set.group.empty() ? -1 : set.group[i],
            placed_[layer]->count.empty() ? 1 : placed_[layer]->count[i]};
  }

  const PointList& list_;
  const PlacedLayers& placed_;
  std::span<const Index> tightest_;
  double closest_;
  Control control_;
};

// Along east and north.
Box box_around(const std::vector<Mark>& marks, Compass compass,
               const std::function<bool(const Mark&)>& counts = {}) {
  Box box;
  for (const Mark& mark : marks) {
    if (counts && !counts(mark)) continue;
    for (const Vec at : {mark.home, mark.position}) {
      if (is_finite(at)) box.add(compass(at), mark.diameter / 2);
    }
  }
  if (box.low.x > box.high.x) box.add({});
  return box;
}

// A few points far from the rest, such as a pole on a Mercator map, would shrink it to a speck.
Box box_around_most(const std::vector<Mark>& marks, Compass compass) {
  std::vector<Vec> sample;
  for (std::size_t i = 0; i < marks.size(); i += marks.size() / 20'000 + 1) {
    if (is_finite(marks[i].home)) sample.push_back(compass(marks[i].home));
  }
  const Box all = box_around(marks, compass);
  const std::size_t spared = sample.size() / 500;
  if (spared == 0) return all;
  Box core;
  for (const auto axis : {&Vec::x, &Vec::y}) {
    std::sort(sample.begin(), sample.end(), [&](Vec a, Vec b) { return a.*axis < b.*axis; });
    core.low.*axis = sample[spared].*axis;
    core.high.*axis = sample[sample.size() - 1 - spared].*axis;
  }
  const double reach = norm(core.extent(), Metric::linf) / 2;
  const Box most = box_around(
      marks, compass, [&](const Mark& mark) { return length(core.offset(compass(mark.home))) <= reach; });
  return norm(all.extent(), Metric::linf) > 2.5 * norm(most.extent(), Metric::linf) ? most : all;
}

View view_of(const Lens& lens, Vec east_north, double height, Vec size, std::vector<Mark> marks) {
  const Compass compass = lens.crs.compass();
  const Vec centre{dot(east_north, compass.x), dot(east_north, compass.y)};
  View view{lens, compass, centre, size.y / (height > 0 ? height : lens.scale(centre)), size, {}};
  for (Mark& mark : marks) {
    mark.home = view.to_pixels(mark.home);
    mark.position = view.to_pixels(mark.position);
    mark.diameter = static_cast<float>(std::min(mark.diameter * view.zoom, 1e5));
    mark.radius = static_cast<float>(std::min(mark.radius * view.zoom, 1e5));
  }
  std::erase_if(marks, [&](const Mark& mark) {
    return !view.shows(mark.home, mark.diameter / 2) && !view.shows(mark.position, mark.diameter / 2);
  });
  view.marks = std::move(marks);
  return view;
}

Index with_least_gap(const PointList& list, const PlacedLayers& placed, std::span<const Index> points) {
  const auto gap = [&](Index index) {
    const auto [layer, i] = list.locate(index);
    return std::pair(list.layer(layer).radius[i] == 0, placed[layer]->gap[i]);
  };
  return *std::min_element(points.begin(), points.end(), [&](Index a, Index b) { return gap(a) < gap(b); });
}

double usual_diameter(const std::vector<Mark>& marks) {
  double sum = 0;
  for (const Mark& mark : marks) sum += mark.diameter;
  return sum / static_cast<double>(marks.size());
}

}  // namespace

Views views_of(const PointList& list, const PlacedLayers& placed, std::vector<Index> tightest,
               const Figures& figures, double width, Control control) {
  std::vector<Index> all(list.count());
  std::iota(all.begin(), all.end(), 0);
  if (tightest.empty()) tightest = {with_least_gap(list, placed, all)};
  std::sort(tightest.begin(), tightest.end());
  const Scene scene(list, placed, tightest, std::isfinite(figures.closest) ? figures.closest : 0, control);

  const Lens far = lens_for_all(list, control);
  std::vector<Mark> marks = scene.marks(far, all);
  const Box box = box_around_most(marks, far.crs.compass());
  const Vec extent = 1.08 * box.extent();
  const double height = std::clamp(extent.x > 0 ? width * extent.y / extent.x : width, 0.55 * width, width);
  const double whole_height = std::max(extent.y, extent.x * height / width);

  const Index focus = with_least_gap(list, placed, tightest);
  const PointRef at = list.locate(focus);
  Views views;
  views.spot = list.layer(at.layer).home[at.point];
  const Lens near = lens_for_spot(list, far, at.layer, views.spot);
  const std::vector<Mark> tight = scene.marks(near, tightest);
  const Box spot = box_around(tight, near.crs.compass());
  const double symbol = usual_diameter(tight) > 0 ? usual_diameter(tight) : whole_height / 200;
  const double wanted = 1.25 * std::max(spot.extent().y, spot.extent().x * close_height / width);
  const double shown =
      std::clamp(wanted, std::min(fewest_symbols * symbol, std::max(whole_height / 2, 2 * symbol)),
                 most_symbols * symbol);
  const Vec centre =
      wanted < 2 * shown ? spot.centre() : near.crs.compass()(scene.marks(near, {&focus, 1})[0].position);

  // A band right across the first plane holds the spot's neighbours, even those beyond its edge.
  const Vec anchor = marks[focus].position;
  std::erase_if(all, [&](Index i) {
    const double apart =
        std::min(std::abs(marks[i].home.y - anchor.y), std::abs(marks[i].position.y - anchor.y));
    return !(apart <= 5 * shown + marks[i].diameter);
  });
  views.close = view_of(near, centre, shown, {width, close_height}, scene.marks(near, all));
  views.whole = view_of(far, box.centre(), whole_height, {width, std::round(height)}, std::move(marks));

  for (View* view : {&views.whole, &views.close}) {
    view->size_factor = figures.size_factor;
    view->has_groups = !list.layer(0).group.empty();
  }

  Vec middle = views.close.centre;
  Transform(near.crs, far.crs).forward({&middle, 1});
  const double shrink =
      views.whole.zoom * far.scale(middle) / (views.close.zoom * near.scale(views.close.centre));
  const Vec half = std::max(shrink, 0.035) * 0.5 * views.close.size;
  if (is_finite(middle))
    views.close_in_whole = {views.whole.to_pixels(middle) - half, views.whole.to_pixels(middle) + half};
  return views;
}

}  // namespace spread::gis
