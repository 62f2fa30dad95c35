// The second pass over a source: its features stream by, with their points moved and the spr_ fields added.
#pragma once

#include <span>

#include "io/layers/presentation.hpp"
#include "io/layers/shown_layers.hpp"
#include "io/spreading/spreading.hpp"
#include "support/streamed.hpp"

namespace spread::gis {

// The layers borrow `spreading`, and add their warnings to its report. Returns the number of features in
// those that are spread.
std::size_t add_spread_layers(StreamedDataset& dataset, Spreading& spreading,
                              const Presentation& presentation, std::span<const ShownLayer> layers);

// All of them, under their own names.
void add_spread_layers(StreamedDataset& dataset, Spreading& spreading, const Presentation& presentation);

}  // namespace spread::gis
