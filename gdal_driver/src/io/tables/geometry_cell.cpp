#include "io/tables/geometry_cell.hpp"

#include <cpl_string.h>

#include <charconv>
#include <cmath>
#include <string>

#include "map/text/text.hpp"
#include "support/errors.hpp"
#include "support/handles.hpp"

namespace spread::gis {
namespace {

OwnedGeometry from_wkt(std::string text) {
  char* rest = text.data();
  OGRGeometryH geometry = nullptr;
  OGR_G_CreateFromWkt(&rest, nullptr, &geometry);
  OwnedGeometry owned(geometry);
  return trimmed(rest).empty() ? std::move(owned) : nullptr;
}

// PostGIS sets a flag in the type, and puts the SRID after it.
OwnedGeometry from_hex(const std::string& text, int& srid) {
  constexpr std::size_t srid_at = 5, srid_size = 4;
  constexpr GByte srid_flag = 0x20;
  int count = 0;
  const Owned<GByte*, VSIFree> bytes(CPLHexToBinary(text.c_str(), &count));
  std::vector<GByte> wkb(bytes.get(), bytes.get() + count);
  if (wkb.size() < srid_at + srid_size) return nullptr;
  const bool little_endian = wkb[0] == wkbNDR;
  if (GByte& flags = wkb[little_endian ? 4 : 1]; (flags & srid_flag) != 0) {
    flags ^= srid_flag;
    std::uint32_t number = 0;
    for (std::size_t i = 0; i < srid_size; ++i)
      number = number << 8 | wkb[srid_at + (little_endian ? srid_size - 1 - i : i)];
    srid = std::max(0, static_cast<int>(number));
    wkb.erase(wkb.begin() + srid_at, wkb.begin() + srid_at + srid_size);
  }
  OGRGeometryH geometry = nullptr;
  OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &geometry, wkb.size());
  return OwnedGeometry(geometry);
}

// GeoJSON is in WGS 84, unless it plainly is not.
OwnedGeometry from_geojson(const std::string& text, int& srid) {
  OwnedGeometry geometry(OGR_G_CreateGeometryFromJson(text.c_str()));
  if (!geometry) return nullptr;
  OGREnvelope box;
  OGR_G_GetEnvelope(geometry.get(), &box);
  if (std::max(-box.MinX, box.MaxX) <= 360 && std::max(-box.MinY, box.MaxY) <= 90) srid = 4326;
  return geometry;
}

}  // namespace

std::optional<GeometryCell> parse_geometry(std::string_view cell) {
  GeometryCell found{trimmed(cell)};
  std::string_view& text = found.text;
  if (const std::size_t end = text.find(';');
      same_word(text.substr(0, 5), "SRID=") && end != std::string::npos) {
    if (std::from_chars(&text[5], &text[end], found.srid).ptr != &text[end]) return std::nullopt;
    found.srid = std::max(0, found.srid);
    text = trimmed(text.substr(end + 1));
  }
  if (text.starts_with("\\x")) text.remove_prefix(2);  // PostgreSQL's bytea
  const bool hex = (text.starts_with("00") || text.starts_with("01")) && text.size() % 2 == 0 &&
                   text.find_first_not_of("0123456789ABCDEFabcdef") == std::string::npos;
  const bool wkt = text.ends_with(')') || lower_case(text).ends_with("empty");
  if (!hex && !wkt && !text.starts_with('{')) return std::nullopt;

  const ErrorTrap trap;
  const std::string copy(text);
  const OwnedGeometry geometry =
      hex ? from_hex(copy, found.srid) : (wkt ? from_wkt(copy) : from_geojson(copy, found.srid));
  if (!geometry || trap.failed()) return std::nullopt;
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry.get()));
  found.is_point = type == wkbPoint || type == wkbMultiPoint;
  return found;
}

}  // namespace spread::gis
