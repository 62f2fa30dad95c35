// JSON records.
#include "clean_copy.hpp"
#include "io/tables/json_records.hpp"

using namespace spread::gis;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  copy_or_refuse([&](const std::string& folder) {
    write_file(folder + "/in.json", as_utf8(std::string(data, data + size)));
    if (auto table = read_records(folder + "/in.json", {})) check_copy(*table, folder, {});
  });
  return 0;
}
