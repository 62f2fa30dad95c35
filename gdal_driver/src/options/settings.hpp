// Everything that a user can ask of a run on datasets: the library's options, and those for reading and
// writing.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "map/options/settings.hpp"

namespace spread::gis {

// Throughout, an empty string means "not given".
struct ReadSettings {
  std::string source;
  std::vector<std::string> layers, open_options;
  std::string where, sql, dialect;
  std::optional<Box> spat;
  std::string s_srs;
};

struct Settings : MapSettings, ReadSettings {
  // What to write
  std::optional<std::vector<std::string>> select;
  std::string t_srs;
  std::string destination, format, layer_name;
  std::vector<std::string> layer_options, dataset_options;
  bool overwrite = false, update = false, append = false, preserve_fid = false;
  std::string leaders, preview, report;

  // The tool's own behaviour
  bool progress = false, quiet = false, help = false, version = false;
};

// All that opening the source depends on.
struct SourceSettings : ReadSettings {
  explicit SourceSettings(const Settings& all)
      : ReadSettings(all),
        a_srs(all.a_srs),
        centroids(all.centroids),
        skip_failures(all.skip_failures),
        replaces_leaders(!all.leaders.empty()),
        words(all.words) {}

  std::string a_srs;
  bool centroids, skip_failures, replaces_leaders;
  Wording words;
};

// Who takes an option: each scope also takes those before it.
enum class Scope {
  driver,   // the OGR driver's open options
  dataset,  // ogrspread, and the C ABI on datasets
};

struct Option {
  std::string_view name;   // without the dash
  std::string_view value;  // a word for each value that it takes; empty for a flag
  Scope scope;
  std::string_view group;
  std::string_view help;  // for help_in
  std::function<void(Settings&, std::string_view)> set;
};

std::span<const Option> option_table();

// In any letter case. Throws UsageError, with the nearest name, if the scope has no such option.
const Option& find_option(std::string_view name, Scope scope);

// A flag takes YES or NO. Throws UsageError.
void set_option(Settings& settings, std::string_view name, std::string_view value, Scope scope);

}  // namespace spread::gis
