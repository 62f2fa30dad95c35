#include "support/errors.hpp"

#include <cpl_conv.h>

#include <algorithm>
#include <stdexcept>

#include "support/text.hpp"

namespace spread::gis {

ErrorTrap::ErrorTrap() {
  CPLPushErrorHandlerEx(record, this);
  CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

ErrorTrap::~ErrorTrap() {
  CPLPopErrorHandler();
  CPLErrorReset();
}

void ErrorTrap::record(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  constexpr std::size_t most_warnings = 5;
  auto& trap = *static_cast<ErrorTrap*>(CPLGetErrorHandlerUserData());
  std::string text(trimmed(message));
  std::replace(text.begin(), text.end(), '\n', ' ');
  if (level >= CE_Failure) {
    if (trap.failures_++ == 0) trap.first_failure_ = text;
  } else if (std::find(trap.warnings_.begin(), trap.warnings_.end(), text) == trap.warnings_.end()) {
    if (trap.warnings_.size() < most_warnings) {
      trap.warnings_.push_back(text);
    } else {
      ++trap.further_warnings_;
    }
  }
}

void ErrorTrap::fail(const std::string& context) const {
  throw std::runtime_error(first_failure_.empty() ? context : context + ": " + first_failure_);
}

void ErrorTrap::move_warnings_to(std::vector<std::string>& warnings) {
  if (further_warnings_ > 0) warnings_.push_back("GDAL gave " + counted(further_warnings_, "more warning"));
  for (std::string& warning : warnings_) {
    if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) {
      warnings.push_back(std::move(warning));
    }
  }
  warnings_.clear();
  further_warnings_ = 0;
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
