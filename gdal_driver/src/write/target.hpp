// A vector dataset that is being written, and that nobody sees until it is published.
#pragma once

#include <exception>
#include <optional>
#include <string>
#include <vector>

#include "options/settings.hpp"
#include "support/errors.hpp"
#include "write/format.hpp"
#include "write/stage.hpp"

namespace spread::gis {

// Files are staged, from a copy if they are added to. A database, a GeoPackage that another program is using
// and a borrowed dataset are written in one transaction. Destroying an unpublished target undoes it.
class Target {
 public:
  // `layers` are the names that will be written. Throws if the settings do not permit that.
  Target(std::string name, Format format, GDALDatasetH borrowed, const Settings& settings,
         const std::vector<std::string>& layers, Meter meter);
  ~Target();
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;

  const std::string& name() const { return name_; }
  const Format& format() const { return format_; }
  Stage* stage() { return stage_ ? &*stage_ : nullptr; }
  // Null if the output has no such layer yet.
  OGRLayerH existing_layer(const std::string& layer) const;

  // Copies every layer, as ogr2ogr would with these further arguments. `watch` must be called for each
  // feature.
  void write(GDALDatasetH from, std::vector<std::string> arguments, Meter meter,
             std::vector<std::string>& warnings);
  void watch(double fraction);
  // A layer as it was written; null if it cannot be read. Only a container can be written to after this.
  OGRLayerH read_back(const std::string& layer, bool is_first);

  void finish(std::vector<std::string>& warnings);
  void publish();

 private:
  void start_files(const std::vector<std::string>& layers);
  void open_for_update(const std::string& path);
  void create(const std::string& path);
  void close();
  void check(const ErrorTrap& trap);
  void execute(const char* sql);
  void watch_sqlite(bool watching);

  std::string name_;
  Format format_;
  const Settings& settings_;
  Meter meter_;
  std::optional<Stage> stage_;
  OwnedDataset owned_;
  OwnedDataset reopened_;
  GDALDatasetH dataset_ = nullptr;
  bool in_transaction_ = false;
  bool watching_sqlite_ = false;
  std::exception_ptr interruption_;  // what stopped an SQLite statement
};

}  // namespace spread::gis
