#include "options/manual.hpp"

#include <array>
#include <sstream>
#include <utility>

#include "map/options/table.hpp"
#include "options/settings.hpp"

namespace spread::gis {
namespace {

struct Entry {
  std::string_view term;
  std::string_view text;
};

constexpr std::string_view synopsis = "ogrspread [options] DST SRC [LAYER...]";
constexpr std::string_view purpose =
    "Moves overlapping map points apart, each no further than its radius, and writes every feature of SRC to "
    "DST. With no layer named, all point layers are spread together and the others are copied. - is standard "
    "input as SRC, and standard output as DST (GeoJSON, unless -f names a format).";
constexpr std::string_view lengths =
    "A length (LEN) is a number with an optional unit: m, km, ft or mi, or with -scale or -zoom, mm, cm, in, "
    "pt or px on paper. A "
    "bare number is metres, or plain units in a layer with no CRS.";

constexpr std::array examples{
    Entry{"ogrspread -radius 25 out.gpkg wells.shp", "As far apart as 25 m allows"},
    Entry{"ogrspread -radius_field accuracy -spacing 2mm -scale 1:25000 out.gpkg wells.shp",
          "Symbols 2 mm wide on a printed map, each within its own accuracy"},
    Entry{
        "ogrspread -radius_field horizontalError -radius_unit km -radius 500 -spacing 100 q.gpkg quakes.csv",
        "A table of longitudes and latitudes, with 500 m for blank errors"},
    Entry{"ogrspread -radius 75 -spacing 15 -within wards.gpkg -leaders out.gpkg -preview out.svg out.gpkg "
          "in.gpkg",
          "Kept in their wards, with leader lines and a picture"}};

constexpr std::array fields{
    Entry{"spr_x0, spr_y0", "Home, in the output's CRS"},
    Entry{"spr_dx, spr_dy", "New position minus home"},
    Entry{"spr_dist, spr_azim", "Metres moved, and degrees clockwise from north"},
    Entry{"spr_radius", "The radius applied, in metres"},
    Entry{"spr_gap", "Metres to the nearest other point afterwards"},
    Entry{"spr_status", "kept, moved, crowded (short of the spacing), hidden or skipped (no point to move)"},
    Entry{"spr_size", "With -if_crowded shrink or -max_size: the diameter to draw, in the unit of the sizes"},
    Entry{"spr_count", "With -if_crowded hide: 1 plus the hidden points that it stands for; 0 if hidden"}};

constexpr std::array statuses{Entry{"0", "Written, even if some points stay crowded"},
                              Entry{"1", "Failed; existing files are as they were"},
                              Entry{"2", "Wrong usage"}};

// `page` gets the parts of the manual in order.
template <class Page>
std::string written_on(Page page) {
  page.paragraph(purpose);
  page.paragraph(lengths);
  page.heading("Examples");
  for (const Entry& example : examples) page.example(example);
  std::string_view group;
  for (const Option& option : option_table()) {
    if (option.group != group) page.heading(group = option.group);
    const std::string dashes = option.name == "help" || option.name == "version" ? "--" : "-";
    page.entry(
        {dashes + std::string(option.name) + (option.value.empty() ? "" : " ") + std::string(option.value),
         help_in({}, option.help)});
  }
  page.entry({"--config KEY VALUE", "Sets a GDAL configuration option"});
  page.entry({"--formats", "Lists GDAL's formats"});
  page.heading("Fields added");
  for (const Entry& field : fields) page.entry(field);
  page.heading("Exit status");
  for (const Entry& status : statuses) page.entry(status);
  return page.text;
}

struct Terminal {
  static constexpr std::size_t width = 100;
  static constexpr std::size_t text_column = 24;
  std::string text;

  void wrap(std::string line, std::string_view sentence, std::size_t indent) {
    std::istringstream words{std::string(sentence)};
    for (std::string word; words >> word;) {
      const bool starts = line.size() <= indent;
      if (!starts && line.size() + 1 + word.size() <= width) {
        line += ' ';
      } else {
        if (!starts) text += std::exchange(line, "") + "\n";
        line.resize(indent, ' ');
      }
      line += word;
    }
    text += line + "\n";
  }
  void paragraph(std::string_view sentences) {
    text += "\n";
    wrap("", sentences, 0);
  }
  void heading(std::string_view title) { text.append("\n").append(title).append(":\n"); }
  void example(const Entry& entry) {
    text.append("  # ").append(entry.text).append("\n  ").append(entry.term).append("\n");
  }
  void entry(const Entry& entry) {
    std::string term = "  " + std::string(entry.term);
    if (term.size() >= text_column) text += std::exchange(term, "") + "\n";
    wrap(term, entry.text, text_column);
  }
};

struct Roff {
  std::string text;

  void line(std::string_view request, std::string_view words) {
    text.append(request).append("\\&");
    for (const char c : words) text += c == '-' ? "\\-" : (c == '\'' ? "\\(aq" : std::string(1, c));
    text += "\n";
  }
  void paragraph(std::string_view sentences) { line(".PP\n", sentences); }
  void heading(std::string_view title) {
    std::string capitals(title);
    for (char& c : capitals) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    line(".SH ", capitals);
  }
  void example(const Entry& entry) {
    paragraph(std::string(entry.text) + ":");
    line(".IP\n", entry.term);
  }
  void entry(const Entry& entry) {
    line(".TP\n.B ", entry.term);
    line("", entry.text);
  }
};

}  // namespace

std::string help_text() { return written_on(Terminal{"Usage: " + std::string(synopsis) + "\n"}); }

std::string man_page(const std::string& version) {
  Roff page{".TH OGRSPREAD 1 \"\" \"Spread " + version + "\"\n.nh\n.ad l\n.SH NAME\n" +
            "ogrspread \\- move overlapping map points apart\n"};
  page.line(".SH SYNOPSIS\n.B ", synopsis);
  page.heading("Description");
  return written_on(page) + ".SH SEE ALSO\n.BR ogr2ogr (1),\n.BR ogrinfo (1)\n";
}

}  // namespace spread::gis
