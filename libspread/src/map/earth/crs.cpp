#include "map/earth/crs.hpp"

#include <cpl_conv.h>
#include <cpl_error.h>

#include <array>
#include <map>
#include <mutex>
#include <numbers>
#include <stdexcept>
#include <thread>
#include <vector>

#include "map/earth/blocks.hpp"
#include "support/handles.hpp"

namespace spread::gis {

namespace {

std::shared_ptr<void> owned(OGRSpatialReferenceH crs) { return {crs, OSRRelease}; }

bool is_placeholder(OGRSpatialReferenceH crs) {
  const char* name = OSRGetName(crs);
  return name == nullptr || EQUAL(name, "Undefined geographic SRS") || EQUAL(name, "Undefined Cartesian SRS");
}

Vec direction_of_axis(OGRSpatialReferenceH crs, int axis) {
  OGRAxisOrientation orientation = OAO_Other;
  OSRGetAxis(crs, nullptr, std::abs(axis) - 1, &orientation);
  const auto along = [&](OGRAxisOrientation way) { return orientation == way ? 1.0 : 0.0; };
  return {along(OAO_East) - along(OAO_West), along(OAO_North) - along(OAO_South)};
}

}  // namespace

Crs::Crs(OGRSpatialReferenceH crs) {
  if (crs == nullptr || is_placeholder(crs)) return;
  handle_ = owned(OSRClone(crs));
  if (OSRIsGeocentric(crs) != 0) {
    throw std::invalid_argument("the CRS '" + name() +
                                "' is earth-centred, not a map's: reproject the layer first");
  }
  if (OSRGetAxesCount(crs) > 2) OSRDemoteTo2D(handle(), nullptr);
}

std::string Crs::name() const { return handle_ ? OSRGetName(handle()) : "none"; }

bool Crs::operator==(const Crs& other) const {
  if (!handle_ || !other.handle_) return handle_ == other.handle_;
  const std::array<const char*, 3> options{"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                           "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", nullptr};
  return handle_ == other.handle_ || OSRIsSameEx(handle(), other.handle(), options.data()) != 0;
}

bool Crs::is_located() const { return is_geographic() || (handle_ && OSRIsProjected(handle()) != 0); }

bool Crs::is_geographic() const { return handle_ && OSRIsGeographic(handle()) != 0; }

Crs Crs::geographic() const {
  // A rotated pole is kept: distances are the same under it, and north is then the grid's own.
  Crs base;
  base.handle_ = owned(OSRCloneGeogCS(handle()));
  if (std::abs(base.full_turn() - 360) > 1e-9) {
    OSRSetAngularUnits(base.handle(), SRS_UA_DEGREE, std::numbers::pi / 180);
  }
  OSRSetAxisMappingStrategy(base.handle(), OAMS_TRADITIONAL_GIS_ORDER);
  return base;
}

double Crs::unit() const {
  if (!handle_) return 1;
  if (is_geographic()) return OSRGetSemiMajor(handle(), nullptr) * OSRGetAngularUnits(handle(), nullptr);
  return OSRGetLinearUnits(handle(), nullptr);
}

double Crs::full_turn() const {
  const double turn = 2 * std::numbers::pi / OSRGetAngularUnits(handle(), nullptr);
  return std::abs(turn - std::round(turn)) < 1e-6 ? std::round(turn) : turn;
}

Crs::Compass Crs::compass() const {
  if (!is_located()) return {};
  int count = 0;
  const int* axes = OSRGetDataAxisToSRSAxisMapping(handle(), &count);
  if (count < 2) return {};
  const Compass compass{direction_of_axis(handle(), axes[0]), direction_of_axis(handle(), axes[1])};
  // Both axes of a polar grid run north, or both south.
  return cross(compass.x, compass.y) == 0 ? Compass{} : compass;
}

// GDAL's transformations keep state, so each thread has a copy.
class Transform::OneWay {
 public:
  OneWay(const Crs& from, const Crs& to) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const CPLErrorStateBackuper keep_last_error;
    original_.reset(OCTNewCoordinateTransformation(from.handle(), to.handle()));
    if (!original_) {
      throw std::invalid_argument("there is no transformation from the CRS '" + from.name() + "' to '" +
                                  to.name() + "'");
    }
  }

  void apply(std::span<Vec> points) {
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
    for (std::size_t i = 0; i < points.size(); ++i) {
      const bool good = converted[i] != 0 && is_finite(points[i]) && is_finite({x[i], y[i]});
      points[i] = good ? Vec{x[i], y[i]} : Vec{infinity, infinity};
    }
  }

 private:
  OGRCoordinateTransformationH mine() {
    const std::lock_guard lock(copying_);
    OwnedTransformation& copy = copies_[std::this_thread::get_id()];
    if (!copy) {
      copy.reset(OCTClone(original_.get()));
      if (!copy) throw std::bad_alloc();
    }
    return copy.get();
  }

  OwnedTransformation original_;
  std::mutex copying_;
  std::map<std::thread::id, OwnedTransformation> copies_;
};

Transform::Transform(const Crs& from, const Crs& to) {
  if (!from.is_located() || !to.is_located() || from == to) return;
  forward_ = std::make_shared<OneWay>(from, to);
  back_ = std::make_shared<OneWay>(to, from);
  rough_ = 1e4 / to.unit();
  exact_ = 1e-8 / to.unit();
}

void Transform::forward(std::span<Vec> points) const {
  if (is_identity()) return;
  for_each_block(points.size(), {}, [&](std::size_t begin, std::size_t end) {
    forward_->apply(points.subspan(begin, end - begin));
  });
}

void Transform::back(std::span<Vec> points) const {
  if (is_identity()) return;
  for_each_block(points.size(), {}, [&](std::size_t begin, std::size_t end) {
    const std::span<Vec> block = points.subspan(begin, end - begin);
    const std::vector<Vec> wanted(block.begin(), block.end());
    back_->apply(block);
    std::vector<Vec> reached(block.begin(), block.end());
    forward_->apply(reached);

    std::vector<std::size_t> missed;
    std::vector<Vec> aim;
    for (std::size_t i = 0; i < block.size(); ++i) {
      const Vec miss = wanted[i] - reached[i];
      if (!(length(miss) > exact_ && length(miss) < rough_)) continue;
      missed.push_back(i);
      aim.push_back(wanted[i] + miss);
    }
    if (!aim.empty()) back_->apply(aim);
    for (std::size_t k = 0; k < missed.size(); ++k) {
      if (is_finite(aim[k])) block[missed[k]] = aim[k];
    }
  });
}

}  // namespace spread::gis
