#include "map/preview/preview.hpp"

#include <sstream>

#include "map/earth/space.hpp"
#include "map/place/check.hpp"
#include "map/preview/backdrop.hpp"
#include "map/preview/style.hpp"
#include "map/preview/symbols.hpp"
#include "map/text/text.hpp"

namespace spread::gis {

namespace {

constexpr double page_width = 1200;
constexpr double gutter = 20;
constexpr double panel_width = (page_width - 3 * gutter) / 2;
constexpr double line_height = 19;

// 1, 2 or 5 times a power of ten, and no more than the value.
double round_below(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return power * (value >= 5 * power ? 5 : (value >= 2 * power ? 2 : 1));
}

std::string scale_bar(const View& view) {
  const double per_metre = view.zoom * view.lens.scale(view.centre);
  const double metres = round_below(120 / per_metre);
  std::string label = number_text(metres);
  if (!view.lens.crs.is_none()) label = metres >= 1000 ? number_text(metres / 1000) + " km" : label + " m";
  label += view.lens.remark;

  const Vec from{14, view.size.y - 11};
  const Vec to = from + Vec{metres * per_metre, 0};
  PathData plate;
  plate.rectangle({from - Vec{7, 13}, to + Vec{14 + 6.2 * static_cast<double>(label.size()), 6}});
  PathData bar;
  bar.move(from - Vec{0, 6});
  for (const Vec corner : {from, to, to - Vec{0, 6}}) bar.line(corner);
  return plate.element(fill(style::paper) + attribute("fill-opacity", "0.8")) +
         bar.element(fill("none") + stroke(style::ink, 1.2)) +
         text_element(to + Vec{7, 1}, label, attribute("font-size", "11"));
}

// At spaces where it can, and never inside a character.
std::vector<std::string> wrapped(const std::string& text, std::size_t most = 150) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line); lines.push_back(line)) {
    while (line.size() > most) {
      std::size_t cut = line.rfind(' ', most);
      if (cut == line.npos || cut == 0) cut = most;
      while (cut > 1 && (line[cut] & 0xC0) == 0x80) --cut;
      lines.push_back(line.substr(0, cut));
      line.erase(0, cut + (line[cut] == ' ' ? 1 : 0));
    }
  }
  return lines;
}

std::vector<std::pair<const char*, std::string>> colours_of(const PointList& list) {
  if (list.layer(0).group.empty()) {
    const bool hides = list.request().if_crowded == IfCrowded::hide;
    return {{style::kept, "kept"},
            {style::overlapping, hides ? "to be moved or hidden" : "to be moved"},
            {style::moved, "moved"},
            {style::crowded, "still crowded"}};
  }
  constexpr std::size_t longest_name = 40;
  const std::vector<std::string>& names = list.request().group_names;
  std::vector<std::pair<const char*, std::string>> colours;
  for (std::size_t k = 0; k < std::min(names.size(), style::groups.size()); ++k)
    colours.emplace_back(style::group(k), wrapped(names[k] + " ", longest_name).front());
  const auto is_other = [&](std::size_t group) { return group >= style::groups.size(); };
  for (std::size_t layer = 0; layer < list.layer_count(); ++layer) {
    if (std::none_of(list.layer(layer).group.begin(), list.layer(layer).group.end(), is_other)) continue;
    colours.emplace_back(style::kept, "other");
    break;
  }
  return colours;
}

// Filled from the top down.
class Page {
 public:
  // Before and after, side by side. draw(moment) gives the points.
  template <class Draw>
  void add_panels(const View& view, const std::string& backdrop, const std::array<std::string, 2>& titles,
                  const std::string& remark, const Draw& draw) {
    const std::string clip = "panel" + pixels(top_);
    PathData frame;
    frame.rectangle({{0, 0}, view.size});
    body_ += "<clipPath" + attribute("id", clip) + ">" + frame.element("") + "</clipPath>\n";
    for (const Moment moment : {Moment::before, Moment::after}) {
      const double left = moment == Moment::before ? gutter : 2 * gutter + panel_width;
      body_ +=
          "<g" + attribute("transform", "translate(" + pixels(left) + " " + pixels(top_ + 24) + ")") + ">\n";
      body_ += text_element({0, -9}, titles[static_cast<int>(moment)],
                            attribute("font-size", "16") + attribute("font-weight", "bold"));
      body_ += text_element(
          {panel_width, -9}, remark,
          attribute("font-size", "12") + attribute("text-anchor", "end") + fill(style::faint_ink));
      body_ +=
          frame.element(fill(style::paper)) + "<g" + attribute("clip-path", "url(#" + clip + ")") + ">\n";
      body_ += backdrop + draw(moment) + scale_bar(view) + "</g>\n";
      body_ += frame.element(fill("none") + stroke(style::frame, 1)) + "</g>\n";
    }
    top_ += view.size.y + 40;
  }

  void add_legend(const PointList& list) {
    Vec at{gutter + 6, top_ + 4};
    const auto add = [&](const PathData& sample, const std::string& look, const std::string& label) {
      body_ += sample.element(look) + text_element(at + Vec{14, 4}, label, attribute("font-size", "12"));
      at.x += 42 + 6.4 * static_cast<double>(label.size());
      if (at.x > page_width - 320) at = {gutter + 6, (top_ += line_height) + 4};
    };
    const auto swatch = [&](bool is_round) {
      PathData path;
      is_round ? path.circle(at, 6) : path.rectangle({at - Vec{6, 6}, at + Vec{6, 6}});
      return path;
    };
    const bool is_round = list.request().metric == Metric::l2;
    for (const auto& [colour, label] : colours_of(list))
      add(swatch(is_round), fill(colour) + attribute("fill-opacity", "0.6") + stroke(colour, 0.8), label);
    if (list.request().if_crowded == IfCrowded::hide) {
      body_ +=
          text_element(at + Vec{-4, 4}, "3", attribute("font-size", "10") + attribute("font-weight", "bold"));
      add({}, "", "stands for 2 hidden points too");
    } else if (!list.layer(0).group.empty()) {
      add(swatch(is_round), fill("none") + stroke(style::crowded, 1.2), "still crowded");
    }
    PathData leader;
    leader.run(at - Vec{8, 0}, 16);
    add(leader, stroke(style::leader, 0.8), "line to home");
    if (!list.request().is_unlimited)
      add(swatch(is_round),
          fill("none") + stroke(style::faint_ink, 0.8) + attribute("stroke-dasharray", "3 2"), "radius");
    if (!list.within().empty()) add(swatch(false), style::area(), "area to stay in");
    if (!list.avoid().empty()) add(swatch(false), style::obstacle(), "obstacle");
    top_ += 24;
  }

  void add_text(const std::string& text) {
    for (const std::string& line : wrapped(text)) {
      body_ += text_element({gutter, top_ + 12}, line);
      top_ += line_height;
    }
  }

  std::string document() const {
    const Vec size{page_width, top_ + gutter - 6};
    PathData sheet;
    sheet.rectangle({{0, 0}, size});
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg" +
           attribute("xmlns", "http://www.w3.org/2000/svg") + attribute("width", pixels(size.x)) +
           attribute("height", pixels(size.y)) +
           attribute("viewBox", "0 0 " + pixels(size.x) + " " + pixels(size.y)) +
           attribute("font-family", "Helvetica, Arial, sans-serif") + attribute("font-size", "13") +
           fill(style::ink) + attribute("stroke-linejoin", "round") +
           ">\n<title>Points before and after spreading</title>\n" + sheet.element(fill("#fff")) + body_ +
           "</svg>\n";
  }

 private:
  std::string body_;
  double top_ = gutter - 4;
};

// To about a metre, or as finely as plain units may need.
std::string place_text(const Views& views) {
  const double grain =
      views.close.lens.crs.is_located() ? (norm(views.spot, Metric::linf) > 360 ? 1 : 1e5) : 1e6;
  return point_text((1 / grain) * Vec{std::round(grain * views.spot.x), std::round(grain * views.spot.y)});
}

void add_maps(Page& page, const PointList& list, const Views& views, Control control) {
  const Metric metric = list.request().metric;
  const Backdrop backdrop(list, control);
  PathData inset;
  if (is_finite(views.close_in_whole.low)) inset.rectangle(views.close_in_whole);
  const std::size_t unseen = list.count() - views.whole.marks.size();
  const std::string remark =
      remark_on_size(views.whole) + (unseen > 0 ? ", " + counted(unseen, "distant point") + " left out" : "");
  page.add_panels(views.whole, backdrop.draw(views.whole), {"Before", "After"}, remark, [&](Moment moment) {
    return draw_points(views.whole, moment, metric) + label_stacks(views.whole, moment) +
           inset.element(fill("none") + stroke(style::ink, 1.2));
  });
  page.add_panels(views.close, backdrop.draw(views.close), {"Tightest spot, before", "Tightest spot, after"},
                  "at " + place_text(views) + ", " + remark_on_size(views.close), [&](Moment moment) {
                    return draw_points(views.close, moment, metric) + draw_radii(views.close, metric) +
                           label_stacks(views.close, moment);
                  });
  page.add_legend(list);
}

}  // namespace

std::string preview_svg(const Request& request, const Placement& placement, const std::string& summary,
                        Control control) {
  Page page;
  // Layers that cannot share a map with the first are left out.
  if (const auto groups = PointList(request).groups(); !groups.empty()) {
    const std::vector<std::size_t>& layers = groups.front();
    const PointList list(request, layers, true);
    PlacedLayers placed;
    std::vector<Index> tightest;
    for (const std::size_t layer : layers) {
      for (const PointRef point : placement.figures.bottleneck) {
        if (point.layer == layer) tightest.push_back(list.first(placed.size()) + point.point);
      }
      placed.push_back(&placement.layers[layer]);
    }
    add_maps(page, list, views_of(list, placed, std::move(tightest), placement.figures, panel_width, control),
             control);
  }
  page.add_text(summary);
  return page.document();
}

}  // namespace spread::gis
