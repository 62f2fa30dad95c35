// Text tables: each is refused with a message, or becomes a clean copy that GDAL reads as whole rows.
// The first byte says whether bad coordinates are taken as blank; the rest is the file.
#include <cpl_csv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <cmath>
#include <string>

#include "fuzz.hpp"
#include "io/tables/text_table.hpp"
#include "map/text/numbers.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/handles.hpp"

using namespace spread::gis;

namespace {

constexpr const char *dirty = "/vsimem/dirty.csv", *clean = "/vsimem/clean.csv";

void check_copy(const TableHeader& header) {
  vsi_l_offset length = 0;
  const auto* bytes = reinterpret_cast<const char*>(VSIGetMemFileBuffer(clean, &length, FALSE));
  promise(CPLIsUTF8(bytes, static_cast<int>(length)) != 0, "the copy is in UTF-8");

  const Owned<VSILFILE*, VSIFCloseL> file(VSIFOpenL(clean, "rb"));
  const auto next_row = [&] { return CPLStringList(CSVReadParseLine2L(file.get(), ',')); };
  const int columns = next_row().size();
  for (CPLStringList row = next_row(); row.List() != nullptr; row = next_row()) {
    if (columns > 1) promise(row.size() == columns, "every row is as wide as the header");
    if (!header.x || !header.y) continue;
    for (const int column : {int(*header.x), int(*header.y)}) {
      promise(column < columns, "the coordinates' columns are in the copy");
      promise(*row[column] == '\0' || std::isfinite(to_number(row[column]).value_or(HUGE_VAL)),
              "a coordinate is blank or a plain number");
    }
  }
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  std::string text(data + 1, data + size);
  const Cell cell = parse_cell(text);
  if (cell.form != Form::unreadable && std::isfinite(cell.value)) {
    promise(parse_cell(exact_text(cell.value)).value == cell.value, "a number reads back");
  }

  const ErrorTrap quiet;
  VSIFCloseL(VSIFileFromMemBuffer(dirty, reinterpret_cast<GByte*>(text.data()), text.size(), FALSE));
  TableHints hints;
  hints.bad_is_blank = (data[0] & 1) != 0;
  try {
    check_copy(clean_table(dirty, clean, hints, {}).header);
  } catch (const std::runtime_error& error) {
    promise(*error.what() != '\0', "a refusal has a message");
  } catch (const std::invalid_argument& error) {
    promise(*error.what() != '\0', "a refusal has a message");
  }
  VSIUnlink(dirty);
  VSIUnlink(clean);
  return 0;
}
