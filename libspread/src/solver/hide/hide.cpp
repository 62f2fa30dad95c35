#include "solver/hide/hide.hpp"

#include "solver/hide/make_scene.hpp"
#include "solver/hide/measure.hpp"
#include "solver/hide/pack.hpp"
#include "solver/hide/put_back.hpp"
#include "solver/hide/shorten.hpp"
#include "solver/hide/tuning.hpp"

namespace spread {
namespace hiding {
namespace {

std::size_t count_of(const Solution& solution, Status status) {
  return std::count(solution.status.begin(), solution.status.end(), status);
}

template <class M>
void write_out(const Shown<M>& shown, Solution& solution) {
  for (Index i = 0; i < shown.scene().size(); ++i) {
    const Symbol& symbol = shown.scene()[i];
    const Vec at = solution.position[symbol.id] = shown.has(i) ? shown.at(i) : symbol.home;
    const Status moved = at == symbol.home ? Status::kept : Status::moved;
    solution.status[symbol.id] = shown.has(i) ? moved : Status::hidden;
  }
}

template <class M>
Solution hide_in(const Problem& problem, const Options& options, const Hiding& wishes, Control control) {
  Problem afresh = problem;
  afresh.start.clear();
  Solution solution =
      solve(afresh, {options.metric, Method::centers, options.spacing}, control.part(0, 0.05));
  if (count_of(solution, Status::crowded) == 0) return solve(afresh, options, control.part(0.05, 1));

  // Find room for as many as possible, wherever in their disks.
  const Scene<M> scene = make_scene<M>(problem, options, wishes, control.part(0.05, 0.5));
  Shown<M> shown(scene, pack(scene, wishes.share));
  write_out(shown, solution);

  // Where all may fit, the full search is better at finding out how.
  if (solution.spacing_bound >= options.spacing * (1 - tolerance) &&
      is_nearly_whole(count_of(solution, Status::hidden), scene.size())) {
    Solution whole = solve(afresh, options, control.part(0.5, 0.8));
    if (count_of(whole, Status::crowded) == 0) return whole;
  }

  // Take back needless travel, and use the room that this opens.
  if (options.method == Method::refined) shorten_moves(shown, problem, options, control.part(0.5, 0.9));
  put_back(shown);

  write_out(shown, solution);
  measure_shown(problem, options, solution, control.part(0.9, 0.95));
  bound_shown(problem, options, solution, control.part(0.95, 1));
  solution.bottleneck.clear();
  return solution;
}

template <class M>
void put_back_in(const Problem& problem, const Options& options, const Hiding& wishes, Solution& solution,
                 Control control) {
  const Scene<M> scene = make_scene<M>(problem, options, wishes, control);
  Shown<M> shown(scene);
  for (Index i = 0; i < scene.size(); ++i) {
    if (solution.status[scene[i].id] != Status::hidden) shown.put(i, solution.position[scene[i].id]);
  }
  put_back(shown);
  write_out(shown, solution);
}

}  // namespace
}  // namespace hiding

bool is_nearly_whole(std::size_t hidden, std::size_t points) {
  return static_cast<double>(hidden) <=
         hiding::few_hidden + hiding::few_hidden_share * static_cast<double>(points);
}

Solution solve_hiding(const Problem& problem, const Options& options, const Hiding& wishes, Control control) {
  const auto absent_or_whole = [&](std::size_t size) { return size == 0 || size == problem.home.size(); };
  if (!absent_or_whole(wishes.priority.size()) || !absent_or_whole(wishes.required.size()) ||
      !absent_or_whole(problem.start.size()))
    throw InvalidInput("the arrays differ in length");
  if (options.spacing == 0) throw InvalidInput("hiding needs a spacing");
  return options.metric == Metric::l2 ? hiding::hide_in<L2>(problem, options, wishes, control)
                                      : hiding::hide_in<Linf>(problem, options, wishes, control);
}

void put_back_hidden(const Problem& problem, const Options& options, const Hiding& wishes, Solution& solution,
                     Control control) {
  if (options.metric == Metric::l2)
    return hiding::put_back_in<L2>(problem, options, wishes, solution, control);
  hiding::put_back_in<Linf>(problem, options, wishes, solution, control);
}

}  // namespace spread
