#include "io/write/sqlite_control.hpp"

#include <sqlite3.h>

namespace spread::gis {

SqliteControl::SqliteControl(GDALDatasetH dataset, Meter& meter)
    : database_(static_cast<sqlite3*>(GDALGetInternalHandle(dataset, "SQLITE_HANDLE"))), meter_(meter) {
  const auto should_stop = [](void* self) {
    auto& control = *static_cast<SqliteControl*>(self);
    try {
      if (!control.interruption_) control.meter_.check();
    } catch (...) {
      control.interruption_ = std::current_exception();
    }
    return control.interruption_ ? 1 : 0;
  };
  if (database_ != nullptr) sqlite3_progress_handler(database_, 10000, should_stop, this);
}

SqliteControl::~SqliteControl() {
  if (database_ != nullptr) sqlite3_progress_handler(database_, 0, nullptr, nullptr);
}

void SqliteControl::check() const {
  if (interruption_) std::rethrow_exception(interruption_);
}

void SqliteControl::skip_safeguards(bool file_is_new) {
  execute("PRAGMA synchronous = OFF");
  if (file_is_new) execute("PRAGMA journal_mode = MEMORY");  // an existing file keeps its mode
}

void SqliteControl::allow_commits(bool allow) {
  int (*veto)(void*) = [](void*) { return 1; };
  if (database_ != nullptr) sqlite3_commit_hook(database_, allow ? nullptr : veto, nullptr);
}

void SqliteControl::stop_writing() { execute("PRAGMA query_only = ON"); }

void SqliteControl::execute(const char* sql) {
  if (database_ != nullptr) sqlite3_exec(database_, sql, nullptr, nullptr, nullptr);
}

}  // namespace spread::gis
