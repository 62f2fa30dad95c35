// The second pass over a source: its features stream by, with their points moved and the spr_ fields added.
#pragma once

#include "io/layers/presentation.hpp"
#include "io/spreading/spreading.hpp"
#include "support/streamed.hpp"

namespace spread::gis {

// Adds a layer for each of the source's. They borrow `spreading`, and add their warnings to its report.
void add_spread_layers(StreamedDataset& dataset, Spreading& spreading, const Presentation& presentation,
                       const std::vector<std::string>& names = {});

}  // namespace spread::gis
