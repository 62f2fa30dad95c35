// A planar problem with room for its answer, for calls of spread_solve.
#pragma once

#include <spread/spread.h>

#include <vector>

struct Arrays {
  std::vector<double> x, y, radius, size;
  spread_options options{};

  std::vector<double> new_x, new_y, gap;
  std::vector<uint8_t> status, bottleneck;
  spread_result result{};
  spread_error error{};

  Arrays() { options.struct_size = sizeof options; }

  void add(double home_x, double home_y, double reach, std::size_t copies = 1) {
    for (std::size_t i = 0; i < copies; ++i) {
      x.push_back(home_x);
      y.push_back(home_y);
      radius.push_back(reach);
    }
  }

  spread_points points() const {
    return {sizeof(spread_points),
            x.size(),
            x.data(),
            y.data(),
            radius.data(),
            size.empty() ? nullptr : size.data()};
  }

  static constexpr double unwritten = -12345;

  void make_room() {
    for (auto* array : {&new_x, &new_y, &gap}) array->assign(x.size(), unwritten);
    for (auto* array : {&status, &bottleneck}) array->assign(x.size(), 0);
    result = {sizeof result,
              new_x.data(),
              new_y.data(),
              gap.data(),
              status.data(),
              bottleneck.data(),
              0,
              0,
              0,
              0,
              0,
              0};
  }

  spread_status solve() {
    make_room();
    const spread_points input = points();
    return spread_solve(&input, &options, &result, &error);
  }
};
