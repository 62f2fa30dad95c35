// The C ABI on datasets.
#include <spread/spread_gdal.h>

#include <mutex>

#include "fronts/capi/listener.hpp"
#include "io/run.hpp"
#include "options/arguments.hpp"
#include "support/handles.hpp"

namespace spread::capi {
namespace {

// GDALAllRegister is not safe from two threads at once.
void register_drivers() {
  static std::mutex registering;
  const std::lock_guard lock(registering);
  if (GDALGetDriverCount() == 0) GDALAllRegister();
}

std::string name_of_dataset(const char* name, GDALDatasetH dataset, const std::string& role) {
  require((name == nullptr) != (dataset == nullptr),
          "set one of datasets->" + role + "_name and datasets->" + role);
  require(name == nullptr || *name != '\0', "datasets->" + role + "_name is empty");
  return name != nullptr ? name : GDALGetDescription(dataset);
}

void translate(const spread_gdal_datasets& datasets, const char* const* arguments,
               spread_gdal_callbacks callbacks) {
  require(callbacks.preview == nullptr && callbacks.leader == nullptr,
          "on datasets, pass -preview and -leaders in place of their callbacks");
  gis::Settings settings = gis::parse_arguments(gis::strings_of(arguments), gis::Operands::layers);
  require(!settings.help && !settings.version, "-help and -version belong to ogrspread alone");
  settings.source = name_of_dataset(datasets.source_name, datasets.source, "source");
  settings.destination = name_of_dataset(datasets.destination_name, datasets.destination, "destination");
  register_drivers();
  const Progress progress = progress_from(callbacks.progress, callbacks.data);
  tell_report(gis::run(settings, {datasets.source, datasets.destination}, progress), listener_for(callbacks));
}

}  // namespace
}  // namespace spread::capi

spread_status spread_gdal_translate(const spread_gdal_datasets* datasets, const char* const* arguments,
                                    const spread_gdal_callbacks* callbacks, spread_error* error) {
  using namespace spread::capi;
  return guarded(error, [&] {
    translate(adopt(datasets, SPREAD_SIZE_THROUGH(spread_gdal_datasets, destination), "datasets"), arguments,
              adopt_callbacks(callbacks));
  });
}
