#include "solver/lattice/matching.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/max_cardinality_matching.hpp>
#include <map>
#include <set>

#include "catch.hpp"
#include "instances.hpp"

using namespace instances;

namespace {

using Sites = std::set<std::pair<double, double>>;

template <class M>
Sites free_sites_in(const Demand& demand, const Sites& blocked) {
  Sites sites;
  for (int row = -12; row < 24; ++row) {
    for (int column = -24; column < 24; ++column) {
      const Vec at = position<M>({column, row});
      const bool inside = distance(M::round ? Metric::l2 : Metric::linf, at, demand.centre) <= demand.radius;
      if (inside && !blocked.contains({at.x, at.y})) sites.emplace(at.x, at.y);
    }
  }
  return sites;
}

template <class M>
std::size_t explicit_matching_size(const std::vector<Demand>& demands, const Sites& blocked) {
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
  Graph graph;
  std::map<std::pair<double, double>, std::size_t> vertex_of;
  for (const Demand& demand : demands) {
    const Sites sites = free_sites_in<M>(demand, blocked);
    for (Index copy = 0; copy < demand.count; ++copy) {
      const std::size_t disk = boost::add_vertex(graph);
      for (const auto& site : sites) {
        if (!vertex_of.contains(site)) vertex_of[site] = boost::add_vertex(graph);
        boost::add_edge(disk, vertex_of[site], graph);
      }
    }
  }
  std::vector<Graph::vertex_descriptor> mate(boost::num_vertices(graph));
  boost::edmonds_maximum_cardinality_matching(graph, mate.data());
  return boost::matching_size(graph, mate.data());
}

}  // namespace

TEMPLATE_TEST_CASE("the implicit matching is as large as Boost.Graph's", "", L2, Linf) {
  int imperfect = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::vector<Demand> demands(5 + dice.below(50));
    std::size_t disks = 0;
    for (Demand& demand : demands) {
      demand = {{dice.between(0, 8), dice.between(0, 8)},
                dice.between(0.7, 2.2),
                1 + Index(dice.below(2) * dice.below(4))};
      disks += demand.count;
    }
    TakenSites taken;
    Sites blocked;
    for (int k = 0; k < 10; ++k) {
      const Site site{dice.below(8), dice.below(8)};
      taken.take(site);
      blocked.emplace(position<TestType>(site).x, position<TestType>(site).y);
    }

    const Matching matching = match<TestType>(demands, taken, {}, {}, {});
    REQUIRE(matching.site.size() == explicit_matching_size<TestType>(demands, blocked));
    Sites used;
    for (std::size_t k = 0; k < matching.site.size(); ++k) {
      const std::pair site{matching.site[k].x, matching.site[k].y};
      CHECK(used.insert(site).second);
      CHECK(free_sites_in<TestType>(demands[matching.owner[k]], blocked).contains(site));
    }

    // By König's theorem, the Hall set lacks exactly as many sites as there are unmatched disks.
    const auto lack_of = [&](const std::vector<Index>& hall_set) {
      Sites held;
      int wanted = 0;
      for (const Index demand : hall_set) {
        held.merge(free_sites_in<TestType>(demands[demand], blocked));
        wanted += demands[demand].count;
      }
      return wanted - static_cast<int>(held.size());
    };
    const int unmatched = disks - matching.site.size();
    CHECK(lack_of(matching.hall_set) == unmatched);
    imperfect += unmatched > 0 ? 1 : 0;

    // Stopped early, it fails exactly when it must, and still with a proof.
    const Matching early = match<TestType>(demands, taken, {}, {.stop_at_proof = true}, {});
    CHECK((early.site.size() < disks) == (unmatched > 0));
    CHECK((lack_of(early.hall_set) > 0) == (unmatched > 0));
  }
  CHECK(imperfect > 20);
  CHECK(imperfect < 130);
}

TEST_CASE("a radius of a trillion pitches costs nothing") {
  const Matching matching = match<L2>({{{0.2, 0.3}, 1e12, 5000}}, {}, {}, {}, {});
  REQUIRE(matching.site.size() == 5000);
  CHECK(length(matching.site.back()) < 40);
}
