#include "map/shapes/wkb.hpp"

#include <bit>
#include <stdexcept>
#include <string>

namespace spread::gis {
namespace {

enum Type : std::uint32_t {
  point = 1,
  line = 2,
  polygon = 3,
  collection = 7,
  polyhedral_surface = 15,
  tin = 16,
  triangle = 17
};

constexpr std::uint32_t z_flag = 0x80000000, m_flag = 0x40000000, srid_flag = 0x20000000;
constexpr int deepest_nesting = 32;

class Reader {
 public:
  Reader(std::span<const std::uint8_t> wkb, Shapes& shapes) : rest(wkb), shapes_(shapes) {}

  void geometry(int depth) {
    const std::uint64_t byte_order = whole(1);
    if (byte_order > 1 || depth > deepest_nesting) throw std::invalid_argument("a shape is not WKB");
    is_little_endian_ = byte_order == 1;
    const auto flagged = static_cast<std::uint32_t>(whole(4));
    if ((flagged & srid_flag) != 0) whole(4);
    const std::uint32_t iso = flagged & ~(z_flag | m_flag | srid_flag);
    extra_ordinates_ = std::popcount(flagged & (z_flag | m_flag)) + std::popcount(iso / 1000);
    const std::uint32_t type = iso < 4000 ? iso % 1000 : iso;
    if (type == point) {
      const Vec at = vertex();
      if (!std::isnan(at.x) || !std::isnan(at.y)) shapes_.lines.push_back({finite(at)});
    } else if (type == line) {
      if (Path vertices = path(); !vertices.empty()) shapes_.lines.push_back(std::move(vertices));
    } else if (type == polygon || type == triangle) {
      rings();
    } else if ((type > polygon && type <= collection) || type == polyhedral_surface || type == tin) {
      for (std::uint64_t parts = whole(4); parts > 0; --parts) geometry(depth + 1);
    } else {
      throw std::invalid_argument("a shape has the WKB type " + std::to_string(type) +
                                  ": curves must be straightened first");
    }
  }

  std::span<const std::uint8_t> rest;

 private:
  std::uint64_t whole(std::size_t size) {
    if (rest.size() < size) throw std::invalid_argument("a shape's WKB is cut short");
    std::uint64_t value = 0;
    for (std::size_t k = 0; k < size; ++k) value = value << 8 | rest[is_little_endian_ ? size - 1 - k : k];
    rest = rest.subspan(size);
    return value;
  }

  Vec vertex() {
    const Vec at{std::bit_cast<double>(whole(8)), std::bit_cast<double>(whole(8))};
    for (int k = 0; k < extra_ordinates_; ++k) whole(8);
    return at;
  }

  static Vec finite(Vec at) {
    if (std::isfinite(at.x) && std::isfinite(at.y)) return at;
    throw std::invalid_argument("a shape has a coordinate that is not finite");
  }

  Path path() {
    Path vertices;
    for (std::uint64_t count = whole(4); count > 0; --count) vertices.push_back(finite(vertex()));
    return vertices;
  }

  void rings() {
    Polygon rings;
    for (std::uint64_t count = whole(4); count > 0; --count) {
      Path ring = path();
      if (ring.empty()) continue;
      if (ring.front() != ring.back()) ring.push_back(ring.front());
      if ((signed_area(ring) > 0) != rings.empty()) std::reverse(ring.begin(), ring.end());
      rings.push_back(std::move(ring));
    }
    if (!rings.empty()) shapes_.polygons.push_back(std::move(rings));
  }

  Shapes& shapes_;
  bool is_little_endian_ = true;
  int extra_ordinates_ = 0;
};

}  // namespace

std::span<const std::uint8_t> read_wkb(std::span<const std::uint8_t> wkb, Shapes& shapes) {
  Reader reader(wkb, shapes);
  reader.geometry(0);
  return reader.rest;
}

}  // namespace spread::gis
