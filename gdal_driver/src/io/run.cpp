#include "io/run.hpp"

#include "io/spreading/spreading.hpp"
#include "io/write/outputs.hpp"
#include "io/write/tiles.hpp"
#include "options/arguments.hpp"
#include "support/abortable.hpp"
#include "support/passwords.hpp"

namespace spread::gis {
namespace {

Destination destination_of(const Settings& settings, GDALDatasetH open) {
  const std::string name = open != nullptr ? GDALGetDescription(open) : settings.destination;
  Format format = choose_format(open != nullptr ? driver_name(open) : settings.format, name,
                                settings.layer_options, settings.dataset_options);
  if (format.is_tiles) add_tile_options(format, settings.zoom);
  return {name, std::move(format), {}};
}

// As in ogr2ogr, GeoJSON keeps its foreign members. The @ spares other formats a warning.
Settings reading_for(const Format& format, Settings settings) {
  if (format.name == "GeoJSON") add_default(settings.open_options, "@NATIVE_DATA", "YES");
  return settings;
}

Progress never_backwards(const Progress& progress) {
  if (!progress) return {};
  return [&progress, most = 0.0](double fraction) mutable {
    return progress(most = std::clamp(fraction, most, 1.0));
  };
}

Report run_here(const Settings& settings, const OpenDatasets& open, const Progress& progress) {
  check_usage(settings);
  const Progress forwards = never_backwards(progress);
  const Meter meter(forwards);
  const Destination destination = destination_of(settings, open.destination);
  const Abortable borrowed_source(open.source);
  ErrorTrap trap;

  Stopwatch stopwatch;
  auto source = std::make_unique<Source>(SourceSettings(reading_for(destination.format, settings)),
                                         open.source, meter.part(0, 0.02));
  const double opening = stopwatch.lap();
  // A refusal should not wait for the reading. But only that tells which layers get a name for each zoom.
  const auto read = [&] { return read_source(*source, settings, meter.part(0.02, 0.13)); };
  const bool reads_first = settings.zoom && settings.zoom->is_range;
  Reading reading = reads_first ? read() : Reading();
  Outputs outputs(
      settings,
      make_plan(settings, destination, *source, shown_layers(*source, reading.points.indexes, settings.zoom)),
      *source, open.destination, meter.part(0.02, 0.02));
  if (!reads_first) reading = read();
  outputs.protect_shapes(reading.shapes);
  Spreading spreading =
      spread_reading(std::move(source), std::move(reading), settings, outputs.drift(), meter.part(0.13, 0.6));
  spreading.report.seconds.read += opening;
  trap.move_warnings_to(spreading.report.warnings);
  outputs.write(spreading, meter.part(0.6, 1));
  outputs.publish(meter.part(1, 1));
  return std::move(spreading.report);
}

}  // namespace

Report run(const Settings& settings, const OpenDatasets& open, const Progress& progress) {
  const std::vector<std::string> names = names_given(settings);
  const bool may_wait = is_postgres(open.source) || is_postgres(open.destination) ||
                        std::any_of(names.begin(), names.end(), driver_of_connection);
  Report report;
  const auto work = [&](const Progress& inner) { report = run_here(settings, open, inner); };
  try {
    may_wait&& progress ? run_abortably(progress, work) : work(progress);
  } catch (...) {
    rethrow_without_passwords(names);
  }
  return report;
}

}  // namespace spread::gis
