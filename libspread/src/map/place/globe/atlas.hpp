// The world's sheets, solved each on its own and joined where their points meet.
#pragma once

#include "map/place/globe/flat.hpp"
#include "map/place/globe/sheet.hpp"
#include "map/place/globe/survey.hpp"

namespace spread::gis {

class Atlas {
 public:
  // `before` is the survey of the homes.
  Atlas(World& world, const Survey& before, Control control);

  // Solves the sheets that need it. With no spacing, this lowers the world's target.
  void solve(Control control);
  // Joins sheets whose points are in each other's way, where one plane can still serve. Returns whether any.
  bool join(const Survey& now);
  // The points that are short through no fault of their own sheet's room: at a seam that could not be joined.
  Points faults(const Survey& now) const;
  // Whether the point was crowded even in its own sheet.
  bool lacks_room(Index point) const;

  // The tightest spot, which holds this point and its rival.
  Points bottleneck(Index point, Neighbour rival) const;
  Bounds bounds(Control control) const;
  bool keeps_ratio() const;

 private:
  struct Entry {
    Points points;
    Cap cap;
    double room_before = infinity;
    std::size_t short_before = 0;
    double solved_for = 0;
    Outcome outcome{};
  };

  Entry entry_for(Points points) const;
  bool needs_solving(const Entry& entry) const;
  void solve(Entry& entry, Control control);
  void number_sheets();

  World& world_;
  const Survey& before_;
  std::vector<Entry> sheets_;
  Points sheet_of_;
};

}  // namespace spread::gis
