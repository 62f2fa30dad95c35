#include "solver/lattice/lattice.hpp"

namespace spread {
namespace {

template <class Runs>
auto first_run_reaching(Runs& runs, std::int64_t column) {
  return std::partition_point(runs.begin(), runs.end(),
                              [column](const auto& run) { return run.last < column; });
}

}  // namespace

std::pair<std::int64_t, std::int64_t> TakenSites::free_around(Site site) const {
  if (const auto row = rows_.find(site.row); row != rows_.end()) {
    const auto run = first_run_reaching(row->second, site.column);
    if (run != row->second.end() && run->first <= site.column) return {run->first - 1, run->last + 1};
  }
  return {site.column, site.column};
}

void TakenSites::take(Site site) {
  std::vector<Run>& runs = rows_[site.row];
  const auto run = first_run_reaching(runs, site.column - 1);
  if (run == runs.end() || run->first > site.column + 1) {
    runs.insert(run, {site.column, site.column});
    return;
  }
  run->first = std::min(run->first, site.column);
  run->last = std::max(run->last, site.column);
  if (const auto next = run + 1; next != runs.end() && next->first == run->last + 1) {
    run->last = next->last;
    runs.erase(next);
  }
}

}  // namespace spread
