// Text tables. The first byte's bits stand for options; the rest is the file, and also one cell.
#include "clean_copy.hpp"
#include "io/tables/text_table.hpp"

using namespace spread::gis;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const std::string text(data + 1, data + size);
  const Cell cell = parse_cell(text);
  if (cell.form != Form::unreadable && std::isfinite(cell.value)) {
    promise(parse_cell(exact_text(cell.value)).value == cell.value, "a number reads back");
  }
  if (const auto angle = parse_angle(text)) promise(std::isfinite(angle->degrees), "an angle is finite");

  Hints hints;
  hints.bad_is_blank = (data[0] & 1) != 0;
  hints.detect_types = (data[0] & 2) != 0;
  if ((data[0] & 4) != 0) hints.latitude_first = true;
  copy_or_refuse([&](const std::string& folder) {
    write_file(folder + "/in.csv", text);
    TextTable table(folder + "/in.csv", {}, hints, {});
    check_copy(table, folder, hints);
  });
  return 0;
}
