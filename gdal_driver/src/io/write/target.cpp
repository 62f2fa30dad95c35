#include "io/write/target.hpp"

#include <cpl_conv.h>
#include <gdal_utils.h>

#include <cerrno>

#include "io/write/tiles.hpp"
#include "map/text/text.hpp"
#include "support/streamed.hpp"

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

}  // namespace

Target::Target(const Destination& destination, GDALDatasetH borrowed, WriteMode mode, Meter meter)
    : destination_(destination),
      name_(destination.name),
      format_(destination.format),
      layers_(destination.layers),
      mode_(mode),
      meter_(meter),
      dataset_(borrowed) {
  if (borrowed == nullptr && is_printed()) {
    stage_.emplace(place_for_printing(format_.extension()));
  } else if (borrowed == nullptr && driver_of_connection(name_) != nullptr) {
    open_for_update(name_);
  } else if (borrowed == nullptr && format_.file_per_layer && can_be_staged(name_) && is_folder(name_)) {
    start_in_folder();
  } else if (borrowed == nullptr) {
    start_file();
  }
  abortable_.emplace(dataset_);
}

std::string Target::stored_name(const std::string& layer) const {
  const std::string name = format_.qualified(layer);
  return !format_.launders || existing_layer(name) != nullptr ? name : format_.laundered(name);
}

void Target::refuse_existing_layers() const {
  for (const std::string& layer : layers_) {
    if (mode_.overwrite || mode_.append || existing_layer(layer) == nullptr) continue;
    throw std::runtime_error(
        "'" + name_ + "' already has a layer " + in_quotes(layer) +
        ": pass -nln for another name, -overwrite to replace it or -append to add to it");
  }
}

void Target::start_in_folder() {
  stage_.emplace(name_, true);
  for (const std::string& layer : layers_) {
    const std::string file = format_.file_of_layer(name_, layer);
    if (!exists(file) || mode_.overwrite) continue;
    if (!mode_.append) fail_on_existing(file);
    stage_->copy_in(file, meter_);
  }
  if (!names_in(stage_->path()).empty()) open_for_update(stage_->path());
}

void Target::start_file() {
  const bool staged = can_be_staged(name_);
  if (!staged && (!is_virtual(name_) || name_.starts_with("/vsistdout"))) return;
  if (staged && is_folder(name_) && !(format_.is_folder && (!format_.is_tiles || holds_only_tiles(name_))))
    throw std::runtime_error("'" + name_ + "' is a folder" +
                             (format_.is_folder ? " that holds more than tiles: name another" : ""));
  const bool found = is_folder(name_) ? !(format_.is_tiles && names_in(name_).empty()) : size_of(name_) > 0;
  if (found && destination_.as_folder) {
    throw std::runtime_error("'" + name_ + "' is a file with one layer, but the source has " +
                             joined(layers_) + ": name one after it, or write to a folder");
  }
  const bool adding = mode_.append || (mode_.update && !mode_.overwrite);
  if (found && !adding && !mode_.overwrite) fail_on_existing(name_, !format_.is_tiles);
  if (found && adding && format_.is_tiles)
    throw std::runtime_error("tiles cannot be added to: pass only -overwrite, to make '" + name_ + "' anew");
  for (const std::string& companion : with_companions(name_)) {
    if (staged && !found && !mode_.overwrite && size_of(companion) > 0) fail_on_existing(companion);
  }
  // Whoever has its journal open would not see a new file.
  const bool in_use = format_.is_sqlite && with_companions(name_).size() > 1;
  const bool keeps =
      found && (adding || in_use || (format_.is_sqlite ? is_sqlite_file(name_) : format_.is_container));
  if (staged && !(keeps && in_use)) stage_.emplace(name_);
  if (keeps && stage_) stage_->copy_in(name_, meter_);
  if (keeps) open_for_update(stage_ ? stage_->path() : name_);
}

void Target::open_for_update(const std::string& path) {
  const ErrorTrap trap;
  const std::vector<std::string> drivers{format_.name};
  owned_.reset(
      GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, c_list(drivers).data(), nullptr, nullptr));
  if (!owned_) trap.fail("cannot open '" + name_ + "' as " + format_.name + " to add to it");
  dataset_ = owned_.get();
}

Target::~Target() {
  const ErrorTrap quiet;
  abortable_.reset();  // nothing may stop the undoing
  reopened_.reset();
  if (sqlite_) sqlite_->stop_writing();
  sqlite_.reset();
  if (in_transaction_) GDALDatasetRollbackTransaction(dataset_);
  owned_.reset();
}

OGRLayerH Target::existing_layer(const std::string& layer) const {
  if (dataset_ == nullptr) return nullptr;
  const ErrorTrap quiet;
  return GDALDatasetGetLayerByName(dataset_, layer.c_str());
}

void Target::start_writing(GDALDatasetH from, const ErrorTrap& trap) {
  started_ = true;
  const bool is_new = dataset_ == nullptr;
  if (is_new) {
    std::string path = stage_ ? stage_->path() : name_;
    if (stage_ && is_folder(path)) VSIRmdir(path.c_str());  // some drivers must make it themselves
    // Under another extension, the CSV driver would make a folder.
    if (stage_ && format_.name == "CSV" && has_extension(path, {"tsv", "txt", "psv"}))
      path = alias_ = path + ".csv";
    // Or the layers would go beside it, under names that the user never gave.
    if (stage_ && destination_.as_folder) path = alias_ = std::string(CPLGetPath(path.c_str())) + "/layers";
    owned_.reset(GDALCreate(format_.driver, path.c_str(), 0, 0, 0, GDT_Unknown,
                            c_list(format_.dataset_options).data()));
    if (!owned_) trap.fail("cannot create '" + name_ + "'");
    dataset_ = owned_.get();
    copy_metadata(from, dataset_);
  }
  if (owned_ && format_.is_sqlite) sqlite_.emplace(dataset_, meter_);
  if (sqlite_ && stage_) sqlite_->skip_safeguards(is_new);
  if (stage_ || GDALDatasetTestCapability(dataset_, ODsCTransactions) == 0) return;
  in_transaction_ = GDALDatasetStartTransaction(dataset_, FALSE) == OGRERR_NONE;
  if (!in_transaction_) trap.fail("cannot start a transaction in '" + name_ + "'");
  if (sqlite_) sqlite_->allow_commits(false);
}

// A new GeoPackage layer takes any feature, unless its ids come from the source and repeat.
bool Target::may_refuse_features(GDALDatasetH from) const {
  if (format_.name != "GPKG" || mode_.append) return true;
  const std::string id_column = option_value(format_.layer_options, "FID");
  const std::vector<OGRLayerH> layers = layers_of(from);
  return std::any_of(layers.begin(), layers.end(), [&](OGRLayerH layer) {
    return has_word(field_names(layer), id_column.empty() ? "fid" : id_column);
  });
}

std::vector<std::string> Target::writing_arguments(GDALDatasetH from, bool keeps_ids) const {
  std::vector<std::string> arguments{"-gt", "unlimited"};
  // To skip a feature, ogr2ogr gives each a slow transaction of its own.
  if (mode_.skip_failures && (keeps_ids || may_refuse_features(from))) arguments = {"-skipfailures"};
  // Only with both of these does it neither start nor commit one.
  if (in_transaction_) arguments = {"-gt", "0", "-lyr_transaction"};
  if (mode_.append) arguments.emplace_back("-append");
  if (mode_.overwrite) arguments.emplace_back("-overwrite");
  std::vector<std::string> options = format_.layer_options;
  const auto is_new = [&](const std::string& layer) { return existing_layer(layer) == nullptr; };
  if (!mode_.append || std::any_of(layers_.begin(), layers_.end(), is_new)) {
    for (const std::string& option : format_.default_options) {
      const std::size_t equals = option.find('=');
      add_default(options, option.substr(0, equals).c_str(), option.substr(equals + 1));
    }
  }
  for (const std::string& option : options) arguments.insert(arguments.end(), {"-lco", option});
  return arguments;
}

void Target::copy(GDALDatasetH from, std::vector<std::string> arguments, std::vector<std::string>& warnings) {
  // The threaded index build cannot be cancelled, and needs a second database beside the transaction.
  const ScopedDefault unthreaded("OGR_GPKG_ALLOW_THREADED_RTREE", "NO");
  for (OGRLayerH layer : layers_of(from)) {
    if (OGR_L_GetSpatialRef(layer) == nullptr) continue;
    for (std::string& message : failures_to_give_wkt1(OGR_L_GetSpatialRef(layer)))
      about_wkt1_.push_back(std::move(message));
  }
  ErrorTrap trap(about_wkt1_);
  errno = 0;
  if (!started_) start_writing(from, trap);
  for (std::string& argument : writing_arguments(from, has_word(arguments, "-preserve_fid")))
    arguments.push_back(std::move(argument));
  const Owned<GDALVectorTranslateOptions*, GDALVectorTranslateOptionsFree> options(
      GDALVectorTranslateOptionsNew(const_cast<char**>(c_list(arguments).data()), nullptr));
  const bool done =
      options && GDALVectorTranslate(nullptr, dataset_, 1, &from, options.get(), nullptr) != nullptr;
  if (done && mode_.skip_failures && !in_transaction_ && trap.failed()) {
    if (sqlite_) sqlite_->check();
    check_for_full_disk(name_);
    warnings.push_back("not everything could be written, and -skipfailures passed over " +
                       counted(trap.failures(), "error") + ". The first: " + trap.first_failure());
  } else {
    check(trap, done && !in_transaction_ ? " in full, which -skipfailures would accept" : "");
    if (!done) trap.fail("cannot write '" + name_ + "'");
  }
  trap.move_warnings_to(warnings);
}

void Target::write(StreamedDataset& from, const std::vector<std::string>& arguments, std::size_t features,
                   Meter meter, std::vector<std::string>& warnings) {
  meter_ = meter;
  double count = 0;
  from.start_copy([&] {
    from.rethrow_failure();  // ogr2ogr may have gone on to the next layer
    check_for_full_disk(name_);
    meter_.report(++count / static_cast<double>(features + 1));
  });
  try {
    copy(GDALDataset::ToHandle(&from), arguments, warnings);
  } catch (...) {
    from.rethrow_failure();
    throw;
  }
  from.rethrow_failure();
}

// Drivers have more rules for names than Format knows. A new layer comes last.
OGRLayerH Target::written_layer(const std::string& layer) const {
  if (OGRLayerH found = existing_layer(layer)) return found;
  for (int i = GDALDatasetGetLayerCount(dataset_) - 1; i >= 0; --i) {
    OGRLayerH candidate = GDALDatasetGetLayer(dataset_, i);
    if (candidate != nullptr && bare_word(OGR_L_GetName(candidate)) == bare_word(layer)) return candidate;
  }
  return nullptr;
}

OGRLayerH Target::read_back(const std::string& layer) {
  if (!stage_ || format_.is_container) return written_layer(layer);
  const ErrorTrap trap(about_wkt1_);
  close();
  check(trap);
  const ErrorTrap quiet;
  std::string path = stage_->path();
  if (format_.file_per_layer && (is_folder(path) || layer != layers_[0])) {
    path = format_.file_of_layer(is_folder(path) ? path : CPLGetPath(path.c_str()), layer);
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
  // This builds a spatial index, and sends a server the last rows.
  if (format_.is_sqlite || in_transaction_ || !owned_) GDALFlushCache(dataset_);
  if (sqlite_) sqlite_->check();
  if (in_transaction_ || !owned_) return;
  sqlite_.reset();
  abortable_.reset();
  owned_.reset();
  dataset_ = nullptr;
  if (!alias_.empty() && VSIRename(alias_.c_str(), stage_->path().c_str()) != 0) fail_on_file("write", name_);
}

void Target::finish(std::vector<std::string>& warnings) {
  ErrorTrap trap(about_wkt1_);
  reopened_.reset();
  close();
  check(trap);
  trap.move_warnings_to(warnings);
  if (stage_) stage_->finish();
}

void Target::publish() {
  if (stage_) is_printed() ? stage_->print() : stage_->publish();
  if (!in_transaction_) return;
  const ErrorTrap trap(about_wkt1_);
  meter_ = {};  // too late to cancel
  if (sqlite_) sqlite_->allow_commits(true);
  if (GDALDatasetCommitTransaction(dataset_) != OGRERR_NONE) trap.fail("cannot write '" + name_ + "'");
  in_transaction_ = false;
  sqlite_.reset();
}

void Target::check(const ErrorTrap& trap, const char* how) {
  if (sqlite_) sqlite_->check();
  check_for_full_disk(name_);
  trap.check("cannot write '" + name_ + "'" + how);
}

}  // namespace spread::gis
