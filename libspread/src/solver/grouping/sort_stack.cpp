#include "solver/grouping/sort_stack.hpp"

#include <map>
#include <numbers>
#include <numeric>

#include "solver/grouping/tuning.hpp"

namespace spread::grouping {
namespace {

using Members = std::vector<Index>;

// In the order of their numbers, so that a group lies on the same side of every stack.
std::vector<Members> members_by_group(const std::vector<std::int32_t>& group) {
  std::map<std::int32_t, Members> by_number;
  for (Index k = 0; k < group.size(); ++k) by_number[group[k]].push_back(k);
  std::vector<Members> groups;
  groups.reserve(by_number.size());
  for (auto& [number, members] : by_number) groups.push_back(std::move(members));
  if (groups.size() <= most_groups) return groups;
  std::stable_sort(groups.begin(), groups.end(),
                   [](const Members& a, const Members& b) { return a.size() > b.size(); });
  for (Members& rest = groups[most_groups - 1]; groups.size() > most_groups; groups.pop_back())
    rest.insert(rest.end(), groups.back().begin(), groups.back().end());
  return groups;
}

// k-means in which each group keeps its number of places, so that points only ever change places.
class StackSorter {
 public:
  StackSorter(const std::vector<std::int32_t>& group, const std::vector<Vec>& at, const MayTake& may_take)
      : groups_(members_by_group(group)), at_(at), may_take_(may_take), place_(at.size()) {
    std::iota(place_.begin(), place_.end(), 0);
  }

  std::vector<Index> run() {
    // First into the slices of a pie, and from there into round pieces.
    std::vector<Vec> centres = slices();
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      bool any = false;
      for (std::size_t a = 0; a < groups_.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) any |= part(groups_[a], groups_[b], centres[a] - centres[b]);
      }
      if (!any && sweep > 0) break;
      std::transform(groups_.begin(), groups_.end(), centres.begin(),
                     [&](const Members& members) { return centre_of(members); });
    }
    return std::move(place_);
  }

 private:
  std::vector<Vec> slices() const {
    std::vector<Vec> directions;
    double angle = 0;
    for (const Members& members : groups_) {
      const double half =
          std::numbers::pi * static_cast<double>(members.size()) / static_cast<double>(at_.size());
      directions.push_back({std::sin(angle + half), std::cos(angle + half)});
      angle += 2 * half;
    }
    return directions;
  }

  Vec centre_of(const Members& members) const {
    Vec sum;
    for (const Index k : members) sum += at_[place_[k]] - at_[0];
    return (1 / static_cast<double>(members.size())) * sum;
  }

  // Exchanges places until the first group lies further along the direction than the second.
  bool part(Members& ahead, Members& behind, Vec direction) {
    const auto along = [&](Index k) { return dot(at_[place_[k]] - at_[0], direction); };
    std::stable_sort(ahead.begin(), ahead.end(), [&](Index a, Index b) { return along(a) < along(b); });
    std::stable_sort(behind.begin(), behind.end(), [&](Index a, Index b) { return along(a) > along(b); });
    std::size_t done = 0;
    for (const Index a : ahead) {
      for (std::size_t k = done; k < std::min(behind.size(), done + most_partners); ++k) {
        const Index b = behind[k];
        if (along(b) <= along(a)) break;
        if (!may_take_(a, place_[b]) || !may_take_(b, place_[a])) continue;
        std::swap(place_[a], place_[b]);
        const auto first = behind.begin() + static_cast<std::ptrdiff_t>(done++);
        const auto taken = behind.begin() + static_cast<std::ptrdiff_t>(k);
        std::rotate(first, taken, taken + 1);
        break;
      }
    }
    return done > 0;
  }

  std::vector<Members> groups_;
  const std::vector<Vec>& at_;
  const MayTake& may_take_;
  std::vector<Index> place_;
};

}  // namespace

std::vector<Index> sort_stack(const std::vector<std::int32_t>& group, const std::vector<Vec>& at,
                              const MayTake& may_take) {
  return StackSorter(group, at, may_take).run();
}

}  // namespace spread::grouping
