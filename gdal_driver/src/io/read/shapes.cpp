#include "io/read/shapes.hpp"

#include "host/gdal_crs.hpp"
#include "io/read/layer.hpp"
#include "io/read/open.hpp"
#include "io/read/views.hpp"

namespace spread::gis {
namespace {

constexpr std::string_view layer_mark = "|layername=";

std::vector<Wkb> shapes_in(OGRLayerH layer, bool polygons_only, Meter& meter) {
  std::vector<Wkb> shapes;
  OGR_L_ResetReading(layer);
  while (const OwnedFeature feature = next_feature(layer)) {
    meter.check();
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) continue;
    if (!polygons_only || OGR_G_GetDimension(geometry) == 2) shapes.push_back(as_wkb(geometry));
  }
  return shapes;
}

}  // namespace

std::string dataset_of_shapes(const std::string& name) { return name.substr(0, name.rfind(layer_mark)); }

std::vector<RawShapes> ShapeSources::read(const std::vector<std::string>& names, bool polygons_only,
                                          const Wording& words, Meter meter) {
  std::vector<RawShapes> sets;
  for (const std::string& name : names) {
    const std::size_t mark = name.rfind(layer_mark);
    Hints hints;
    hints.words = words;
    const Opened opened = open_vector(dataset_of_shapes(name), {}, hints, meter.part(0, 0));

    const std::vector<OGRLayerH> layers =
        mark == std::string::npos
            ? layers_of(opened.dataset.get())
            : std::vector{find_layer(opened.dataset.get(), name.substr(mark + layer_mark.size()))};
    std::vector<std::string> used;
    for (OGRLayerH layer : layers) {
      RawShapes set{{}, shapes_in(layer, polygons_only, meter)};
      if (set.shapes.empty()) continue;
      set.crs = crs_of(OGR_L_GetSpatialRef(layer));
      sets.push_back(std::move(set));
      used.emplace_back(OGR_L_GetName(layer));
    }
    for (const std::string& table : with_tables_behind(opened.dataset.get(), used))
      origins.push_back({dataset_of_shapes(name), table});
    if (!used.empty()) continue;
    if (polygons_only)
      throw std::invalid_argument(words.option("within") + ": '" + name + "' holds no polygons");
    warnings.push_back(words.option("avoid") + ": '" + name + "' holds no shapes");
  }
  return sets;
}

}  // namespace spread::gis
