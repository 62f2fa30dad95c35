// The solver through the C ABI, with its promises checked by brute force.
// Five bytes choose the options; each further five give a point, which may be a stack.
#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "capi/arrays.hpp"
#include "fuzz.hpp"

namespace {

using Bytes = std::span<const std::uint8_t>;
constexpr std::size_t record = 5, most_points = 40;

template <std::size_t Count>
double pick(const std::array<double, Count>& choices, int byte) {
  return choices[byte % Count];
}

Arrays decode(Bytes bytes) {
  Arrays arrays;
  const double unit = pick(std::array{1.0, 0.1, 1e-3, 1e4}, bytes[1]);
  const double origin = pick(std::array{0.0, 1e3, 1e7, -1e7}, bytes[2]);
  const bool sized = (bytes[0] & 0x10) != 0, equal_radii = (bytes[0] & 0x20) != 0;
  arrays.options.metric = bytes[0] & 1;
  arrays.options.method = (bytes[0] >> 1 & 7) < 5 ? SPREAD_METHOD_REFINED : 1 + (bytes[0] >> 1 & 7) / 7;
  arrays.options.spacing =
      (bytes[0] & 0x40) != 0 ? unit * bytes[3] * pick(std::array{0.25, 0.01, 100.0}, bytes[4]) : 0;
  arrays.options.threads = 1;
  for (Bytes rest = bytes.subspan(record); rest.size() >= record; rest = rest.subspan(record)) {
    const double radius = unit * rest[2] * pick(std::array{0.25, 1.0, 1e-3, 1e4}, rest[3]);
    const std::size_t copies =
        std::min<std::size_t>(rest[3] < 128 ? 1 : 2 + rest[3] / 4 % 8, most_points - arrays.x.size());
    arrays.add(origin + unit * rest[0], origin + unit * rest[1],
               equal_radii && !arrays.x.empty() ? arrays.radius[0] : radius, copies);
    if (sized) arrays.size.resize(arrays.x.size(), unit * rest[4] / 4);
  }
  return arrays;
}

// SPREAD_FUZZ_SHOW=1 prints the case in a form that people can read.
void show(const Arrays& a) {
  std::printf("metric %d, method %d, spacing %.17g: closest %.17g, bound %.17g\n", a.options.metric,
              a.options.method, a.options.spacing, a.result.closest, a.result.upper_bound);
  for (std::size_t i = 0; i < a.x.size(); ++i) {
    std::printf("%.17g %.17g radius %.17g size %g -> %.17g %.17g, status %d\n", a.x[i], a.y[i], a.radius[i],
                a.size.empty() ? 0 : a.size[i], a.new_x[i], a.new_y[i], a.status[i]);
  }
  std::fflush(stdout);
}

class Audit {
 public:
  explicit Audit(const Arrays& arrays) : a_(arrays), count_(arrays.x.size()) {
    for (std::size_t i = 0; i < count_; ++i) {
      rounding_ = std::max(rounding_, 2e-15 * (std::abs(a_.new_x[i]) + std::abs(a_.new_y[i])));
    }
  }

  void check() const {
    for (std::size_t i = 0; i < count_; ++i) check_point(i);
    const double closest = closest_pair(a_.new_x, a_.new_y);
    promise(near(a_.result.closest, closest), "closest is the closest pair");
    promise(near(a_.result.closest_before, closest_pair(a_.x, a_.y)), "closest_before is the closest pair");
    const double rival = std::max(closest, rival_closest());
    promise(at_least(a_.result.upper_bound, rival), "no placement beats the upper bound");
    if (a_.result.guarantee == 0) return;
    double wanted = a_.options.spacing > 0 ? a_.options.spacing : HUGE_VAL;
    if (!a_.size.empty()) wanted = *std::min_element(a_.size.begin(), a_.size.end());
    promise(at_least(closest, std::min(wanted * slack, rival / a_.result.guarantee)), "the ratio holds");
  }

 private:
  static constexpr double slack = 0.999;
  using Coordinates = std::vector<double>;

  double norm(double dx, double dy) const {
    return a_.options.metric == SPREAD_METRIC_L2 ? std::hypot(dx, dy) : std::max(std::abs(dx), std::abs(dy));
  }
  bool at_least(double a, double b) const { return a >= b * (1 - 1e-6) - rounding_; }
  bool near(double a, double b) const { return at_least(a, b) && at_least(b, a); }
  double need(std::size_t i, std::size_t j) const {
    if (!a_.size.empty()) return (a_.size[i] + a_.size[j]) / 2;
    return a_.options.spacing > 0 ? a_.options.spacing : a_.result.closest;
  }

  double closest_pair(const Coordinates& x, const Coordinates& y) const {
    double closest = HUGE_VAL;
    for (std::size_t i = 0; i < count_; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (a_.radius[i] + a_.radius[j] > 0) closest = std::min(closest, norm(x[i] - x[j], y[i] - y[j]));
      }
    }
    return closest;
  }

  // Any placement is a lower bound on the optimum: take the best of the other methods and of a few fans.
  double rival_closest() const {
    Arrays rival = a_;
    rival.size.clear();
    rival.options.spacing = 0;
    rival.options.method =
        a_.options.method == SPREAD_METHOD_LATTICE ? SPREAD_METHOD_REFINED : SPREAD_METHOD_LATTICE;
    promise(rival.solve() == SPREAD_OK, "the other method succeeds");
    double best = std::max(closest_pair(rival.new_x, rival.new_y), closest_pair(a_.x, a_.y));
    for (const double step : {M_PI, 2.4, M_PI / 2, 1.0}) {
      for (std::size_t i = 0; i < count_; ++i) {
        rival.new_x[i] = a_.x[i] + a_.radius[i] * std::cos(step * i);
        rival.new_y[i] = a_.y[i] + a_.radius[i] * std::sin(step * i);
      }
      best = std::max(best, closest_pair(rival.new_x, rival.new_y));
    }
    return best;
  }

  void check_point(std::size_t i) const {
    const double travel = norm(a_.new_x[i] - a_.x[i], a_.new_y[i] - a_.y[i]);
    promise(travel <= a_.radius[i] * (1 + 1e-15), "a point keeps within its radius");
    double gap = HUGE_VAL;
    bool short_of_room = false, touches = false, room_at_home = true;
    for (std::size_t j = 0; j < count_; ++j) {
      if (j == i) continue;
      const double distance = norm(a_.new_x[i] - a_.new_x[j], a_.new_y[i] - a_.new_y[j]);
      gap = std::min(gap, distance);
      short_of_room |= !at_least(distance, need(i, j) * slack);
      touches |= distance < need(i, j) + rounding_;
      room_at_home &= norm(a_.x[i] - a_.new_x[j], a_.y[i] - a_.new_y[j]) > need(i, j) / slack + rounding_;
    }
    promise(near(a_.gap[i], gap), "gap is the distance to the nearest point");
    if (a_.status[i] == SPREAD_POINT_CROWDED) {
      promise(touches, "a crowded point is short of room");
    } else {
      promise(!short_of_room || (a_.size.empty() && a_.options.spacing == 0),
              "a point short of room is crowded");
      promise((a_.status[i] == SPREAD_POINT_MOVED) == (travel > 0), "the status says whether a point moved");
    }
    if (a_.options.method == SPREAD_METHOD_REFINED)
      promise(travel == 0 || !room_at_home, "a point moves for a reason");
    if (a_.options.method == SPREAD_METHOD_CENTERS) promise(travel == 0, "centers moves nothing");
  }

  const Arrays& a_;
  std::size_t count_;
  double rounding_ = 0;
};

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < record) return 0;
  Arrays arrays = decode({data, size});
  const spread_status status = arrays.solve();
  if (std::getenv("SPREAD_FUZZ_SHOW") != nullptr) show(arrays);
  promise(status == SPREAD_OK, arrays.error.message);
  Audit(arrays).check();

  Arrays again = arrays;
  again.options.threads = 2;
  promise(again.solve() == SPREAD_OK && again.new_x == arrays.new_x && again.new_y == arrays.new_y,
          "two threads give the same answer as one");
  return 0;
}
