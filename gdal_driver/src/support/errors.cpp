#include "support/errors.hpp"

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "map/text/text.hpp"

namespace spread::gis {

ErrorTrap::ErrorTrap(std::vector<std::string> about_wkt1) : about_wkt1_(std::move(about_wkt1)) {
  CPLPushErrorHandlerEx(record, this);
  CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

ErrorTrap::~ErrorTrap() {
  CPLPopErrorHandler();
  CPLErrorReset();
}

void ErrorTrap::record(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  constexpr std::size_t most_warnings = 20;
  auto& trap = *static_cast<ErrorTrap*>(CPLGetErrorHandlerUserData());
  std::string text = valid_utf8(trimmed(message));  // GDAL quotes a file's bytes as they are
  std::replace(text.begin(), text.end(), '\n', ' ');
  if (has_word(trap.about_wkt1_, text)) {
    text = "the CRS has no form in WKT 1, so older formats and programs will not know it";
  } else if (level >= CE_Failure) {
    if (trap.failures_++ == 0) trap.first_failure_ = text;
    return;
  }
  // GDAL repeats a warning for each field or feature, with the same first words.
  for (Warning& warning : trap.warnings_) {
    if (warning.first.compare(0, 16, text, 0, 16) != 0) continue;
    warning.others_like_it += warning.first == text ? 0 : 1;
    return;
  }
  if (trap.warnings_.size() < most_warnings) trap.warnings_.push_back({text});
}

void ErrorTrap::fail(const std::string& context) const {
  throw std::runtime_error(first_failure_.empty() ? context : context + ": " + first_failure_);
}

void ErrorTrap::move_warnings_to(std::vector<std::string>& warnings) {
  for (const auto& [first, others] : warnings_) {
    const auto is_repeat = [&first = first](const std::string& given) { return given.starts_with(first); };
    if (std::any_of(warnings.begin(), warnings.end(), is_repeat)) continue;
    warnings.push_back(others > 0 ? first + " (and " + counted(others, "") + " more like it)" : first);
  }
  warnings_.clear();
}

std::vector<std::string> failures_to_give_wkt1(OGRSpatialReferenceH crs) {
  std::vector<std::string> messages;
  for (const char* format : {"FORMAT=WKT1", "FORMAT=WKT1_ESRI"}) {
    const ErrorTrap trap;
    const std::array<const char*, 2> options{format, nullptr};
    char* wkt = nullptr;
    OSRExportToWktEx(crs, &wkt, options.data());
    CPLFree(wkt);
    if (trap.failed()) messages.push_back(trap.first_failure());
  }
  return messages;
}

ScopedDefault::ScopedDefault(const char* key, const char* value) {
  if (CPLGetConfigOption(key, nullptr) != nullptr) return;
  key_ = key;
  CPLSetThreadLocalConfigOption(key, value);
}

ScopedDefault::~ScopedDefault() {
  if (key_ != nullptr) CPLSetThreadLocalConfigOption(key_, nullptr);
}

}  // namespace spread::gis
