#include "layers/read_ahead.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <chrono>

#include "support/errors.hpp"

namespace spread::gis {

ReadAhead::ReadAhead(std::function<OwnedFeature()> make)
    : make_(std::move(make)),
      configuration_(strings_of(CPLStringList(CPLGetThreadLocalConfigOptions()).List())) {}

// The limit on time keeps a batch small where the features are large.
ReadAhead::Batch ReadAhead::make_batch() const {
  const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(5);
  ErrorTrap trap;
  Batch batch;
  do {
    batch.features.push_back(make_());
    batch.is_last = batch.features.back() == nullptr;
  } while (!batch.is_last && (batch.features.size() % 8 != 0 || std::chrono::steady_clock::now() < end));
  trap.check("the source is corrupt");
  trap.move_warnings_to(batch.warnings);
  return batch;
}

OwnedFeature ReadAhead::next() {
  if (taken_ == current_.features.size()) {
    if (current_.is_last) return nullptr;
    current_ = coming_.valid() ? coming_.get() : make_batch();
    taken_ = 0;
    for (const std::string& warning : current_.warnings)
      CPLError(CE_Warning, CPLE_AppDefined, "%s", warning.c_str());
    if (!current_.is_last) {
      coming_ = std::async(std::launch::async, [this] {
        CPLSetThreadLocalConfigOptions(c_list(configuration_).data());
        return make_batch();
      });
    }
  }
  return std::move(current_.features[taken_++]);
}

}  // namespace spread::gis
