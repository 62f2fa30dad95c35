// An output is made in a hidden folder beside its place, and gets its name only when it is whole.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace spread::gis {

// False for streams, devices and archives, which can only be written directly.
bool can_be_staged(const std::string& path);

// The file and those that belong to it, such as a shapefile's .dbf, as far as they exist.
std::vector<std::string> with_companions(const std::string& path);

// Where a Stage can make a file that is only to be printed.
std::string place_for_printing(const std::string& extension);

[[noreturn]] void fail_on_existing(const std::string& path, bool has_layers = false);

class Stage {
 public:
  // With `into_folder`, the destination is an existing folder, and the output is files in it.
  explicit Stage(const std::string& destination, bool into_folder = false);

  // Where to write.
  const std::string& path() const { return path_; }
  // Starts from a copy of an existing file, to add to it.
  void copy_in(const std::string& file, Meter& meter);
  // Puts the files on the disk. Throws if it is full.
  void finish() const;
  // The files that publish() would replace or remove, beyond those that were copied in. Throws if one of
  // those has changed since.
  std::vector<std::string> displaced() const;
  std::vector<std::string> final_names() const;
  void publish();
  // Instead of publish(): sends the main file to standard output.
  void print();

 private:
  struct Version {
    std::uint64_t size;
    std::filesystem::file_time_type time;
    bool in_use;
    friend bool operator==(const Version&, const Version&) = default;
  };
  struct Lock {
    int descriptor = -1;
    ~Lock();
  };
  static Version version_of(const std::string& file);
  std::vector<std::string> existing_files() const;

  std::filesystem::path folder_;  // where the files go
  std::string main_name_;
  Lock lock_;
  std::optional<TemporaryFolder> hidden_;
  std::filesystem::path new_files_;
  std::string path_;
  std::map<std::string, Version> copied_;
};

}  // namespace spread::gis
