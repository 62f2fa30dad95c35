// Everything that a run writes: checked before the work starts, and published together at its end.
#pragma once

#include <optional>
#include <string>

#include "io/layers/presentation.hpp"
#include "io/spreading/spreading.hpp"
#include "io/write/plan.hpp"
#include "io/write/target.hpp"

namespace spread::gis {

class Outputs {
 public:
  // Throws if an output may not or cannot be written. `format` is the destination's.
  Outputs(const Settings& settings, Format format, const Source& source, GDALDatasetH borrowed, Meter meter);

  Drift drift() const { return drift_; }
  // Throws if an output is a layer that shapes were read from.
  void protect_shapes(const ShapeSources& shapes) const;
  void write(Spreading& spreading, Meter meter);
  // The last moment to cancel is before the first output is published.
  void publish(Meter meter);

 private:
  // The report or the preview.
  struct TextFile {
    std::string name;
    std::optional<Stage> stage;
    std::string to_print;

    void prepare(const std::string& file, bool may_replace);
    void write(const std::string& text);
  };

  Presentation presentation() const;
  void settle_layers(Target& target, Destination& destination, const Source& source);
  void check_crs(const SourceLayer& layer, const std::string& name);
  void warn_of_leftovers(const std::string& name, OGRLayerH written, std::vector<std::string>& warnings);
  void write_points(Spreading& spreading, Meter meter);
  void write_leaders(Spreading& spreading, Meter meter);

  const Settings& settings_;
  Plan plan_;
  OwnedSrs crs_;  // null to keep each layer's own
  Drift drift_;
  Target points_;
  std::optional<Target> leaders_;
  TextFile preview_, report_;
  std::vector<std::string> warnings_;
};

}  // namespace spread::gis
