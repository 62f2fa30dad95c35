#include "support/files.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <random>
#include <system_error>

#include "map/text/text.hpp"

namespace spread::gis {

namespace fs = std::filesystem;

bool exists(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

bool is_folder(const std::string& path) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 && VSI_ISDIR(status.st_mode);
}

bool is_virtual(const std::string& path) { return path.starts_with("/vsi"); }

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code error;
  if (a == b || fs::equivalent(a, b, error)) return true;
  const fs::path full = fs::weakly_canonical(fs::absolute(a, error), error);
  return !full.empty() && full == fs::weakly_canonical(fs::absolute(b, error), error);
}

bool is_among(const std::string& file, const std::vector<std::string>& files) {
  return std::any_of(files.begin(), files.end(), [&](auto& other) { return same_file(file, other); });
}

std::uint64_t size_of(const std::string& path) {
  VSIStatBufL status;
  return VSIStatL(path.c_str(), &status) == 0 ? status.st_size : 0;
}

std::vector<std::string> names_in(const std::string& folder) {
  std::vector<std::string> names = strings_of(CPLStringList(VSIReadDir(folder.c_str())).List());
  std::erase_if(names, [](const std::string& name) { return name == "." || name == ".."; });
  std::sort(names.begin(), names.end());
  return names;
}

std::string name_of_file(const std::string& path) { return fs::path(path).filename(); }

std::string stem_of(const std::string& path) { return fs::path(path).stem(); }

std::string extension_of(const std::string& path) {
  const std::string extension = fs::path(path).extension();
  return extension.empty() ? "" : lower_case(extension.substr(1));
}

bool has_extension(const std::string& path, std::initializer_list<const char*> extensions) {
  return has_word(extensions, extension_of(path));
}

std::string sibling(const std::string& path, const std::string& extension) {
  const std::string capitals = fs::path(path).replace_extension(CPLString(extension).toupper().c_str());
  const std::string small = fs::path(path).replace_extension(extension);
  return !exists(small) && exists(capitals) ? capitals : small;
}

void fail_on_file(const std::string& action, const std::string& path) {
  const std::string reason = errno != 0 ? ": " + std::generic_category().message(errno) : "";
  throw std::runtime_error("cannot " + action + " '" + path + "'" + reason);
}

File::File(std::string path, const char* mode) : path_(std::move(path)) {
  errno = 0;
  file_.reset(VSIFOpenL(path_.c_str(), mode));
  if (!file_) fail_on_file("open", path_);
}

std::size_t File::read(char* buffer, std::size_t size) {
  errno = 0;
  const std::size_t count = VSIFReadL(buffer, 1, size, file_.get());
  if (count < size && errno != 0 && VSIFEofL(file_.get()) == 0) fail_on_file("read", path_);
  return count;
}

void File::rewind() {
  if (VSIFSeekL(file_.get(), 0, SEEK_SET) != 0) fail_on_file("rewind", path_);
}

void File::write(std::string_view bytes) {
  if (VSIFWriteL(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail_on_file("write", path_);
}

void File::close() {
  if (VSIFCloseL(file_.release()) != 0) fail_on_file("write", path_);
}

void write_file(const std::string& path, std::string_view bytes) {
  File file(path, "wb");
  file.write(bytes);
  file.close();
}

void print_bytes(std::string_view bytes) {
  errno = 0;
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0)
    fail_on_file("write to", "standard output");
}

void copy_file_or_folder(const std::string& from, const std::string& to, Meter& meter) {
  if (is_folder(from)) {
    if (VSIMkdir(to.c_str(), 0777) != 0) fail_on_file("create", to);
    for (const std::string& name : names_in(from)) {
      copy_file_or_folder(fs::path(from) / name, fs::path(to) / name, meter);
    }
    return;
  }
  File original(from, "rb");
  File copy(to, "wb");
  std::vector<char> block(1 << 20);
  while (const std::size_t count = original.read(block.data(), block.size())) {
    copy.write({block.data(), count});
    meter.check();
  }
  copy.close();
}

TemporaryFolder::TemporaryFolder(const std::string& prefix) {
  std::random_device random;
  path_ = prefix + CPLSPrintf("%08x%08x", random(), random());
  if (VSIMkdir(path_.c_str(), 0700) != 0) fail_on_file("write in", fs::path(prefix).parent_path());
}

TemporaryFolder::~TemporaryFolder() {
  if (!path_.empty()) VSIRmdirRecursive(path_.c_str());
}

}  // namespace spread::gis
