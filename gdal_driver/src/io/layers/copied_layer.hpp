// A layer of the source as it is written, but for its points: its fields are chosen, and its geometry
// reprojected.
#pragma once

#include "io/layers/reprojection.hpp"
#include "io/layers/schema.hpp"
#include "io/spreading/spreading.hpp"
#include "support/streamed.hpp"

namespace spread::gis {

class CopiedLayer : public StreamedLayer {
 public:
  // `index` is null unless the layer is spread.
  CopiedLayer(const std::string& name, Spreading& spreading, const SourceLayer& layer,
              const LayerIndex* index, Presentation presentation);

 protected:
  void rewind() override { OGR_L_ResetReading(layer_.handle); }
  OwnedFeature next() override;
  OwnedFeature by_id(GIntBig fid) override;
  GIntBig known_count() const override;

  // Takes the values and the geometry out of the original.
  OwnedFeature converted(OGRFeatureH original);

  const SourceLayer& layer_;
  Presentation presentation_;
  Schema schema_;
  std::vector<Reprojection> reprojections_;  // one for each geometry field

 private:
  void cannot_write(OGRFeatureH feature, const char* loss);
};

}  // namespace spread::gis
