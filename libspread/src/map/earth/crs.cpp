#include "map/earth/crs.hpp"

#include <numbers>
#include <stdexcept>

#include "map/text/text.hpp"

namespace spread::gis {

Crs::Crs(std::shared_ptr<const HostCrs> host) {
  if (host->facts.kind == CrsFacts::Kind::none || is_placeholder_crs(host->facts.name)) return;
  facts_ = host->facts;
  host_ = std::move(host);
  if (facts_.kind == CrsFacts::Kind::geocentric) {
    throw std::invalid_argument("the CRS '" + name() +
                                "' is earth-centred, not a map's: reproject the layer first");
  }
}

bool is_placeholder_crs(const std::string& name) {
  const std::string words = bare_word(name);  // a shapefile's .prj spells them otherwise
  return words.ends_with("undefinedgeographicsrs") || words.ends_with("undefinedcartesiansrs") ||
         words == "undefinedsrs";
}

std::string unknown_crs_text(const std::string& definition, const std::string& origin) {
  return origin + ": " + in_quotes(definition) + " is not a known CRS; write it as in EPSG:4326";
}

bool Crs::operator==(const Crs& other) const {
  if (projection_ != other.projection_) return false;
  return host_ == other.host_ || (host_ && other.host_ && host_->is_equivalent(*other.host_));
}

Crs Crs::projected(Projection projection) const {
  Crs plane = geographic();
  plane.projection_ = std::make_shared<Projection>(std::move(projection));
  plane.facts_ = {name(), CrsFacts::Kind::projected, 1, spheroid(), {}};
  return plane;
}

double Crs::full_turn() const {
  const double turn = 2 * std::numbers::pi / facts_.unit;
  return std::abs(turn - std::round(turn)) < 1e-6 ? std::round(turn) : turn;
}

Compass Crs::compass() const {
  // Both axes of a polar grid run north, or both south.
  return is_located() && cross(facts_.compass.x, facts_.compass.y) != 0 ? facts_.compass : Compass{};
}

}  // namespace spread::gis
