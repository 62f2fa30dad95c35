// What every parser of tables promises: a message, or a clean copy that GDAL reads as whole rows.
#pragma once

#include <cpl_csv.h>
#include <cpl_string.h>

#include <cmath>
#include <string>

#include "fuzz.hpp"
#include "io/tables/clean_copy.hpp"
#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace spread::gis {

inline void check_copy(Table& table, const std::string& folder, const Hints& hints) {
  const std::string path = folder + "/clean.csv";
  const CleanCopy copy = write_clean_copy(table, path, hints, {});
  vsi_l_offset length = 0;
  const auto* bytes = reinterpret_cast<const char*>(VSIGetMemFileBuffer(path.c_str(), &length, FALSE));
  promise(CPLIsUTF8(bytes, static_cast<int>(length)) != 0, "the copy is in UTF-8");

  const Owned<VSILFILE*, VSIFCloseL> file(VSIFOpenL(path.c_str(), "rb"));
  const auto next_row = [&] { return CPLStringList(CSVReadParseLine2L(file.get(), ',')); };
  const int columns = next_row().size();
  if (columns < 2) return;
  promise(columns == std::ssize(copy.types), "each column has a type");
  for (CPLStringList row = next_row(); row.List() != nullptr; row = next_row()) {
    promise(row.size() == columns, "every row is as wide as the header");
    for (int column = 0; column < columns; ++column) {
      if (!copy.types[column].starts_with("Coord") && copy.types[column] != "Real") continue;
      promise(*row[column] == '\0' || std::isfinite(to_number(row[column]).value_or(HUGE_VAL)),
              "a coordinate or a number is blank or plain");
    }
  }
}

// `read` gets a folder in memory.
template <class Read>
void copy_or_refuse(Read read) {
  const ErrorTrap quiet;
  const TemporaryFolder folder("/vsimem/fuzz-");
  const auto check_message = [](const std::exception& error) {
    promise(*error.what() != '\0' && is_utf8(error.what()), "a refusal has a message in UTF-8");
  };
  try {
    read(folder.path());
  } catch (const std::runtime_error& error) {
    check_message(error);
  } catch (const std::invalid_argument& error) {
    check_message(error);
  }
}

}  // namespace spread::gis
