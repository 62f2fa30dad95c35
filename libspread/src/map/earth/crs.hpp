// What a CRS means for lengths. Only the host can say what one is, and convert between two.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "map/earth/geodesic.hpp"

namespace spread::gis {

// A step along the axes, as east and north: some grids count westwards and southwards.
struct Compass {
  Vec x{1, 0};
  Vec y{0, 1};
  Vec operator()(Vec step) const { return step.x * x + step.y * y; }
};

// The horizontal part of a CRS, with the easting or the longitude first.
struct CrsFacts {
  enum class Kind { none, geographic, projected, local, geocentric };

  std::string name = "none";
  Kind kind = Kind::none;
  double unit = 1;  // in metres; in radians if it is geographic
  Spheroid spheroid{};
  Compass compass{};
};

// Converts points in place, or returns false if there is no way. It is given whole arrays, and never from two
// threads at once.
using Conversion = std::function<bool(std::span<Vec>)>;

// A CRS as its host knows it. Those of one run all come from one host.
class HostCrs {
 public:
  explicit HostCrs(CrsFacts facts) : facts(std::move(facts)) {}
  virtual ~HostCrs() = default;

  virtual bool is_equivalent(const HostCrs& other) const = 0;
  // Longitude and latitude in degrees, on the same datum.
  virtual std::shared_ptr<const HostCrs> geographic() const = 0;
  virtual Conversion conversion_to(const HostCrs& other) const = 0;

  const CrsFacts facts;
};

// From longitude and latitude to a plane in metres, and back. What has no place becomes infinite.
struct Projection {
  std::function<Vec(Vec)> forward;
  std::function<Vec(Vec)> inverse;
};

// A host's CRS, a projection of the library's own over one, or no CRS.
class Crs {
 public:
  Crs() = default;
  // A placeholder counts as none. Throws std::invalid_argument for one that is earth-centred.
  explicit Crs(std::shared_ptr<const HostCrs> host);

  bool operator==(const Crs& other) const;
  const std::string& name() const { return facts_.name; }
  bool is_none() const { return host_ == nullptr; }
  // False for none, and for a local grid that is tied to no place on earth.
  bool is_located() const { return is_geographic() || facts_.kind == CrsFacts::Kind::projected; }
  bool is_geographic() const { return facts_.kind == CrsFacts::Kind::geographic; }

  // Longitude and latitude in degrees, on the same datum.
  Crs geographic() const { return Crs(host_->geographic()); }
  // A plane over those, of which the host knows nothing.
  Crs projected(Projection projection) const;

  // The metres in one unit, along the equator for an angle; 1 where there is no CRS.
  double unit() const { return is_geographic() ? facts_.spheroid.semi_major * facts_.unit : facts_.unit; }
  // The units that make a full circle, in a geographic CRS.
  double full_turn() const;
  Spheroid spheroid() const { return facts_.spheroid; }
  Compass compass() const;

 private:
  friend class Transform;

  std::shared_ptr<const HostCrs> host_;
  std::shared_ptr<const Projection> projection_;
  CrsFacts facts_;
};

// Whether this is one of the names by which a GeoPackage says that a layer has no CRS.
bool is_placeholder_crs(const std::string& name);

// The CRS that a text defines. Throws std::invalid_argument, naming `origin`, if the host knows none.
using DescribeCrs = std::function<Crs(const std::string& definition, const std::string& origin)>;

std::string unknown_crs_text(const std::string& definition, const std::string& origin);

inline bool is_finite(Vec p) { return std::isfinite(p.x) && std::isfinite(p.y); }

}  // namespace spread::gis
