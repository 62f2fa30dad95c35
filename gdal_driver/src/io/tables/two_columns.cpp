#include "io/tables/two_columns.hpp"

#include <algorithm>
#include <cmath>

#include "map/text/text.hpp"

namespace spread::gis {

struct TwoColumns::Candidate : NamedPair {
  Candidate(const NamedPair& pair, const Sample& sample) : NamedPair(pair), xs(sample, x), ys(sample, y) {}

  std::size_t filled() const { return std::min(xs.filled, ys.filled); }
  bool are_numbers() const { return xs.most(xs.numbers) && ys.most(ys.numbers); }
  bool are_degrees() const { return xs.most(xs.longitudes) && ys.most(ys.latitudes); }
  bool are_in_grid() const { return filled() > 0 && xs.most(xs.large) && ys.most(ys.large); }
  bool lack_minutes() const { return has_minutes && filled() > 0 && xs.fractions + ys.fractions == 0; }
  bool are_swapped() const {
    return looks_swapped(ys.filled, ys.filled - ys.latitudes,
                         (xs.filled - xs.latitudes) + (ys.filled - ys.longitudes));
  }

  bool fits(StatedCrs crs) const {
    if (trust == Trust::doubtful)
      return (are_degrees() && xs.fine > 0 && ys.fine > 0) || (!degrees && are_in_grid());
    if (!degrees) return are_numbers() || are_degrees();
    if (are_degrees() && !are_swapped()) return !lack_minutes();
    return crs == StatedCrs::projected && are_in_grid();
  }

  Layout layout(StatedCrs crs) const {
    Layout layout{Layout::Kind::two_columns, x, y};
    const bool said_so = degrees || crs == StatedCrs::geographic || !are_numbers();
    layout.in_degrees = said_so && (are_degrees() || (degrees && !are_numbers()));
    layout.epsg = epsg;
    layout.marks = xs.marks;
    layout.marks.observe(ys.marks);
    layout.evident = trust == Trust::exact;
    return layout;
  }

  AxisValues xs, ys;
};

namespace {

// Leaves the list as it is if none would stay.
template <class List, class Test>
void prefer(List& list, Test test) {
  if (std::any_of(list.begin(), list.end(), test))
    std::erase_if(list, [&](auto& item) { return !test(item); });
}

}  // namespace

std::optional<Layout> TwoColumns::best_of(const std::vector<NamedPair>& pairs) const {
  std::vector<Candidate> left;
  for (const NamedPair& pair : pairs) {
    if (Candidate candidate(pair, sample_); candidate.fits(hints_.crs)) left.push_back(candidate);
  }
  if (left.empty()) return std::nullopt;
  prefer(left, [](const Candidate& pair) { return pair.filled() > 0; });
  prefer(left, [&](const Candidate& pair) { return holds_new_positions(pair); });
  merge_repeats(left);
  const bool alone = left.size() == 1;

  if (hints_.crs == StatedCrs::projected)
    prefer(left, [](const Candidate& pair) { return pair.are_in_grid(); });
  if (hints_.crs == StatedCrs::geographic)
    prefer(left, [](const Candidate& pair) { return pair.are_degrees(); });
  for (const Trust trust : {Trust::affixed, Trust::exact})
    prefer(left, [&](const Candidate& pair) { return pair.trust <= trust; });
  // A national grid beside longitude and latitude is the same places, in a CRS that nobody has named.
  prefer(left, [](const Candidate& pair) { return !pair.are_in_grid(); });
  if (left.size() > 1) ask_which(left);

  Layout layout = left[0].layout(hints_.crs);
  layout.evident = layout.evident && alone;
  return layout;
}

Layout TwoColumns::insist_on(const NamedPair& pair) const {
  const Candidate only(pair, sample_);
  const std::string both = in_quotes(names_[pair.x]) + " and " + in_quotes(names_[pair.y]);
  const bool must_be_degrees =
      hints_.crs == StatedCrs::geographic || (pair.degrees && hints_.crs == StatedCrs::unstated);
  if (must_be_degrees && only.are_swapped()) {
    throw std::runtime_error(both + " seem to be swapped, since " + in_quotes(names_[pair.y]) +
                             " holds longitudes: pass " + naming(pair.y, pair.x));
  }
  if (must_be_degrees && only.are_numbers() && !only.are_degrees() && only.filled() > 1) {
    throw std::runtime_error(both +
                             " are too large for degrees: if they are in a grid, name its CRS, as in " +
                             hints_.words.setting("a_srs", "EPSG:27700"));
  }
  if (only.filled() > 1 && only.xs.numbers + only.xs.longitudes == 0 && !hints_.bad_is_blank) {
    throw std::runtime_error(both + " hold no coordinates: name the columns that do, as in " +
                             open_option(hints_.words, "X_POSSIBLE_NAMES", "NAME") + " " +
                             open_option(hints_.words, "Y_POSSIBLE_NAMES", "NAME"));
  }
  if (only.lack_minutes() && !hints_.names_columns()) {
    throw std::runtime_error(both +
                             " hold whole degrees, with the minutes in other columns: join each angle's "
                             "parts in one cell, as in 48 15 30 N");
  }
  return only.layout(hints_.crs);
}

// Of those that repeat one another, the fullest stays, with what the names of all have said.
void TwoColumns::merge_repeats(std::vector<Candidate>& candidates) const {
  std::stable_sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    return std::tuple(b.filled(), a.trust, b.degrees) < std::tuple(a.filled(), b.trust, a.degrees);
  });
  std::vector<Candidate> kept;
  for (const Candidate& next : candidates) {
    const auto same = std::find_if(kept.begin(), kept.end(), [&](const Candidate& earlier) {
      return repeats(sample_, earlier.x, next.x) && repeats(sample_, earlier.y, next.y);
    });
    if (same == kept.end()) {
      kept.push_back(next);
    } else {
      same->trust = std::min(same->trust, next.trust);
      same->degrees = same->degrees || next.degrees;
    }
  }
  candidates = std::move(kept);
}

// In Spread's own output, other columns may still hold the homes.
bool TwoColumns::holds_new_positions(const NamedPair& pair) const {
  const std::vector<std::size_t> home = columns_matching("spr_x0", names_),
                                 step = columns_matching("spr_dx", names_);
  if (home.empty() || step.empty()) return false;
  return std::none_of(sample_.begin(), sample_.end(), [&](const Row& row) {
    const double moved = parse_cell(row[step[0]]).value;
    const double position = parse_cell(row[home[0]]).value + moved;
    return std::abs(parse_cell(row[pair.x]).value - position) >
           std::abs(moved) / 2 + 1e-9 * std::abs(position);
  });
}

std::string TwoColumns::naming(std::size_t x, std::size_t y) const {
  return open_option(hints_.words, "X_POSSIBLE_NAMES", names_[x]) + " " +
         open_option(hints_.words, "Y_POSSIBLE_NAMES", names_[y]);
}

void TwoColumns::ask_which(const std::vector<Candidate>& candidates) const {
  std::vector<std::string> xs, ys;
  for (const Candidate& pair : candidates) {
    if (!has_word(xs, in_quotes(names_[pair.x]))) xs.push_back(in_quotes(names_[pair.x]));
    if (!has_word(ys, in_quotes(names_[pair.y]))) ys.push_back(in_quotes(names_[pair.y]));
  }
  throw std::runtime_error("the coordinates could be in " + joined(xs.size() > 1 ? xs : ys, " or ") +
                           ": which? Pass their names, as in " + naming(candidates[0].x, candidates[0].y));
}

}  // namespace spread::gis
