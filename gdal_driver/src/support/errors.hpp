// GDAL's errors and settings, kept to one thread and one scope.
#pragma once

#include <cpl_error.h>
#include <ogr_srs_api.h>

#include <string>
#include <vector>

namespace spread::gis {

// While it lives, what GDAL reports on this thread is kept here and not printed.
class ErrorTrap {
 public:
  // A failure with one of these very messages counts as a warning that the CRS has no WKT 1.
  explicit ErrorTrap(std::vector<std::string> about_wkt1 = {});
  ~ErrorTrap();
  ErrorTrap(const ErrorTrap&) = delete;
  ErrorTrap& operator=(const ErrorTrap&) = delete;

  bool failed() const { return failures_ > 0; }
  std::size_t failures() const { return failures_; }
  // Throws std::runtime_error: the context, then GDAL's first error.
  [[noreturn]] void fail(const std::string& context) const;
  void check(const std::string& context) const {
    if (failed()) fail(context);
  }
  const std::string& first_failure() const { return first_failure_; }
  // Hands over one warning of each kind.
  void move_warnings_to(std::vector<std::string>& warnings);

 private:
  struct Warning {
    std::string first;
    std::size_t others_like_it = 0;
  };

  static void CPL_STDCALL record(CPLErr level, CPLErrorNum number, const char* message);

  std::vector<std::string> about_wkt1_;
  std::size_t failures_ = 0;
  std::string first_failure_;
  std::vector<Warning> warnings_;
};

// GDAL calls it a failure that a CRS has no WKT 1, and then writes WKT 2 where the format takes it. These are
// the words in which this GDAL says so, of this CRS.
std::vector<std::string> failures_to_give_wkt1(OGRSpatialReferenceH crs);

// Gives a GDAL configuration option a value on this thread, unless the user has set it.
class ScopedDefault {
 public:
  ScopedDefault(const char* key, const char* value);
  ~ScopedDefault();
  ScopedDefault(const ScopedDefault&) = delete;
  ScopedDefault& operator=(const ScopedDefault&) = delete;

 private:
  const char* key_ = nullptr;  // null if the user's value stands
};

}  // namespace spread::gis
