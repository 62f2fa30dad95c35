#include "fronts/capi/array_input.hpp"

#include <cmath>

#include "capi/boundary.hpp"
#include "map/text/numbers.hpp"

namespace spread::capi {
namespace {

std::vector<double> column_from(const double* numbers, const char* const* texts, std::size_t count,
                                gis::NumberColumn column, Control control) {
  if (numbers == nullptr && texts == nullptr) return {};
  const auto has_text = [&](std::size_t i) {
    if (texts == nullptr || texts[i] == nullptr) return false;
    const gis::Cell cell = gis::parse_cell(texts[i]);
    return cell.form == gis::Form::unreadable || !std::isnan(cell.value);
  };
  try {
    for (std::size_t i = 0; i < count; ++i) {
      control.check();
      if (has_text(i)) {
        column.add(std::string_view(texts[i]));
      } else {
        column.add(numbers != nullptr ? numbers[i] : std::nan(""));
      }
    }
    return column.finish();
  } catch (const gis::BadCell& bad) {
    throw gis::InvalidPoint(bad.what(), {0, static_cast<Index>(bad.index)});
  }
}

// Neighbours with one feature id are the parts of one feature.
gis::EarlierRun go_back_home(const spread_gdal_points& points, gis::PointSet& layer) {
  gis::EarlierRun earlier(layer.crs);
  for (Index first = 0, end = 1; points.earlier != nullptr && first < points.count; first = end++) {
    while (points.feature != nullptr && end < points.count && points.feature[end] == points.feature[first])
      ++end;
    const auto [x0, y0, dx, dy, distance] = points.earlier[first];
    earlier.go_back(layer.home, first, end, {x0, y0}, {dx, dy}, distance);
  }
  return earlier;
}

}  // namespace

ArrayInput::ArrayInput(const spread_gdal_points& points, const gis::Settings& settings, Control control) {
  const std::size_t count = points.count;
  require_count(count);
  if (count > 0) {
    require_pointer(points.x, "points->x");
    require_pointer(points.y, "points->y");
  }
  std::vector<gis::PointSet> layers(1);
  gis::PointSet& layer = layers.front();
  layer.crs = crs_from(points.crs, "points->crs");
  layer.home.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    control.check();
    layer.home.push_back({points.x[i], points.y[i]});
  }
  earlier_ = go_back_home(points, layer);
  layer.radius =
      column_from(points.radius, points.radius_text, count, {"radius", settings.skip_failures}, control);
  layer.size = column_from(points.size, points.size_text, count, {"size", settings.skip_failures}, control);

  prepared_ = gis::make_request(settings, std::move(layers));
  earlier_.hold_back(prepared_.request.layers.front().radius);
  earlier_.describe("", notes_, prepared_.warnings);
  prepared_.request.within = shapes_from(points.within, points.within_count, "points->within", control);
  prepared_.request.avoid = shapes_from(points.avoid, points.avoid_count, "points->avoid", control);
}

OGRSpatialReferenceH ArrayInput::crs_from(const char* text, const std::string& member) {
  if (text == nullptr || *text == '\0') return nullptr;
  gis::OwnedSrs& crs = systems_[text];
  if (!crs) crs = gis::parse_srs(text, member);
  return gis::defined_or_null(crs.get());
}

std::vector<gis::ShapeSet> ArrayInput::shapes_from(const spread_gdal_shape* shapes, std::size_t count,
                                                   const std::string& member, Control control) {
  if (count == 0) return {};
  require_pointer(shapes, member);
  std::vector<gis::ShapeSet> sets;
  for (const spread_gdal_shape& shape : std::span(shapes, count)) {
    control.check();
    require_pointer(shape.wkb, "a shape's wkb in " + member);
    OGRSpatialReferenceH crs = crs_from(shape.crs, member);
    if (sets.empty() || sets.back().crs != crs) sets.push_back({crs, {}});
    sets.back().shapes.emplace_back(shape.wkb, shape.wkb + shape.wkb_size);
  }
  return sets;
}

}  // namespace spread::capi
