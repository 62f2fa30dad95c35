// GEOS's C API, with ownership and errors in C++'s terms.
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "map/place/place.hpp"

namespace spread::gis {

// A line, a lone point, or a ring with the inside on its left.
using Path = std::vector<Vec>;

// For one thread at a time. It must outlive all that it makes.
class Geos {
 public:
  template <class T, void (*destroy)(GEOSContextHandle_t, T*)>
  struct Destroy {
    GEOSContextHandle_t context = nullptr;
    void operator()(T* object) const { destroy(context, object); }
  };
  template <class T, void (*destroy)(GEOSContextHandle_t, T*)>
  using Owned = std::unique_ptr<T, Destroy<T, destroy>>;
  using Geometry = Owned<GEOSGeometry, GEOSGeom_destroy_r>;
  using Prepared = Owned<const GEOSPreparedGeometry, GEOSPreparedGeom_destroy_r>;
  using Tree = Owned<GEOSSTRtree, GEOSSTRtree_destroy_r>;

  // A layer's shapes as single, valid parts.
  struct Parts {
    std::vector<Geometry> polygons;
    std::vector<Path> others;
    std::size_t repaired = 0;
    std::size_t unreadable = 0;
  };

  Geos();
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;
  ~Geos();

  GEOSContextHandle_t context() const { return context_; }

  Parts read(const ShapeSet& set, Control control) const;
  // Joins the polygons that touch or overlap.
  std::vector<Geometry> dissolve(std::vector<Geometry> polygons, Control control) const;
  std::vector<Path> rings(std::span<const Geometry> polygons) const;

  Geometry point(Vec at) const;
  Prepared prepare(const GEOSGeometry* geometry) const;
  // The tree refers to the list, which must stay as it is.
  Tree index(const std::vector<Geometry>& geometries) const;
  // The numbers of those whose boxes meet the geometry's, ascending.
  void query(const Tree& tree, const std::vector<Geometry>& geometries, const GEOSGeometry* geometry,
             std::vector<Index>& found) const;

 private:
  template <class T>
  T* checked(T* result) const;
  Geometry own(GEOSGeometry* geometry) const { return {geometry, {context_}}; }
  Geometry parse(const Wkb& wkb) const;
  Geometry repair(const GEOSGeometry* geometry) const;
  void split(const GEOSGeometry* geometry, Parts& parts) const;
  Path path(const GEOSGeometry* simple) const;

  GEOSContextHandle_t context_;
  std::string error_;
};

}  // namespace spread::gis
