// A Darwin Core archive's meta.xml, then a line "====", then its table, occurrence.txt.
#include "io/tables/darwin_core.hpp"

#include "clean_copy.hpp"

using namespace spread::gis;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::string_view divider = "\n====\n";
  const std::string text(data, data + size);
  const std::size_t end = text.find(divider);
  if (end == std::string::npos) return 0;
  copy_or_refuse([&](const std::string& folder) {
    const std::string path = folder + "/occurrence.txt";
    write_file(folder + "/meta.xml", text.substr(0, end));
    write_file(path, text.substr(end + divider.size()));
    darwin_core_tables_in(folder + "/");
    TextTable table(path, darwin_core_description(path), {}, {});
    check_copy(table, folder, {});
  });
  return 0;
}
