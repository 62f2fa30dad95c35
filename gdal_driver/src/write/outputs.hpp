// Everything that a run writes: checked before the work starts, and published together at its end.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "layers/presentation.hpp"
#include "spreading.hpp"
#include "write/target.hpp"

namespace spread::gis {

class StreamedDataset;

class Outputs {
 public:
  // Throws if an output may not or cannot be written. `format` is the destination's.
  Outputs(const Settings& settings, Format format, const Source& source, GDALDatasetH borrowed, Meter meter);

  // How far, in metres, the format may shift a point.
  double rounding() const { return rounding_; }
  void write(Spreading& spreading, Meter meter);
  // Throws Cancelled only if nothing has been published.
  void publish(const Spreading& spreading, Meter meter);

 private:
  // The report or the preview.
  struct TextFile {
    std::string name;
    std::optional<Stage> stage;

    void prepare(const std::string& file, bool may_replace);
    void write(const std::string& text) const;
  };

  Presentation presentation_for(const Format& format) const;
  void name_layers(const Source& source);
  void check_names(const Source& source) const;
  void check_layers(const Source& source) const;
  void stream(StreamedDataset& view, Target& target, std::vector<std::string> arguments, double features,
              bool read_ahead, Meter meter, std::vector<std::string>& warnings);
  void write_points(Spreading& spreading, Meter meter);
  void write_leaders(Spreading& spreading, Meter meter);
  void check_displaced(Stage* stage, bool may_replace, const Spreading& spreading) const;

  const Settings& settings_;
  Format format_;
  std::string destination_;
  OwnedSrs t_srs_, wgs84_;
  double rounding_ = 0;
  std::vector<std::string> layer_names_;  // for each of the source's layers
  std::string leader_layer_;
  bool leaders_share_destination_ = false;
  std::optional<Target> points_, leaders_;
  TextFile preview_, report_;
};

}  // namespace spread::gis
