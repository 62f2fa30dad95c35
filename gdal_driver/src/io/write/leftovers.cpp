#include "io/write/leftovers.hpp"

#include "io/write/postgres.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

bool leads_to(OGRLayerH leaders, const std::vector<std::string>& layers) {
  const int field = find_field(leaders, "spr_layer");
  bool found = false;
  OGR_L_ResetReading(leaders);
  while (const OwnedFeature line{found ? nullptr : OGR_L_GetNextFeature(leaders)})
    found = has_word(layers, OGR_F_GetFieldAsString(line.get(), field));
  OGR_L_ResetReading(leaders);
  return found;
}

}  // namespace

void warn_of_replacing(const Target& target, std::vector<std::string>& warnings) {
  const ErrorTrap quiet;
  std::vector<std::string> replaced;
  for (const std::string& name : target.destination().layers) {
    OGRLayerH layer = target.existing_layer(name);
    if (layer == nullptr) continue;
    replaced.emplace_back(OGR_L_GetName(layer));
    if (!is_postgres(target.dataset())) continue;
    const std::vector<std::string> views = views_on(target.dataset(), layer);
    if (!views.empty())
      warnings.push_back("replacing " + in_quotes(name) + " drops the views on it: " + joined(views));
  }
  for (int i = 0; !replaced.empty() && i < GDALDatasetGetLayerCount(target.dataset()); ++i) {
    OGRLayerH layer = GDALDatasetGetLayer(target.dataset(), i);
    const std::string name = layer != nullptr ? OGR_L_GetName(layer) : "";
    // To open every table of a database would be slow, and could wait for a lock.
    if (lower_case(name).find("leaders") == std::string::npos || has_word(replaced, name)) continue;
    if (holds_leaders(layer) && leads_to(layer, replaced))
      warnings.push_back(in_quotes(name) + " is kept, but leads to the earlier positions");
  }
}

void warn_of_appending(const Target& target, OGRLayerH written, std::vector<std::string>& warnings) {
  const std::string name = OGR_L_GetName(written);
  OGRLayerH existing = target.existing_layer(name);
  if (existing == nullptr) return;
  std::vector<std::string> lost = field_names(written);
  std::erase_if(lost,
                [kept = field_names(existing)](const std::string& field) { return has_word(kept, field); });
  if (!lost.empty())
    warnings.push_back("-append adds no fields, and the layer " + in_quotes(name) + " lacks " + joined(lost));
}

}  // namespace spread::gis
