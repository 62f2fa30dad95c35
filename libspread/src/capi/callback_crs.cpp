#include "capi/callback_crs.hpp"

#include <array>
#include <numbers>

#include "capi/arrays/boundary.hpp"
#include "map/text/text.hpp"

namespace spread::capi {
namespace {

using Kind = gis::CrsFacts::Kind;
static_assert(int(Kind::geographic) == SPREAD_CRS_GEOGRAPHIC &&
              int(Kind::projected) == SPREAD_CRS_PROJECTED && int(Kind::local) == SPREAD_CRS_LOCAL &&
              int(Kind::geocentric) == SPREAD_CRS_GEOCENTRIC);

Vec direction_of(std::int32_t axis) {
  constexpr std::array<Vec, 5> directions{{{0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  return axis > SPREAD_AXIS_OTHER && axis <= SPREAD_AXIS_SOUTH ? directions.at(axis) : Vec{};
}

gis::CrsFacts facts_from(const spread_map_crs& crs) {
  const std::string name = gis::valid_utf8({crs.name, std::find(crs.name, std::end(crs.name), '\0')});
  const auto is_positive = [](double value) { return value > 0 && value < infinity; };
  const std::string subject = "the host's description of the CRS " + gis::in_quotes(name);
  require(crs.kind >= SPREAD_CRS_NONE && crs.kind <= SPREAD_CRS_GEOCENTRIC, subject + " has an unknown kind");
  const bool is_located = crs.kind == SPREAD_CRS_GEOGRAPHIC || crs.kind == SPREAD_CRS_PROJECTED;
  require(is_positive(crs.unit) || !(is_located || crs.kind == SPREAD_CRS_LOCAL), subject + " has no unit");
  require(!is_located ||
              (is_positive(crs.semi_major) && (crs.inverse_flattening == 0 || crs.inverse_flattening > 2)),
          subject + " has no usable ellipsoid");
  return {name,
          Kind(crs.kind),
          crs.unit,
          {crs.semi_major, crs.inverse_flattening > 0 ? 1 / crs.inverse_flattening : 0},
          {direction_of(crs.x_direction), direction_of(crs.y_direction)}};
}

class CallbackCrs final : public gis::HostCrs {
 public:
  CallbackCrs(gis::CrsFacts facts, std::int64_t id, std::int64_t geographic_id, const spread_map_host& host,
              CallerThread& caller)
      : HostCrs(std::move(facts)), id_(id), geographic_id_(geographic_id), host_(host), caller_(caller) {}

  bool is_equivalent(const HostCrs& other) const override { return id_ == id_of(other); }

  std::shared_ptr<const HostCrs> geographic() const override {
    const gis::CrsFacts in_degrees{facts.name, Kind::geographic, std::numbers::pi / 180, facts.spheroid, {}};
    return std::make_shared<CallbackCrs>(in_degrees, geographic_id_, geographic_id_, host_, caller_);
  }

  gis::Conversion conversion_to(const HostCrs& other) const override {
    return [from = id_, to = id_of(other), &host = host_, &caller = caller_](std::span<Vec> points) {
      if (host.convert == nullptr) return false;
      std::vector<double> x(points.size());
      std::vector<double> y(points.size());
      fill(x.data(), x.size(), [&](std::size_t i) { return points[i].x; });
      fill(y.data(), y.size(), [&](std::size_t i) { return points[i].y; });
      int has_way = 0;
      caller.ask([&] { has_way = host.convert(from, to, points.size(), x.data(), y.data(), host.data); });
      for (std::size_t i = 0; i < points.size(); ++i) points[i] = {x[i], y[i]};
      return has_way != 0;
    };
  }

 private:
  static std::int64_t id_of(const HostCrs& crs) { return static_cast<const CallbackCrs&>(crs).id_; }

  std::int64_t id_;
  std::int64_t geographic_id_;
  const spread_map_host& host_;
  CallerThread& caller_;
};

}  // namespace

gis::DescribeCrs describe_through(const spread_map_host& host, CallerThread& caller) {
  return [&](const std::string& definition, const std::string& origin) {
    require(host.describe != nullptr, origin + " names a CRS, but host->describe is NULL");
    spread_map_crs crs{};
    int is_known = 0;
    caller.ask([&] { is_known = host.describe(definition.c_str(), &crs, host.data); });
    require(is_known != 0, gis::unknown_crs_text(definition, origin));
    return gis::Crs(std::make_shared<CallbackCrs>(facts_from(crs), crs.id, crs.geographic_id, host, caller));
  };
}

}  // namespace spread::capi
