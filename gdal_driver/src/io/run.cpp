#include "io/run.hpp"

#include "io/spreading/spreading.hpp"
#include "io/write/outputs.hpp"
#include "options/arguments.hpp"
#include "support/abortable.hpp"
#include "support/passwords.hpp"

namespace spread::gis {
namespace {

Format format_of(const Settings& settings, GDALDatasetH destination) {
  if (destination == nullptr)
    return choose_format(settings.format, settings.destination, settings.layer_options);
  return choose_format(driver_name(destination), GDALGetDescription(destination), settings.layer_options);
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
  const Format format = format_of(settings, open.destination);
  const Abortable borrowed_source(open.source);
  ErrorTrap trap;

  Stopwatch stopwatch;
  auto source = std::make_unique<Source>(reading_for(format, settings), open.source, meter.part(0, 0.02));
  const double opening = stopwatch.lap();
  Outputs outputs(settings, format, *source, open.destination, meter.part(0.02, 0.02));
  Spreading spreading = spread_source(std::move(source), settings, outputs.drift(), meter.part(0.02, 0.6));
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
