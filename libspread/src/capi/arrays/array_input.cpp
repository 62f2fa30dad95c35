#include "capi/arrays/array_input.hpp"

#include "capi/arrays/boundary.hpp"
#include "map/place/check.hpp"
#include "map/text/numbers.hpp"
#include "map/text/text.hpp"

namespace spread::capi {
namespace {

struct Column {
  const double* numbers;
  const char* const* texts;
  const char* noun;

  bool has_text(std::size_t i) const {
    if (texts == nullptr || texts[i] == nullptr) return false;
    const gis::Cell cell = gis::parse_cell(texts[i]);
    return cell.form == gis::Form::unreadable || !std::isnan(cell.value);
  }
};

std::vector<double> values_of(Column column, const ArrayInput& input, std::size_t count,
                              const gis::MapSettings& settings, Control control) {
  if (column.numbers == nullptr && column.texts == nullptr) return {};
  gis::NumberColumn values(column.noun, settings.skip_failures, settings.words);
  values.reserve(count);
  try {
    for (Index point = 0; point < count; ++point) {
      control.check();
      const Index i = input.given(point);
      if (column.has_text(i)) {
        values.add(std::string_view(column.texts[i]));
      } else {
        values.add(column.numbers != nullptr ? column.numbers[i] : std::nan(""));
      }
    }
    return values.finish();
  } catch (const gis::BadCell& bad) {
    throw gis::InvalidPoint(bad.what(), {0, static_cast<Index>(bad.index)});
  }
}

gis::Crs crs_of(const spread_map_points& points, const gis::MapSettings& settings,
                const gis::DescribeCrs& describe) {
  if (gis::means_no_crs(settings.a_srs)) return {};
  if (!settings.a_srs.empty()) return describe(settings.a_srs, settings.words.option("a_srs"));
  return points.crs != nullptr && *points.crs != '\0' ? describe(points.crs, "points->crs") : gis::Crs();
}

}  // namespace

void ArrayInput::read(const spread_map_points& points, const gis::MapSettings& settings,
                      const gis::DescribeCrs& describe, Control control) {
  require_count(points.count);
  if (points.count > 0) {
    require_pointer(points.x, "points->x");
    require_pointer(points.y, "points->y");
  }
  if (settings.zoom && settings.zoom->is_range)
    throw InvalidInput(settings.words.option("zoom") + " takes one zoom here: only ogrspread writes a range");

  std::vector<gis::PointSet> layers(1);
  gis::PointSet& layer = layers.front();
  layer.crs = crs_of(points, settings, describe);
  layer.home.reserve(points.count);
  for (Index i = 0; i < points.count; ++i) {
    control.check();
    const Vec home{points.x[i], points.y[i]};
    if (settings.skip_failures && !gis::is_usable(layer.crs, home)) continue;
    if (settings.skip_failures) usable.push_back(i);
    layer.home.push_back(home);
    if (points.group != nullptr) layer.group.push_back(std::max(points.group[i], -1));
  }
  const std::size_t count = layer.home.size();

  earlier = gis::EarlierRun(layer.crs);
  for (Index first = 0, end = 1; points.earlier != nullptr && first < count; first = end++) {
    while (points.feature != nullptr && end < count &&
           points.feature[given(end)] == points.feature[given(first)])
      ++end;
    const auto [x0, y0, dx, dy, distance] = points.earlier[given(first)];
    earlier.go_back(layer.home, first, end, {x0, y0}, {dx, dy}, distance);
  }
  layer.radius = values_of({points.radius, points.radius_text, "radius"}, *this, count, settings, control);
  layer.size = values_of({points.size, points.size_text, "size"}, *this, count, settings, control);
  layer.priority =
      values_of({points.priority, points.priority_text, "priority"}, *this, count, settings, control);

  prepared =
      gis::make_request(settings, std::move(layers), points.skipped + (points.count - count), describe);
  if (!prepared.request.is_unlimited) earlier.hold_back(prepared.request.layers.front().radius);
  earlier.describe("", prepared.notes, prepared.warnings);
  prepared.request.group_names = gis::strings_of(points.group_names);
}

}  // namespace spread::capi
