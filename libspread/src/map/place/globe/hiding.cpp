#include "map/place/globe/hiding.hpp"

#include <atomic>
#include <numeric>

#include "map/earth/blocks.hpp"
#include "map/place/globe/cutting.hpp"
#include "map/place/globe/sheet_problem.hpp"
#include "map/place/globe/survey.hpp"
#include "solver/hide/hide.hpp"

namespace spread::gis {
namespace {

class GlobeHider {
 public:
  GlobeHider(World& world, Control control)
      : world_(world),
        control_(control),
        sheets_(cut_beyond_reach(world, control)),
        is_exact_(sheets_.size()) {}

  Hidden run() {
    std::atomic<std::size_t> done = 0;
    for_each_index(sheets_.size(), 1, [&](std::size_t k) {
      const double from = share_of(done);
      hide_in(k, {}, control_.part(0, 0.7).part(from, from + share_of(sheets_[k].size())));
      done += sheets_[k].size();
    });
    const bool has_seams = solve_seams_in_turn();
    const bool is_exact = !has_seams && std::find(is_exact_.begin(), is_exact_.end(), 0) == is_exact_.end();
    // An exact sheet has already been searched for a way to show all.
    bool may_all_fit = !is_exact;
    for (std::size_t k = 0; k < sheets_.size() && may_all_fit; ++k) {
      if (shown_among(sheets_[k]).size() < sheets_[k].size())
        may_all_fit = is_exact_[k] == 0 && prove(world_, sheets_[k], control_).spacing >= world_.target;
    }

    bool has_opened_room = hide_short(send_strays_home(world_, control_)) || !is_exact;
    for (int round = 0; round < most_put_back_rounds && has_opened_room; ++round) {
      has_opened_room = put_back();
      has_opened_room |= hide_short(send_strays_home(world_, control_));
    }
    const std::size_t hidden = std::count(world_.hidden.begin(), world_.hidden.end(), 1);
    return {bounds(), hidden == 0 || (may_all_fit && is_nearly_whole(hidden, world_.count()))};
  }

 private:
  double share_of(std::size_t points) const {
    return static_cast<double>(points) / static_cast<double>(world_.count());
  }

  Points shown_among(Points points) const {
    std::erase_if(points, [&](Index i) { return !world_.is_shown(i); });
    return points;
  }

  void hide(Index i) {
    world_.hidden[i] = 1;
    world_.position[i] = world_.home[i];
  }

  // Each point that may move gets the largest scale that it can come to. Returns whether that wastes next to
  // no room.
  bool choose_scales(SheetProblem& sheet, std::size_t movers) const {
    std::vector<double> scales(sheet.size());
    std::atomic<bool> is_exact = sheet.flat().corner == 1;
    for_each_point(sheet.size(), control_, [&](std::size_t k) {
      const Index i = sheet.point(k);
      const double growth = k < movers ? std::min(sheet.scale_growth(k), most_final_padding) : 0;
      if (1 + growth > plane_error) is_exact = false;
      scales[k] = (1 + growth) * sheet.scale_at(k, k < movers ? world_.home[i] : world_.position[i]);
    });
    if (sheet.set_scales(scales)) return is_exact;
    // In steps, since only equal symbols can change places.
    for (std::size_t k = 0; k < movers; ++k) scales[k] = even_scale * std::ceil(scales[k] / even_scale);
    sheet.set_scales(scales);
    return is_exact;
  }

  Options options_for(const SheetProblem& sheet) const {
    return {sheet.chart().metric(), world_.options.method, world_.target * sheet.spacing_scale()};
  }

  Hiding wishes_for(const SheetProblem& sheet) const {
    Hiding wishes;
    for (std::size_t k = 0; k < sheet.size(); ++k)
      wishes.priority.push_back(world_.priority_of(sheet.point(k)));
    wishes.share = share_of(sheet.size());
    return wishes;
  }

  void write_back(const SheetProblem& sheet, std::size_t movers, const Solution& solution) {
    for (std::size_t k = 0; k < movers; ++k) {
      world_.hidden[sheet.point(k)] = static_cast<char>(solution.status[k] == Status::hidden);
      world_.position[sheet.point(k)] = sheet.place_of(k, solution.position[k]);
    }
  }

  void hide_in(std::size_t number, const Points& fixed, Control control) {
    const Points& points = sheets_[number];
    SheetProblem sheet(world_, points, fixed, control);
    is_exact_[number] = static_cast<char>(choose_scales(sheet, points.size()) && fixed.empty());
    Hiding wishes = wishes_for(sheet);
    wishes.required.resize(points.size());
    wishes.required.resize(sheet.size(), true);
    write_back(sheet, points.size(), solve_hiding(sheet.problem, options_for(sheet), wishes, control));
  }

  // Of the sheets that are in each other's way, each makes do with the room that those before it have left.
  bool solve_seams_in_turn() {
    if (sheets_.size() == 1) return false;
    const Survey now = survey(world_, control_);
    std::vector<std::size_t> clashing;
    for (std::size_t k = 0; k < sheets_.size(); ++k) {
      const auto is_short = [&](Index i) { return now.tightest[i].room < enough * world_.target; };
      if (std::any_of(sheets_[k].begin(), sheets_[k].end(), is_short)) clashing.push_back(k);
    }
    for (std::size_t turn = 1; turn < clashing.size(); ++turn) {
      for (const Index i : sheets_[clashing[turn]]) hide(i);
    }
    for (std::size_t turn = 1; turn < clashing.size(); ++turn)
      hide_in(clashing[turn], points_in_reach(world_, sheets_[clashing[turn]], control_),
              control_.part(0.8, 0.8));
    return !clashing.empty();
  }

  // Hides the lesser of each pair that a plane has left too close. Returns whether there was any.
  bool hide_short(Survey now) {
    for (bool any = false;; any = true) {
      bool is_clean = true;
      for (Index i = 0; i < world_.count(); ++i) {
        const Neighbour rival = now.tightest[i];
        if (!world_.is_shown(i)) continue;
        const bool is_obstructed = world_.is_obstructed(i, world_.position[i], enough_from_obstacles);
        if (!is_obstructed && (rival.room >= enough * world_.target || !world_.is_shown(rival.point)))
          continue;
        hide(is_obstructed || world_.priority_of(i) <= world_.priority_of(rival.point) ? i : rival.point);
        is_clean = false;
      }
      if (is_clean) return any;
      now = send_strays_home(world_, control_);
    }
  }

  // In pieces so small that their planes are nearly true. Returns whether a shown point gave way.
  bool put_back() {
    Points hidden;
    for (Index i = 0; i < world_.count(); ++i) {
      if (!world_.is_shown(i)) hidden.push_back(i);
    }
    if (hidden.empty()) return false;
    bool gave_way = false;
    for (const Points& piece : cut_to_size(world_, std::move(hidden), put_back_angle, control_)) {
      const Points fixed = points_in_reach(world_, piece, control_);
      SheetProblem sheet(world_, piece, fixed, control_);
      choose_scales(sheet, piece.size());
      Solution solution = sheet.present();
      put_back_hidden(sheet.problem, options_for(sheet), wishes_for(sheet), solution,
                      control_.part(0.9, 0.9));
      write_back(sheet, piece.size(), solution);
      for (std::size_t k = piece.size(); k < sheet.size(); ++k) {
        if (solution.status[k] != Status::hidden) continue;
        hide(sheet.point(k));
        gave_way = true;
      }
    }
    return gave_way;
  }

  Bounds bounds() const {
    std::vector<Bounds> each(sheets_.size());
    for_each_index(sheets_.size(), 1, [&](std::size_t k) {
      each[k] = prove(world_, shown_among(sheets_[k]), control_.part(1, 1));
    });
    return std::accumulate(each.begin(), each.end(), Bounds{}, least_of);
  }

  World& world_;
  Control control_;
  std::vector<Points> sheets_;
  std::vector<char> is_exact_;
};

}  // namespace

Hidden hide_in_sheets(World& world, Control control) { return GlobeHider(world, control).run(); }

}  // namespace spread::gis
