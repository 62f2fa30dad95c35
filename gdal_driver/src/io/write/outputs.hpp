// Everything that a run writes: checked before the work starts, and published together at its end.
#pragma once

#include <optional>
#include <string>

#include "io/layers/presentation.hpp"
#include "io/spreading/spreading.hpp"
#include "io/write/inputs.hpp"
#include "io/write/text_file.hpp"

namespace spread::gis {

class Outputs {
 public:
  // Throws if an output may not or cannot be written. `borrowed` may stand in for the plan's points.
  Outputs(const Settings& settings, Plan plan, const Source& source, GDALDatasetH borrowed, Meter meter);

  Drift drift() const { return drift_; }
  // Throws if an output is a layer that shapes were read from.
  void protect_shapes(const ShapeSources& shapes) const;
  void write(Spreading& spreading, Meter meter);
  // The last moment to cancel is before the first output is published.
  void publish(Meter meter);

 private:
  void open(std::optional<Target>& target, Destination& destination, GDALDatasetH borrowed, Meter meter);
  void check_crs(const SourceLayer& layer, const std::string& name);
  void write_points(Spreading& spreading, Meter meter);
  void write_leaders(Spreading& spreading, Meter meter);
  void write_texts(Spreading& spreading, Stopwatch& stopwatch, Meter meter);

  const Settings& settings_;
  Plan plan_;
  Inputs inputs_;
  OwnedSrs crs_;  // null to keep each layer's own
  Presentation presentation_;
  Drift drift_;
  std::optional<Target> points_, leaders_;  // the first is always there
  TextFile preview_, report_;
  std::vector<std::string> warnings_;
};

// All that may be a connection string, or a part of one that the shell has split off.
std::vector<std::string> names_given(const Settings& settings);

}  // namespace spread::gis
