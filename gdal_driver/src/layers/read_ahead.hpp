// Makes features on a second thread while the first writes those made before.
#pragma once

#include <functional>
#include <future>
#include <string>
#include <vector>

#include "support/handles.hpp"

namespace spread::gis {

class ReadAhead {
 public:
  // `make` gives null at the end. Until then, nothing else may touch what it reads from.
  explicit ReadAhead(std::function<OwnedFeature()> make);

  // Passes on what `make` threw, and GDAL's warnings.
  OwnedFeature next();

 private:
  struct Batch {
    std::vector<OwnedFeature> features;
    std::vector<std::string> warnings;
    bool is_last = false;
  };
  Batch make_batch() const;

  std::function<OwnedFeature()> make_;

  std::vector<std::string> configuration_;  // the calling thread's own
  Batch current_;
  std::size_t taken_ = 0;
  std::future<Batch> coming_;  // last, since its destructor waits for the thread
};

}  // namespace spread::gis
