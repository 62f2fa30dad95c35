#include "map/earth/transform.hpp"

#include <vector>

#include "map/earth/blocks.hpp"

namespace spread::gis {
namespace {

constexpr Vec nowhere{infinity, infinity};

// In metres. A larger miss than the first is a jump, such as a longitude that wrapped.
constexpr double rough_miss = 1e4;
constexpr double exact_miss = 1e-8;

// Hosts differ in what they make of a point that is not finite, so they are given none.
bool convert_finite(const Conversion& by_host, std::span<Vec> points) {
  std::vector<Vec> finite;
  finite.reserve(points.size());
  std::copy_if(points.begin(), points.end(), std::back_inserter(finite), is_finite);
  if (!finite.empty() && !by_host(finite)) return false;
  const Vec* next = finite.data();
  for (Vec& point : points) {
    const Vec converted = is_finite(point) ? *next++ : nowhere;
    point = is_finite(converted) ? converted : nowhere;
  }
  return true;
}

}  // namespace

Transform::Transform(Crs from, Crs to, Control control)
    : from_(std::move(from)),
      to_(std::move(to)),
      control_(control),
      is_identity_(!from_.is_located() || !to_.is_located() || from_ == to_) {
  if (is_identity_ || from_.host_->is_equivalent(*to_.host_)) return;
  forward_ = from_.host_->conversion_to(*to_.host_);
  back_ = to_.host_->conversion_to(*from_.host_);
}

void Transform::convert(const Crs& from, const Crs& to, const Conversion& by_host,
                        std::span<Vec> points) const {
  const auto apply = [&](const std::function<Vec(Vec)>& formula) {
    for_each_point(points.size(), control_,
                   [&](std::size_t i) { points[i] = is_finite(points[i]) ? formula(points[i]) : nowhere; });
  };
  if (from.projection_) apply(from.projection_->inverse);
  for (std::size_t begin = 0; by_host && begin < points.size(); begin += conversion_batch) {
    control_.check();
    if (convert_finite(by_host, points.subspan(begin, std::min(conversion_batch, points.size() - begin))))
      continue;
    throw std::invalid_argument("there is no transformation from the CRS '" + from.name() + "' to '" +
                                to.name() + "'");
  }
  if (to.projection_) apply(to.projection_->forward);
}

void Transform::forward(std::span<Vec> points) const {
  if (!is_identity_) convert(from_, to_, forward_, points);
}

void Transform::back(std::span<Vec> points) const {
  if (is_identity_) return;
  const std::vector<Vec> wanted(points.begin(), points.end());
  convert(to_, from_, back_, points);
  std::vector<Vec> reached(points.begin(), points.end());
  forward(reached);

  std::vector<std::size_t> missed;
  std::vector<Vec> aim;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec miss = wanted[i] - reached[i];
    const double metres = length(miss) * to_.unit();
    if (!(metres > exact_miss && metres < rough_miss)) continue;
    missed.push_back(i);
    aim.push_back(wanted[i] + miss);
  }
  convert(to_, from_, back_, aim);
  for (std::size_t k = 0; k < missed.size(); ++k) {
    if (is_finite(aim[k])) points[missed[k]] = aim[k];
  }
}

}  // namespace spread::gis
