// A vector dataset that is being written, and that nobody sees until it is published.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/write/plan.hpp"
#include "io/write/sqlite_control.hpp"
#include "io/write/stage.hpp"
#include "support/abortable.hpp"
#include "support/errors.hpp"
#include "support/streamed.hpp"

namespace spread::gis {

struct WriteMode {
  bool overwrite = false, update = false, append = false, skip_failures = false;
};

// Files are staged, from a copy if they are added to. A database, a GeoPackage that another program is using
// and a borrowed dataset are written in one transaction. Destroying an unpublished target undoes it.
class Target {
 public:
  // Throws if the mode does not permit writing there.
  Target(const Destination& destination, GDALDatasetH borrowed, WriteMode mode, Meter meter);
  ~Target();
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;

  const Destination& destination() const { return destination_; }
  const std::optional<Stage>& stage() const { return stage_; }
  GDALDatasetH dataset() const { return dataset_; }  // null until there is one
  bool is_printed() const { return name_ == standard_output; }
  // Whether publishing it can fail for reasons of its own, and so should come before any renaming.
  bool is_published_first() const { return in_transaction_ || is_printed(); }
  // The name that the layer has there, or will get.
  std::string stored_name(const std::string& layer) const;
  // Throws if one of its layers exists, and may be neither replaced nor added to.
  void refuse_existing_layers() const;
  // Null if the output has no such layer yet.
  OGRLayerH existing_layer(const std::string& layer) const;

  // Copies every layer, as ogr2ogr would with these further arguments. The meter counts up to `features`.
  void write(StreamedDataset& from, const std::vector<std::string>& arguments, std::size_t features,
             Meter meter, std::vector<std::string>& warnings);
  // A layer as it was written; null if it cannot be read. Only a container can be written to after this.
  OGRLayerH read_back(const std::string& layer);

  void finish(std::vector<std::string>& warnings);
  void publish();

 private:
  void start_in_folder();
  void start_file();
  bool may_refuse_features(GDALDatasetH from) const;
  std::vector<std::string> writing_arguments(GDALDatasetH from, bool keeps_ids) const;
  void copy(GDALDatasetH from, std::vector<std::string> arguments, std::vector<std::string>& warnings);
  OGRLayerH written_layer(const std::string& layer) const;
  void open_for_update(const std::string& path);
  void start_writing(GDALDatasetH from, const ErrorTrap& trap);
  void close();
  void check(const ErrorTrap& trap, const char* how = "");

  const Destination& destination_;
  const std::string& name_;
  const Format& format_;
  const std::vector<std::string>& layers_;
  WriteMode mode_;
  Meter meter_;
  std::optional<Stage> stage_;
  OwnedDataset owned_;
  OwnedDataset reopened_;
  GDALDatasetH dataset_ = nullptr;
  std::optional<Abortable> abortable_;
  std::vector<std::string> about_wkt1_;  // for an ErrorTrap
  std::string alias_;                    // the name under which the staged file is written, if not its own
  bool started_ = false;
  bool in_transaction_ = false;
  std::optional<SqliteControl> sqlite_;  // of a dataset that is not borrowed
};

}  // namespace spread::gis
