// Chooses among the pairs of columns that may hold a table's x and y.
#pragma once

#include <optional>
#include <vector>

#include "io/tables/column_names.hpp"
#include "io/tables/layout.hpp"

namespace spread::gis {

class TwoColumns {
 public:
  // `names` are distinct, so that advice can tell the columns apart.
  TwoColumns(const Row& names, const Sample& sample, const Hints& hints)
      : names_(names), sample_(sample), hints_(hints) {}

  // The likeliest of those whose values fit their names; none if none do. Throws if that leaves a choice.
  std::optional<Layout> best_of(const std::vector<NamedPair>& pairs) const;
  // Whatever its values. Throws if they show that it is swapped, in another CRS, or only part of a position.
  Layout insist_on(const NamedPair& pair) const;

 private:
  struct Candidate;

  void merge_repeats(std::vector<Candidate>& candidates) const;
  bool holds_new_positions(const NamedPair& pair) const;
  std::string naming(std::size_t x, std::size_t y) const;
  [[noreturn]] void ask_which(const std::vector<Candidate>& candidates) const;

  const Row& names_;
  const Sample& sample_;
  const Hints& hints_;
};

}  // namespace spread::gis
