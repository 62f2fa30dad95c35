#include "io/write/inputs.hpp"

#include <algorithm>

#include "io/write/postgres.hpp"
#include "map/text/text.hpp"

namespace spread::gis {
namespace {

[[noreturn]] void fail_on_source_layer(const Destination& destination) {
  throw std::runtime_error("a source layer is never changed: to add a layer to '" + destination.name +
                           "', pass -update and -nln with a new name");
}

// Those of the target's layers that are there already.
std::vector<OGRLayerH> postgres_tables(const Target& target) {
  std::vector<OGRLayerH> tables;
  for (const std::string& name : target.destination().layers) {
    OGRLayerH table = is_postgres(target.dataset()) ? target.existing_layer(name) : nullptr;
    if (table != nullptr) tables.push_back(table);
  }
  return tables;
}

}  // namespace

Inputs::Inputs(const Source& source, const std::vector<std::string>& within,
               const std::vector<std::string>& avoid)
    : source_(source), files_(source.opened().files) {
  for (const auto* names : {&within, &avoid}) {
    for (const std::string& name : *names) {
      for (const std::string& file : with_companions(dataset_of_shapes(name))) files_.push_back(file);
    }
  }
}

void Inputs::protect_from_file(const std::string& file) const {
  if (file.empty() || file == standard_output || !is_among(file, files_)) return;
  throw std::runtime_error("'" + file +
                           "' is read by this run, and a source is never changed: name another output");
}

void Inputs::protect_from(const Destination& destination) const {
  if (destination.name == standard_output || destination.format.name == "PostgreSQL") return;
  if (destination.format.is_container) {
    const auto is_read = [&](const std::string& layer) { return source_.reads(layer); };
    if (is_among(destination.name, source_.opened().files) &&
        std::any_of(destination.layers.begin(), destination.layers.end(), is_read)) {
      fail_on_source_layer(destination);
    }
    return;
  }
  std::vector<std::string> files{destination.name};
  if (is_folder(destination.name) && !destination.format.is_folder) {
    files = destination.layers;
    for (std::string& file : files) file = destination.format.file_of_layer(destination.name, file);
  }
  for (const std::string& file : files) {
    for (const std::string& part : with_companions(file)) protect_from_file(part);
  }
}

void Inputs::protect_from(const Target& target) const {
  if (target.destination().format.launders) protect_from(target.destination());
  const std::vector<OGRLayerH> tables = postgres_tables(target);
  if (tables.empty() || !same_database(target.dataset(), source_.dataset())) return;
  std::vector<OGRLayerH> read;
  for (const SourceLayer& layer : source_.layers()) read.push_back(layer.handle);
  if (would_change(target.dataset(), tables, source_.dataset(), read))
    fail_on_source_layer(target.destination());
}

void protect_shapes_from(const Target& target, const ShapeSources& shapes) {
  const Destination& destination = target.destination();
  const std::vector<OGRLayerH> tables = postgres_tables(target);
  for (const auto& [dataset, layer] : shapes.origins) {
    const bool changed = is_postgres(target.dataset())
                             ? !tables.empty() && would_change(target.dataset(), tables, dataset, layer)
                             : same_file(dataset, destination.name) && has_word(destination.layers, layer);
    if (!changed) continue;
    throw std::runtime_error(
        "the layer " + in_quotes(layer) + " of '" + dataset +
        "' is read by -within or -avoid, and a source is never changed: pass -nln with a "
        "new name, or pick the shapes with 'FILE|layername=NAME'");
  }
}

}  // namespace spread::gis
