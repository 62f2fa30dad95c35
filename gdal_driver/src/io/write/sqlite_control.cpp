#include "io/write/sqlite_control.hpp"

#include <sqlite3.h>

#include "support/errors.hpp"
#include "support/handles.hpp"

namespace spread::gis {
namespace {

sqlite3* connection_of(GDALDatasetH dataset) {
  return static_cast<sqlite3*>(GDALGetInternalHandle(dataset, "SQLITE_HANDLE"));
}

// Even of the same version, another copy of SQLite has its own locks and memory. Ours tells of each
// connection that it opens.
bool gdal_uses_our_sqlite() {
  static thread_local std::vector<sqlite3*> opened;
  int (*note)(sqlite3*, char**, const sqlite3_api_routines*) = [](sqlite3* database, char**,
                                                                  const sqlite3_api_routines*) {
    opened.push_back(database);
    return SQLITE_OK;
  };
  const auto entry_point = reinterpret_cast<void (*)()>(note);
  const ErrorTrap quiet;
  const std::vector<std::string> drivers{"SQLite"};
  sqlite3_auto_extension(entry_point);
  const OwnedDataset probe(
      GDALOpenEx(":memory:", GDAL_OF_VECTOR | GDAL_OF_UPDATE, c_list(drivers).data(), nullptr, nullptr));
  sqlite3_cancel_auto_extension(entry_point);
  return probe && std::find(opened.begin(), opened.end(), connection_of(probe.get())) != opened.end();
}

sqlite3* usable_connection(GDALDatasetH dataset) {
  static const bool usable = gdal_uses_our_sqlite();
  return usable ? connection_of(dataset) : nullptr;
}

}  // namespace

SqliteControl::SqliteControl(GDALDatasetH dataset, Meter& meter)
    : dataset_(dataset), database_(usable_connection(dataset)), meter_(meter) {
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
  const auto execute = [&](const char* sql) {
    OGRLayerH answer = GDALDatasetExecuteSQL(dataset_, sql, nullptr, nullptr);
    if (answer != nullptr) GDALDatasetReleaseResultSet(dataset_, answer);
  };
  execute("PRAGMA synchronous = OFF");
  if (file_is_new) execute("PRAGMA journal_mode = MEMORY");  // an existing file keeps its mode
}

void SqliteControl::allow_commits(bool allow) {
  int (*veto)(void*) = [](void*) { return 1; };
  if (database_ != nullptr) sqlite3_commit_hook(database_, allow ? nullptr : veto, nullptr);
}

// Not through GDAL, which finishes its layers before any statement.
void SqliteControl::stop_writing() {
  if (database_ != nullptr) sqlite3_exec(database_, "PRAGMA query_only = ON", nullptr, nullptr, nullptr);
}

}  // namespace spread::gis
