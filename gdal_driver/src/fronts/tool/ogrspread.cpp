// The command-line tool: arguments, signals and the terminal. The work is in run().
#include <cpl_string.h>
#include <gdal.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <iostream>

#include "io/run.hpp"
#include "io/tables/hints.hpp"
#include "options/arguments.hpp"
#include "options/manual.hpp"
#include "support/files.hpp"
#include "support/passwords.hpp"

namespace {

using namespace spread::gis;

enum ExitStatus { written = 0, failed = 1, wrong_usage = 2 };

volatile std::sig_atomic_t stop_signal = 0;

// The first signal asks the run to stop and clean up; a second ends the process at once.
void catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { stop_signal = signal; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, SIG_IGN) != SIG_IGN) sigaction(signal, &action, nullptr);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then an error like a full disk
}

// On a terminal, a bar that shows once the run has taken a moment, and is wiped at its end. Elsewhere, and
// only with -progress, a line like GDAL's.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(const Settings& settings)
      : bar_(isatty(STDERR_FILENO) != 0 && (settings.progress || !settings.quiet)),
        ticks_(!bar_ && settings.progress) {}
  ~ProgressDisplay() {
    if (shown_ >= 0) std::cerr << (bar_ ? "\r\033[K" : "\n");
  }
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  void show(double fraction) {
    constexpr int length = 40;
    const int filled = static_cast<int>(fraction * length);
    if (bar_ && std::chrono::steady_clock::now() - start_ > std::chrono::milliseconds(300)) {
      std::cerr << "\r[" + std::string(filled, '#') + std::string(length - filled, '.') + "] " +
                       std::to_string(static_cast<int>(100 * fraction)) + "%";
      shown_ = filled;
    }
    while (ticks_ && shown_ < filled)
      std::cerr << (++shown_ % 4 == 0 ? std::to_string(shown_ / 4 * 10) : ".");
  }

 private:
  bool bar_;
  bool ticks_;
  int shown_ = -1;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

Report run_with_display(const Settings& settings) {
  ProgressDisplay display(settings);
  catch_signals();
  return run(settings, {}, [&](double fraction) {
    display.show(std::clamp(fraction, 0.0, 1.0));
    return stop_signal == 0;
  });
}

ExitStatus print(const std::string& text) {
  if (std::cout << text << std::flush) return written;
  throw std::runtime_error("cannot write to standard output");
}

// Most programs take the source first.
void check_order(const Settings& settings) {
  const std::string& source = settings.source;
  const bool is_file_name =
      source != "-" && source.find_first_of(":{<") == std::string::npos && !is_virtual(source);
  if (!is_file_name || exists(source) || !exists(settings.destination) || is_stream(settings.destination))
    return;
  throw std::runtime_error("cannot read '" + source + "': there is no such file. If the source is '" +
                           settings.destination +
                           "', name the output first, as in ogr2ogr: ogrspread [options] " +
                           for_shell(source) + " " + for_shell(settings.destination));
}

ExitStatus run_tool(std::vector<std::string> arguments) {
  // GDAL would answer --version with its own.
  std::replace(arguments.begin(), arguments.end(), std::string("--version"), std::string("-version"));
  arguments.insert(arguments.begin(), "ogrspread");
  for (std::size_t i = 1; i + 2 < arguments.size(); ++i) {  // some options matter before the drivers load
    if (arguments[i] == "--config") CPLSetConfigOption(arguments[i + 1].c_str(), arguments[i + 2].c_str());
  }
  GDALAllRegister();
  std::vector<const char*> list = c_list(arguments);
  char** remaining = const_cast<char**>(list.data());
  const int left =
      GDALGeneralCmdLineProcessor(static_cast<int>(arguments.size()), &remaining, GDAL_OF_VECTOR);
  if (left < 1) return left == 0 ? written : wrong_usage;
  const CPLStringList own(remaining);

  const Settings settings = parse_arguments(strings_of(own.List() + 1), Operands::files_and_layers);
  if (settings.help) return print(help_text());
  if (settings.version) {
    return print("ogrspread " SPREAD_VERSION " (GDAL " + std::string(GDALVersionInfo("RELEASE_NAME")) +
                 ")\n");
  }
  check_order(settings);
  const Report report = run_with_display(settings);
  for (const std::string& warning : report.warnings) std::cerr << "Warning: " << warning << "\n";
  if (!settings.quiet) std::cerr << summary_text(report);
  return settings.report == "-" ? print(report_json(report)) : written;
}

ExitStatus run_discreetly(const std::vector<std::string>& arguments) {
  try {
    return run_tool(arguments);
  } catch (...) {
    rethrow_without_passwords(arguments);
  }
}

}  // namespace

int main(int count, char** words) {
  try {
    return run_discreetly({words + 1, words + count});
  } catch (const spread::Cancelled&) {
    std::cerr << "ogrspread: stopped; nothing was changed\n";
    std::raise(stop_signal);  // so that a calling shell stops too
  } catch (const UsageError& error) {
    std::cerr << "ogrspread: " << error.what() << "\nogrspread --help lists the options.\n";
    return wrong_usage;
  } catch (const std::bad_alloc&) {
    std::cerr << "ogrspread: out of memory\n";
  } catch (const std::exception& error) {
    std::cerr << "ogrspread: " << error.what() << "\n";
  }
  return failed;
}
