// Files and folders, on disk or in GDAL's virtual file systems.
#pragma once

#include <cpl_vsi.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/handles.hpp"
#include "support/meter.hpp"

namespace spread::gis {

bool exists(const std::string& path);
bool is_folder(const std::string& path);
bool is_virtual(const std::string& path);
bool is_stream(const std::string& path);                     // a pipe or a device
bool same_file(const std::string& a, const std::string& b);  // whether or not it exists yet
bool is_among(const std::string& file, const std::vector<std::string>& files);
std::uint64_t size_of(const std::string& path);  // 0 if there is no such file
std::vector<std::string> names_in(const std::string& folder);

std::string name_of_file(const std::string& path);
std::string stem_of(const std::string& path);
std::string extension_of(const std::string& path);  // in lower case, without the dot
bool has_extension(const std::string& path, std::initializer_list<const char*> extensions);
// The file with the other extension, in whichever letter case it exists.
std::string sibling(const std::string& path, const std::string& extension);

// Throws std::runtime_error with the system's reason.
[[noreturn]] void fail_on_file(const std::string& action, const std::string& path);

// Every failure throws.
class File {
 public:
  File(std::string path, const char* mode);

  std::size_t read(char* buffer, std::size_t size);
  void rewind();
  void write(std::string_view bytes);
  void close();  // a written file must be closed, to learn whether the last bytes fitted

 private:
  std::string path_;
  Owned<VSILFILE*, VSIFCloseL> file_;
};

void write_file(const std::string& path, std::string_view bytes);
void print_bytes(std::string_view bytes);  // to standard output
void copy_file_or_folder(const std::string& from, const std::string& to, Meter& meter);

// A new folder whose name starts with the prefix. It goes, with all in it, when this does.
class TemporaryFolder {
 public:
  explicit TemporaryFolder(const std::string& prefix);
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::string& path() const { return path_; }
  void keep() { path_.clear(); }

 private:
  std::string path_;
};

}  // namespace spread::gis
