#include "host/gdal_crs.hpp"

#include <array>
#include <map>
#include <mutex>
#include <numbers>
#include <thread>

#include "map/earth/blocks.hpp"
#include "map/options/length.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

using SharedSrs = std::shared_ptr<std::remove_pointer_t<OGRSpatialReferenceH>>;

Vec direction_of_axis(OGRSpatialReferenceH srs, int axis) {
  OGRAxisOrientation orientation = OAO_Other;
  OSRGetAxis(srs, nullptr, std::abs(axis) - 1, &orientation);
  const auto along = [&](OGRAxisOrientation way) { return orientation == way ? 1.0 : 0.0; };
  return {along(OAO_East) - along(OAO_West), along(OAO_North) - along(OAO_South)};
}

CrsFacts facts_of(OGRSpatialReferenceH srs) {
  using Kind = CrsFacts::Kind;
  const char* name = OSRGetName(srs);
  if (name == nullptr) return {};
  if (OSRIsGeocentric(srs) != 0) return {name, Kind::geocentric};
  const bool is_geographic = OSRIsGeographic(srs) != 0;
  if (!is_geographic && OSRIsProjected(srs) == 0) return {name, Kind::local, OSRGetLinearUnits(srs, nullptr)};

  const double inverse_flattening = OSRGetInvFlattening(srs, nullptr);
  CrsFacts facts{name,
                 is_geographic ? Kind::geographic : Kind::projected,
                 (is_geographic ? OSRGetAngularUnits : OSRGetLinearUnits)(srs, nullptr),
                 {OSRGetSemiMajor(srs, nullptr), inverse_flattening > 0 ? 1 / inverse_flattening : 0}};
  int count = 0;
  const int* axes = OSRGetDataAxisToSRSAxisMapping(srs, &count);
  if (count >= 2) facts.compass = {direction_of_axis(srs, axes[0]), direction_of_axis(srs, axes[1])};
  return facts;
}

// Shares an array among the run's threads. GDAL's transformations keep state, so each thread has a copy.
class Converter {
 public:
  Converter(SharedSrs from, SharedSrs to) : from_(std::move(from)), to_(std::move(to)) {}

  bool convert(std::span<Vec> points) {
    if (!original_) {
      const ErrorTrap quiet;
      original_.reset(OCTNewCoordinateTransformation(from_.get(), to_.get()));
      if (!original_) return false;
    }
    for_each_block(points.size(), {}, [&](std::size_t begin, std::size_t end) {
      convert_block(points.subspan(begin, end - begin));
    });
    return true;
  }

 private:
  void convert_block(std::span<Vec> points) {
    std::vector<double> x(points.size());
    std::vector<double> y(points.size());
    std::vector<int> converted(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      x[i] = points[i].x;
      y[i] = points[i].y;
    }
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const CPLErrorStateBackuper keep_last_error;
    OCTTransformEx(mine(), static_cast<int>(points.size()), x.data(), y.data(), nullptr, converted.data());
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = converted[i] != 0 ? Vec{x[i], y[i]} : Vec{infinity, infinity};
  }

  OGRCoordinateTransformationH mine() {
    const std::lock_guard lock(copying_);
    OwnedTransformation& copy = copies_[std::this_thread::get_id()];
    if (!copy) copy.reset(OCTClone(original_.get()));
    if (!copy) throw std::bad_alloc();
    return copy.get();
  }

  SharedSrs from_;
  SharedSrs to_;
  OwnedTransformation original_;
  std::mutex copying_;
  std::map<std::thread::id, OwnedTransformation> copies_;
};

class GdalCrs final : public HostCrs {
 public:
  explicit GdalCrs(OwnedSrs srs) : HostCrs(facts_of(srs.get())), srs_(std::move(srs)) {}

  bool is_equivalent(const HostCrs& other) const override {
    const std::array<const char*, 3> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                             "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", nullptr};
    return this == &other || OSRIsSameEx(srs_.get(), srs_of(other).get(), options.data()) != 0;
  }

  // A rotated pole is kept: distances are the same under it, and north is then the grid's own.
  std::shared_ptr<const HostCrs> geographic() const override {
    constexpr double degree = std::numbers::pi / 180;
    OwnedSrs base(OSRCloneGeogCS(srs_.get()));
    if (std::abs(OSRGetAngularUnits(base.get(), nullptr) / degree - 1) > 1e-9)
      OSRSetAngularUnits(base.get(), SRS_UA_DEGREE, degree);
    OSRSetAxisMappingStrategy(base.get(), OAMS_TRADITIONAL_GIS_ORDER);
    return std::make_shared<GdalCrs>(std::move(base));
  }

  Conversion conversion_to(const HostCrs& other) const override {
    return [converter = std::make_shared<Converter>(srs_, srs_of(other))](std::span<Vec> points) {
      return converter->convert(points);
    };
  }

 private:
  static const SharedSrs& srs_of(const HostCrs& crs) { return static_cast<const GdalCrs&>(crs).srs_; }

  SharedSrs srs_;
};

}  // namespace

Crs crs_of(OGRSpatialReferenceH srs) {
  if (srs == nullptr) return {};
  OwnedSrs horizontal(OSRClone(srs));
  if (OSRIsGeocentric(srs) == 0 && OSRGetAxesCount(srs) > 2) OSRDemoteTo2D(horizontal.get(), nullptr);
  return Crs(std::make_shared<GdalCrs>(std::move(horizontal)));
}

Crs describe_crs(const std::string& definition, const std::string& origin) {
  return crs_of(parse_srs(definition, origin).get());
}

OwnedSrs parse_srs(const std::string& text, const std::string& option) {
  const ErrorTrap trap;
  OwnedSrs srs(OSRNewSpatialReference(nullptr));
  if (OSRSetFromUserInput(srs.get(), text.c_str()) != OGRERR_NONE)
    throw UsageError(unknown_crs_text(text, option));
  OSRSetAxisMappingStrategy(srs.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return srs;
}

OGRSpatialReferenceH defined_or_null(OGRSpatialReferenceH srs) {
  const char* name = srs != nullptr ? OSRGetName(srs) : nullptr;
  return name != nullptr && is_placeholder_crs(name) ? nullptr : srs;
}

}  // namespace spread::gis
