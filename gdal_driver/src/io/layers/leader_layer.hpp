// The layer of lines from home to each moved point.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/layers/presentation.hpp"
#include "io/spreading/spreading.hpp"
#include "support/streamed.hpp"

namespace spread::gis {

// What became of a spread layer in the output, where its features may have new ids and a new order.
struct WrittenLayer {
  struct Feature {
    Vec position;  // of its first point; infinite if it has none
    std::int64_t fid;
  };
  std::string name;
  std::vector<Feature> features;  // empty if the output cannot be read
  bool has_source_ids = false;
};

// `layer` may be null.
WrittenLayer read_back(OGRLayerH layer, const std::string& name, Meter& meter);

// `written` has an entry for each spread layer. The lines are in the output CRS of the first.
std::unique_ptr<StreamedLayer> make_leader_layer(const std::string& name, const Spreading& spreading,
                                                 const Arrangement& arrangement,
                                                 const std::vector<WrittenLayer>& written,
                                                 const Presentation& presentation, Meter& meter);

}  // namespace spread::gis
