#include <algorithm>
#include <cmath>

#include "dice.hpp"
#include "layer.hpp"

namespace quality {
namespace {

constexpr int squares = SPREAD_METRIC_LINF;
constexpr double unlimited = 1e7;

void add_near(Layer& layer, Dice& dice, double x, double y, double scatter, double radius) {
  const double across = scatter * dice.normal();
  layer.add(x + across, y + scatter * dice.normal(), radius);
}

// Events snapped to street corners, a few of which take many.
Layer city(Layer layer, std::size_t count, double radius) {
  Dice dice(1);
  while (layer.count() < count) {
    add_near(layer, dice, 0, 0, 16 * std::sqrt(count), radius);
    for (int more = std::min(static_cast<int>(2 * dice.skewed(1)), 40); more > 0; --more)
      layer.add(layer.x.back(), layer.y.back(), radius);
  }
  return layer;
}

// Dense clusters of fixes with very unequal radii.
Layer colony(Layer layer, int nests, int each, double apart) {
  Dice dice(2);
  for (int nest = 0; nest < nests; ++nest) {
    const double x = dice.between(0, apart * std::sqrt(nests));
    const double y = dice.between(0, apart * std::sqrt(nests));
    for (int k = 0; k < each; ++k) add_near(layer, dice, x, y, std::sqrt(each) / 8, 5 * dice.skewed(0.8));
  }
  return layer;
}

// Separate stacks of 5 to 200 points, whose radii come in a few steps.
Layer stacks(Layer layer, int count) {
  Dice dice(3);
  for (int k = 0; k < count; ++k) {
    const int row = k / 8;
    const int height = std::clamp(static_cast<int>(50 * dice.skewed(0.8)), 5, 200);
    for (int i = 0; i < height; ++i) layer.add(500.0 * (k % 8), 500.0 * row, 5 << dice.below(4));
  }
  return layer;
}

Layer stack(Layer layer, int count, double at, double radius) {
  for (int k = 0; k < count; ++k) layer.add(at, at, radius);
  return layer;
}

Layer uniform(Layer layer, int count, double side, double least_radius, double most_radius) {
  Dice dice(4);
  for (int k = 0; k < count; ++k) {
    const double x = dice.between(0, side);
    const double y = dice.between(0, side);
    layer.add(x, y, dice.between(least_radius, most_radius));
  }
  return layer;
}

// Each disk holds its own site of the unit lattice, so a spacing of 1 fits.
Layer planted(Layer layer, int side, double most_radius, double pinned_share = 0) {
  Dice dice(5);
  const bool round = layer.metric != squares;
  for (int k = 0; k < side * side;) {
    const double x = dice.between(-1, 1);
    const double y = dice.between(-1, 1);
    if (round && x * x + y * y > 1) continue;
    const double radius = dice.between(0, 1) < pinned_share ? 0 : dice.between(0, most_radius);
    const int row = k / side;
    layer.add(k++ % side + (round ? 0.5 * (row % 2) : 0) + radius * x,
              row * (round ? std::sqrt(0.75) : 1) + radius * y, radius);
  }
  return layer;
}

Layer pinned(Layer layer, std::size_t every) {
  for (std::size_t i = 0; i < layer.count(); i += every) layer.radius[i] = 0;
  return layer;
}

Layer sized(Layer layer, double median, double deviation) {
  Dice dice(6);
  for (std::size_t i = 0; i < layer.count(); ++i) layer.size.push_back(median * dice.skewed(deviation));
  return layer;
}

Layer in_parcels(Layer layer, double side) {
  layer.parcel = side;
  return layer;
}

Layer among_lakes(Layer layer) {
  for (int k = -3; k <= 3; ++k) layer.lakes.push_back({210.0 * k, 130.0 * (k % 2), 45.0 + 5 * k});
  return layer;
}

// Takes the plane for metres about a place, roughly.
Layer on_globe(Layer layer, double longitude, double latitude) {
  layer.on_globe = true;
  for (std::size_t i = 0; i < layer.count(); ++i) {
    layer.x[i] = std::remainder(longitude + layer.x[i] / 80'000, 360);
    layer.y[i] = latitude + layer.y[i] / 111'000;
  }
  return layer;
}

// Towns in clusters from pole to pole.
Layer world(Layer layer, int clusters, int each, double radius) {
  Dice dice(7);
  layer.on_globe = true;
  for (int cluster = 0; cluster < clusters; ++cluster) {
    const double longitude = dice.between(-180, 180);
    for (int k = 0; k < each; ++k) {
      add_near(layer, dice, longitude, 176.0 * cluster / (clusters - 1) - 88, 4, radius);
      layer.x.back() = std::remainder(layer.x.back(), 360);
      layer.y.back() = std::clamp(layer.y.back(), -90.0, 90.0);
    }
  }
  return layer;
}

}  // namespace

std::vector<Layer> all_layers() {
  return {
      city({"city", 15}, 20'000, 75),
      city({"city_squares", 15, squares}, 5000, 75),
      city({"city_widest"}, 3000, 75),
      city({"city_crowded", 60}, 8000, 75),
      city({"city_crowded_squares", 45, squares}, 1500, 75),
      city({"city_no_radius", 100}, 8000, unlimited),
      city({"city_no_radius_squares", 100, squares}, 2500, unlimited),
      city({"city_lattice", 0, SPREAD_METRIC_L2, SPREAD_METHOD_LATTICE}, 1000, 75),
      colony({"colony", 0.5}, 6, 500, 80),
      colony({"colony_crowded", 2}, 4, 600, 80),
      colony({"colony_widest_squares", 0, squares}, 2, 250, 80),
      colony({"colonies_crowded", 2.5}, 40, 100, 300),
      stacks({"stacks_crowded", 8}, 40),
      stack({"stack_widest"}, 150, 0, 10),
      stack(uniform({"impossible_stack", 1}, 2500, 54, 1, 6), 12, 25, 0.1),
      uniform({"covering_crowded", 1.4}, 21'000, 100, 40, 50),
      uniform({"covering_lattice", 0, squares, SPREAD_METHOD_LATTICE}, 500, 100, 150, 150),
      planted({"planted_widest"}, 20, 1),
      planted({"planted_large", 0.85}, 67, 3),
      planted({"planted_squares", 0.9, squares}, 50, 1),
      planted({"planted_among_pinned", 0.9}, 24, 4, 0.7),
      pinned(colony({"half_pinned", 1}, 1, 400, 80), 2),
      sized(colony({"sizes", 1}, 3, 400, 80), 0.3, 0.5),
      sized(colony({"sizes_crowded", 1}, 2, 300, 80), 1.5, 0.5),
      sized(city({"sizes_no_radius_squares", 1, squares}, 3000, unlimited), 50, 0.6),
      sized(uniform({"cartogram", 1}, 177, 100, unlimited, unlimited), 4, 0.9),
      in_parcels(city({"parcels", 12}, 3000, 75), 150),
      in_parcels(city({"parcels_crowded", 35}, 1000, 75), 150),
      among_lakes(city({"lakes", 20}, 1500, 120)),
      on_globe(city({"globe_antimeridian", 15}, 3000, 75), 180, 44),
      on_globe(city({"globe_crowded", 45}, 1500, 75), 10, -44),
      world({"globe_world", 100'000}, 12, 80, 1'000'000),
      world({"globe_widest"}, 8, 40, 300'000),
  };
}

}  // namespace quality
