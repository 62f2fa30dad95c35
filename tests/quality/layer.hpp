// A synthetic layer, and what is asked of it.
#pragma once

#include <spread/spread.h>

#include <string>
#include <vector>

namespace quality {

struct Lake {
  double x;
  double y;
  double radius;
};

struct Layer {
  std::string name;
  double spacing = 0;  // 0: maximise the closest pair. With sizes it is 1
  int metric = SPREAD_METRIC_L2;
  int method = SPREAD_METHOD_REFINED;
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> radius{};
  std::vector<double> size{};
  double parcel = 0;          // above 0, each point stays in its square of a grid with this side
  std::vector<Lake> lakes{};  // round obstacles

  bool on_globe = false;  // x and y are degrees on WGS 84, and lengths are metres

  std::size_t count() const { return x.size(); }
  void add(double at_x, double at_y, double its_radius) {
    x.push_back(at_x);
    y.push_back(at_y);
    radius.push_back(its_radius);
  }
};

struct Placement {
  std::vector<double> x;
  std::vector<double> y;
};

// The solver takes other paths as a group grows past 200, 300, 2,000, 4,000, 5,000 and 20,000 points. These
// have groups on either side of each, that fit and that do not.
std::vector<Layer> all_layers();

// Through the C ABI. Throws std::runtime_error with the library's message.
Placement place(const Layer& layer);

}  // namespace quality
