// What a run found, in words and as JSON.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "map/options/prepare.hpp"
#include "map/request/placement.hpp"

namespace spread::gis {

struct FeatureRef {
  std::string layer;
  std::int64_t fid = 0;
  friend bool operator==(const FeatureRef&, const FeatureRef&) = default;
};

struct Seconds {
  double read = 0;
  double solve = 0;
  double write = 0;
};

struct Report {
  Figures figures;
  Metric metric = Metric::l2;
  Method method = Method::refined;
  IfCrowded if_crowded = IfCrowded::keep;
  double spacing = 0;  // the margin included; 0 if there is none
  bool sized = false;
  bool plain_units = false;
  bool is_unlimited = false;
  std::size_t skipped = 0;  // features with no point to move
  std::vector<FeatureRef> bottleneck;
  Seconds seconds;
  Wording words;
  std::string advice;

  // For a range of zooms, each one's own report. The rest of this one is then the last zoom's.
  std::optional<int> zoom;
  std::vector<Report> zooms;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

// The bottleneck's ids are the points' indexes, in layers with no name, until the caller puts in its own.
Report make_report(const Prepared& prepared, const Placement& placement);

// A few lines, each with its line feed: the figures, then the notes. The warnings are not among them.
std::string summary_text(const Report& report);

std::string report_json(const Report& report);

}  // namespace spread::gis
