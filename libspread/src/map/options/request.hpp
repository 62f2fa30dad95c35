// From the user's settings and each point's own values to what the solver is asked.
#pragma once

#include <string>
#include <vector>

#include "map/place/place.hpp"
#include "options/settings.hpp"
#include "support/handles.hpp"

namespace spread::gis {

struct Prepared {
  Request request;  // without `within` and `avoid`
  OwnedSrs map_crs;
  bool plain_units = false;  // no layer has a CRS
  std::vector<std::string> warnings;
};

// In `layers`, radius and size are each empty or hold the points' own values, in the settings' radius_unit
// and size_unit, with NaN for a blank. Throws UsageError, InvalidPoint or std::invalid_argument.
Prepared make_request(const Settings& settings, std::vector<PointSet> layers);

// The checks of make_request that need no data. Throws UsageError.
void check_lengths(const Settings& settings, bool own_radii, bool own_sizes);

// A CRS from a code, WKT, a PROJ string or a file, with x first. Throws UsageError that names the option.
OwnedSrs parse_srs(const std::string& text, const std::string& option);

// Null for the placeholders by which a GeoPackage says that a layer has no CRS.
OGRSpatialReferenceH defined_or_null(OGRSpatialReferenceH crs);

}  // namespace spread::gis
