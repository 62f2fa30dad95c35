#include "solver/lattice/lattice.hpp"

namespace spread {

void TakenSites::take(Site site) {
  if (2 * used_ >= rows_.size()) {
    std::vector<Row> old = std::exchange(rows_, std::vector<Row>(std::size_t{1} << (64 - --shift_)));
    for (Row& row : old) {
      if (!row.taken.empty()) std::swap(rows_[slot_of(row.number)], row);
    }
  }
  auto& [number, taken] = rows_[slot_of(site.row)];
  number = site.row;
  used_ += taken.empty() ? 1 : 0;
  const auto own = taken.begin() + static_cast<std::ptrdiff_t>(first_reaching(taken, site.column - 1));
  if (own == taken.end() || own->first > site.column + 1) {
    taken.insert(own, {site.column, site.column});
    return;
  }
  own->first = std::min(own->first, site.column);
  own->last = std::max(own->last, site.column);
  if (const auto next = own + 1; next != taken.end() && next->first == own->last + 1) {
    own->last = next->last;
    taken.erase(next);
  }
}

}  // namespace spread
