#include "io/write/stage.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace spread::gis {
namespace {

namespace fs = std::filesystem;

constexpr const char* hidden_prefix = ".ogrspread-";

// The lock ends with the process, however it ends.
int lock_folder(const fs::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor < 0 || flock(descriptor, LOCK_EX | LOCK_NB) == 0) return descriptor;
  close(descriptor);
  return -1;
}

// What killed runs have left. "new" is made only under the lock, and "old" may hold a previous output.
void remove_abandoned(const fs::path& folder) {
  for (const std::string& name : names_in(folder)) {
    const fs::path path = folder / name;
    if (!name.starts_with(hidden_prefix) || !exists(path / "new") || exists(path / "old")) continue;
    const int lock = lock_folder(path);
    if (lock < 0) continue;
    std::error_code ignored;
    fs::remove_all(path, ignored);
    close(lock);
  }
}

// Some drivers ignore failed writes. A file that could not be finished cannot grow either.
bool has_room_and_is_saved(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const off_t size = lseek(descriptor, 0, SEEK_END);
  const bool good =
      pwrite(descriptor, "", 1, size) == 1 && ftruncate(descriptor, size) == 0 && fsync(descriptor) == 0;
  const int reason = errno;
  close(descriptor);
  errno = reason;
  return good;
}

fs::path without_links(const std::string& destination) {
  fs::path path =
      is_virtual(destination) ? fs::path(destination) : fs::weakly_canonical(fs::absolute(destination));
  return path.has_filename() ? path : path.parent_path();
}

void rename_or_throw(const std::string& from, const std::string& to, const std::string& shown) {
  if (VSIRename(from.c_str(), to.c_str()) != 0) fail_on_file("replace", shown);
}

}  // namespace

bool can_be_staged(const std::string& path) {
  if (is_virtual(path)) return path.starts_with("/vsimem/");
  return !is_stream(path) && path != "/dev/stdout" && path != "/dev/stderr" && !path.starts_with("/dev/fd/");
}

std::vector<std::string> with_companions(const std::string& path) {
  const std::map<std::string, std::vector<const char*>> extensions{
      {"shp", {"shx", "dbf", "prj", "cpg", "qpj", "qix", "sbn", "sbx"}},
      {"csv", {"csvt"}},
      {"gml", {"xsd", "gfs"}},
      {"tab", {"dat", "map", "id", "ind"}},
      {"mif", {"mid"}}};
  std::vector<std::string> files{path};
  if (const auto found = extensions.find(extension_of(path)); found != extensions.end()) {
    for (const char* extension : found->second) files.push_back(sibling(path, extension));
  }
  // SQLite would apply these to whichever database has the name.
  for (const char* suffix : {"-wal", "-shm", "-journal"}) files.push_back(path + suffix);
  std::erase_if(files, [](const std::string& file) { return !exists(file); });
  return files;
}

std::string place_for_printing(const std::string& extension) {
  return fs::temp_directory_path() / ("ogrspread-output." + extension);
}

void fail_on_existing(const std::string& path, bool has_layers) {
  throw std::runtime_error("'" + path + "' already exists: pass -overwrite to replace it" +
                           (has_layers ? ", -update to add a layer or -append to add features" : ""));
}

Stage::Lock::~Lock() {
  if (descriptor >= 0) close(descriptor);
}

Stage::Stage(const std::string& destination, bool into_folder) {
  const fs::path place = without_links(destination);
  folder_ = into_folder ? place : place.parent_path();
  main_name_ = into_folder ? "" : place.filename();
  const bool on_disk = !is_virtual(destination);
  if (on_disk && exists(place) && access(place.c_str(), W_OK) != 0) fail_on_file("write", destination);
  if (on_disk) remove_abandoned(folder_);
  hidden_.emplace(folder_ / hidden_prefix);
  if (on_disk) lock_.descriptor = lock_folder(hidden_->path());
  new_files_ = fs::path(hidden_->path()) / "new";
  if (VSIMkdir(new_files_.c_str(), 0777) != 0) fail_on_file("write in", folder_);
  path_ = into_folder ? new_files_ : new_files_ / main_name_;
}

Stage::Version Stage::version_of(const std::string& file) {
  std::error_code ignored;
  return {size_of(file), fs::last_write_time(file, ignored),
          exists(file + "-wal") || exists(file + "-journal")};
}

void Stage::copy_in(const std::string& file, Meter& meter) {
  for (const std::string& part : with_companions(without_links(file))) {
    if (!copied_.emplace(part, version_of(part)).second) continue;
    copy_file_or_folder(part, new_files_ / name_of_file(part), meter);
  }
}

void Stage::finish() const {
  if (names_in(new_files_).empty()) throw std::runtime_error("this format writes no file");
  if (is_virtual(path_)) return;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(new_files_)) {
    if (entry.is_regular_file() && !has_room_and_is_saved(entry)) {
      fail_on_file("write", folder_ / entry.path().filename());
    }
  }
}

std::vector<std::string> Stage::final_names() const {
  std::vector<std::string> files = names_in(new_files_);
  for (std::string& file : files) file = folder_ / file;
  return files;
}

std::vector<std::string> Stage::existing_files() const {
  std::vector<std::string> files;
  for (const std::string& name : final_names()) {
    for (const std::string& file : with_companions(name)) {
      if (std::find(files.begin(), files.end(), file) == files.end()) files.push_back(file);
    }
  }
  return files;
}

std::vector<std::string> Stage::displaced() const {
  for (const auto& [file, version] : copied_) {
    if (version_of(file) == version) continue;
    throw std::runtime_error("another program changed '" + file +
                             "' during the run, so it is left as that made it");
  }
  std::vector<std::string> files = existing_files();
  for (const std::string& file : files) {
    if (is_folder(file) && !is_folder(new_files_ / name_of_file(file))) {
      throw std::runtime_error("'" + file + "' is a folder");
    }
  }
  std::erase_if(files, [&](const std::string& file) { return copied_.contains(file); });
  return files;
}

void Stage::print() {
  File file(path_, "rb");
  hidden_.reset();  // first, since a closed pipe ends the process
  std::vector<char> block(1 << 16);
  while (const std::size_t count = file.read(block.data(), block.size())) print_bytes({block.data(), count});
}

void Stage::publish() {
  std::vector<std::string> names = names_in(new_files_);
  std::vector<std::string> old = existing_files();
  std::error_code ignored;
  for (const std::string& file : old) {
    const fs::file_status status = fs::status(file, ignored);
    if (fs::exists(status)) fs::permissions(new_files_ / name_of_file(file), status.permissions(), ignored);
  }
  if (names.size() == 1 &&
      (old.empty() || (old == std::vector<std::string>{folder_ / names[0]} && !is_folder(old[0])))) {
    return rename_or_throw(new_files_ / names[0], folder_ / names[0], folder_ / names[0]);
  }

  // Several files cannot change at once. The one that opens them goes first and comes last, so that nobody
  // finds old and new together.
  const auto opens_others = [&](const std::string& file) {
    return name_of_file(file) == main_name_ || extension_of(file) == "shp";
  };
  std::stable_partition(old.begin(), old.end(), opens_others);
  std::stable_partition(names.rbegin(), names.rend(), opens_others);
  const fs::path old_files = fs::path(hidden_->path()) / "old";
  std::vector<std::array<std::string, 3>> moves;  // from, to, and the name that the user knows
  moves.reserve(old.size() + names.size());
  for (const std::string& file : old) moves.push_back({file, old_files / name_of_file(file), file});
  for (const std::string& name : names) moves.push_back({new_files_ / name, folder_ / name, folder_ / name});
  if (VSIMkdir(old_files.c_str(), 0777) != 0) fail_on_file("write in", folder_);
  std::size_t done = 0;
  try {
    for (; done < moves.size(); ++done) rename_or_throw(moves[done][0], moves[done][1], moves[done][2]);
  } catch (...) {
    while (done-- > 0) {
      if (VSIRename(moves[done][1].c_str(), moves[done][0].c_str()) != 0) hidden_->keep();
    }
    throw;
  }
}

}  // namespace spread::gis
