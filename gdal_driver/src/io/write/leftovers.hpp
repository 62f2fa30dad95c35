// Warnings of what an output held before, where that does not fit what is written now.
#pragma once

#include <string>
#include <vector>

#include "io/write/target.hpp"

namespace spread::gis {

// Under -overwrite: leaders that stay behind, and views that go.
void warn_of_replacing(const Target& target, std::vector<std::string>& warnings);

// Under -append: the fields of `written` that the target's layer of that name lacks.
void warn_of_appending(const Target& target, OGRLayerH written, std::vector<std::string>& warnings);

}  // namespace spread::gis
