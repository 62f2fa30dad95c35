#include "write/target.hpp"

#include <cpl_conv.h>
#include <gdal_utils.h>
#include <sqlite3.h>

#include <cerrno>

#include "support/text.hpp"

namespace spread::gis {
namespace {

// Some drivers ignore failed writes, and -skipfailures would too, but errno remembers them.
void check_for_full_disk(const std::string& name) {
  if (errno == ENOSPC || errno == EFBIG || errno == EDQUOT || errno == EIO) fail_on_file("write", name);
}

bool is_sqlite_file(const std::string& path) {
  if (is_folder(path)) return false;
  std::string head(15, 0);
  File(path, "rb").read(head.data(), head.size());
  return head == "SQLite format 3";
}

std::string file_of_layer(const std::string& folder, const std::string& layer, const Format& format) {
  const char* extensions = GDALGetMetadataItem(format.driver, GDAL_DMD_EXTENSIONS, nullptr);
  const std::string all = extensions != nullptr ? extensions : "";
  return folder + "/" + layer + "." + all.substr(0, all.find(' '));
}

}  // namespace

Target::Target(std::string name, Format format, GDALDatasetH borrowed, const Settings& settings,
               const std::vector<std::string>& layers, Meter meter)
    : name_(std::move(name)),
      format_(std::move(format)),
      settings_(settings),
      meter_(meter),
      dataset_(borrowed) {
  if (borrowed == nullptr && driver_of_connection(name_) != nullptr) {
    open_for_update(name_);
  } else if (borrowed == nullptr) {
    start_files(layers);
  }
  for (const std::string& layer : layers) {
    if (settings.overwrite || settings.append || existing_layer(layer) == nullptr) continue;
    throw std::runtime_error(
        "'" + name_ + "' already has a layer " + in_quotes(layer) +
        ": pass -nln for another name, -overwrite to replace it or -append to add to it");
  }
}

void Target::start_files(const std::vector<std::string>& layers) {
  const bool adding = settings_.append || (settings_.update && !settings_.overwrite);
  if (!can_be_staged(name_)) {
    const bool found = is_virtual(name_) && !name_.starts_with("/vsistdout") && exists(name_);
    if (found && !adding && !settings_.overwrite) fail_on_existing(name_, true);
    if (found && (adding || format_.is_container)) open_for_update(name_);
    return;
  }
  if (format_.file_per_layer && is_folder(name_)) {
    stage_.emplace(name_, true);
    for (const std::string& layer : layers) {
      const std::string file = file_of_layer(name_, layer, format_);
      if (!exists(file) || settings_.overwrite) continue;
      if (!settings_.append) fail_on_existing(file);
      stage_->copy_in(file, meter_);
    }
    if (!names_in(stage_->path()).empty()) open_for_update(stage_->path());
    return;
  }

  if (is_folder(name_) && !format_.is_folder) throw std::runtime_error("'" + name_ + "' is a folder");
  const bool found = is_folder(name_) || size_of(name_) > 0;
  if (found && !adding && !settings_.overwrite) fail_on_existing(name_, true);
  const bool keeps =
      found && (adding || (format_.is_container && (!format_.is_sqlite || is_sqlite_file(name_))));
  // Whoever has its journal open would not see a new file.
  if (keeps && format_.is_sqlite && with_companions(name_).size() > 1) return open_for_update(name_);
  stage_.emplace(name_);
  if (!keeps) return;
  stage_->copy_in(name_, meter_);
  open_for_update(stage_->path());
}

void Target::open_for_update(const std::string& path) {
  const ErrorTrap trap;
  const std::vector<std::string> drivers{format_.name};
  owned_.reset(
      GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, c_list(drivers).data(), nullptr, nullptr));
  if (!owned_) trap.fail("cannot open '" + name_ + "' as " + format_.name + " to add to it");
  dataset_ = owned_.get();
}

void Target::create(const std::string& path) {
  owned_.reset(GDALCreate(format_.driver, path.c_str(), 0, 0, 0, GDT_Unknown,
                          c_list(settings_.dataset_options).data()));
  dataset_ = owned_.get();
  if (dataset_ != nullptr && stage_ && format_.is_sqlite) execute("PRAGMA journal_mode = MEMORY");
}

Target::~Target() {
  const ErrorTrap quiet;
  reopened_.reset();
  if (dataset_ == nullptr) return;
  watch_sqlite(false);
  // Closing would build the index of the unfinished layer, after the rollback.
  if (owned_ && format_.is_sqlite && (stage_ || in_transaction_)) execute("PRAGMA query_only = ON");
  if (in_transaction_) GDALDatasetRollbackTransaction(dataset_);
  owned_.reset();
}

OGRLayerH Target::existing_layer(const std::string& layer) const {
  if (dataset_ == nullptr) return nullptr;
  const ErrorTrap quiet;
  return GDALDatasetGetLayerByName(dataset_, layer.c_str());
}

void Target::write(GDALDatasetH from, std::vector<std::string> arguments, Meter meter,
                   std::vector<std::string>& warnings) {
  // The threaded index build cannot be cancelled, and needs a second database beside the transaction.
  const ScopedDefault unthreaded("OGR_GPKG_ALLOW_THREADED_RTREE", "NO");
  ErrorTrap trap;
  meter_ = meter;
  errno = 0;
  if (dataset_ == nullptr) create(stage_ ? stage_->path() : name_);
  if (dataset_ == nullptr) trap.fail("cannot create '" + name_ + "'");
  if (stage_ && format_.is_sqlite) execute("PRAGMA synchronous = OFF");  // the stage saves it at the end
  if (!stage_ && !in_transaction_ && GDALDatasetTestCapability(dataset_, ODsCTransactions) != 0) {
    in_transaction_ = GDALDatasetStartTransaction(dataset_, FALSE) == OGRERR_NONE;
    if (!in_transaction_) trap.fail("cannot start a transaction in '" + name_ + "'");
  }
  watch_sqlite(true);

  // To skip a feature, ogr2ogr makes each its own transaction.
  const bool skipping = settings_.skip_failures && !in_transaction_;
  if (skipping) arguments.emplace_back("-skipfailures");
  if (!skipping) arguments.insert(arguments.end(), {"-gt", in_transaction_ ? "0" : "unlimited"});
  if (settings_.append) arguments.emplace_back("-append");
  if (settings_.overwrite) arguments.emplace_back("-overwrite");
  for (const std::string& option : format_.layer_options) arguments.insert(arguments.end(), {"-lco", option});
  const Owned<GDALVectorTranslateOptions*, GDALVectorTranslateOptionsFree> options(
      GDALVectorTranslateOptionsNew(const_cast<char**>(c_list(arguments).data()), nullptr));
  const bool done =
      options && GDALVectorTranslate(nullptr, dataset_, 1, &from, options.get(), nullptr) != nullptr;
  if (done && skipping && trap.failed() && !interruption_) {
    check_for_full_disk(name_);
    warnings.push_back("not everything could be written, and -skipfailures passed over " +
                       counted(trap.failures(), "error") + ". The first: " + trap.first_failure());
  } else {
    check(trap);
    if (!done) trap.fail("cannot write '" + name_ + "'");
  }
  trap.move_warnings_to(warnings);
}

void Target::watch(double fraction) {
  check_for_full_disk(name_);
  meter_.report(fraction);
  errno = 0;  // whatever the caller's own code has left there
}

OGRLayerH Target::read_back(const std::string& layer, bool is_first) {
  if (!stage_ || format_.is_container) return existing_layer(layer);
  const ErrorTrap trap;
  close();
  check(trap);
  const ErrorTrap quiet;
  std::string path = stage_->path();
  if (format_.file_per_layer && (is_folder(path) || !is_first)) {
    path = file_of_layer(is_folder(path) ? path : CPLGetPath(path.c_str()), layer, format_);
  }
  reopened_.reset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  if (!reopened_) return nullptr;
  return GDALDatasetGetLayerCount(reopened_.get()) == 1
             ? GDALDatasetGetLayer(reopened_.get(), 0)
             : GDALDatasetGetLayerByName(reopened_.get(), layer.c_str());
}

void Target::close() {
  errno = 0;
  if (dataset_ == nullptr) return;
  if (format_.is_sqlite || !owned_) GDALFlushCache(dataset_);  // builds the spatial index
  if (in_transaction_ || interruption_ || !owned_) return;
  watch_sqlite(false);
  owned_.reset();
  dataset_ = nullptr;
}

void Target::finish(std::vector<std::string>& warnings) {
  ErrorTrap trap;
  reopened_.reset();
  close();
  check(trap);
  trap.move_warnings_to(warnings);
  if (stage_) stage_->finish();
}

void Target::publish() {
  if (stage_) stage_->publish();
  if (!in_transaction_) return;
  const ErrorTrap trap;
  watch_sqlite(false);
  if (GDALDatasetCommitTransaction(dataset_) != OGRERR_NONE) trap.fail("cannot write '" + name_ + "'");
  in_transaction_ = false;
}

void Target::check(const ErrorTrap& trap) {
  if (interruption_) std::rethrow_exception(interruption_);
  check_for_full_disk(name_);
  trap.check("cannot write '" + name_ + "'");
}

void Target::execute(const char* sql) {
  if (OGRLayerH result = GDALDatasetExecuteSQL(dataset_, sql, nullptr, nullptr)) {
    GDALDatasetReleaseResultSet(dataset_, result);
  }
}

// Building a spatial index can take minutes, in which GDAL reports no progress.
void Target::watch_sqlite(bool watching) {
  if (!owned_ || !format_.is_sqlite || watching == watching_sqlite_) return;
  auto* database = static_cast<sqlite3*>(GDALGetInternalHandle(dataset_, "SQLITE_HANDLE"));
  if (database == nullptr) return;
  const auto should_stop = [](void* self) {
    auto& target = *static_cast<Target*>(self);
    try {
      if (!target.interruption_) target.meter_.check();
    } catch (...) {
      target.interruption_ = std::current_exception();
    }
    return target.interruption_ ? 1 : 0;
  };
  sqlite3_progress_handler(database, watching ? 10000 : 0, should_stop, this);
  watching_sqlite_ = watching;
}

}  // namespace spread::gis
