#include "host/valid_shapes.hpp"

#define GEOS_USE_ONLY_R_API
#include <cpl_error.h>
#include <geos_c.h>

#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "map/shapes/wkb.hpp"
#include "support/handles.hpp"

namespace spread::gis {
namespace {

// GEOS knows no curves, measures or open rings, so OGR straightens them out first.
Wkb plain(const Wkb& wkb) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const CPLErrorStateBackuper keep_last_error;
  OGRGeometryH parsed = nullptr;
  if (wkb.empty() || OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &parsed, wkb.size()) != OGRERR_NONE)
    return {};
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(parsed));
  if (type == wkbTriangle || OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface) != 0) {
    parsed = OGR_G_ForceToMultiPolygon(parsed);
  }
  OwnedGeometry shape(parsed);
  if (OGR_G_HasCurveGeometry(parsed, FALSE) != 0) shape.reset(OGR_G_GetLinearGeometry(parsed, 0, nullptr));
  if (!shape) return {};
  OGR_G_FlattenTo2D(shape.get());
  OGR_G_CloseRings(shape.get());
  Wkb result(OGR_G_WkbSizeEx(shape.get()));
  OGR_G_ExportToWkb(shape.get(), wkbNDR, result.data());
  return result;
}

// GEOS's C API, with ownership and errors in C++'s terms. It must outlive all that it makes.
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

  Geos();
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;
  ~Geos();

  ShapeSet valid(const RawShapes& raw, bool dissolves, Control control) const;

 private:
  template <class T>
  T* checked(T* result) const;
  Geometry own(GEOSGeometry* geometry) const { return {geometry, {context_}}; }
  Geometry parse(const Wkb& wkb) const;
  Geometry repair(const GEOSGeometry* geometry) const;
  void split(const GEOSGeometry* geometry, std::vector<Geometry>& polygons, Shapes& others) const;
  std::map<std::size_t, std::vector<Geometry>> clusters(std::vector<Geometry> polygons,
                                                        Control control) const;
  void hand_over(const GEOSGeometry* geometry, Shapes& shapes) const;

  GEOSContextHandle_t context_;
  std::string error_;
};

Geos::Geos() : context_(GEOS_init_r()) {
  const auto remember = [](const char* message, void* error) { *static_cast<std::string*>(error) = message; };
  GEOSContext_setErrorMessageHandler_r(context_, remember, &error_);
}

Geos::~Geos() { GEOS_finish_r(context_); }

template <class T>
T* Geos::checked(T* result) const {
  if (result == nullptr) throw std::invalid_argument("GEOS could not use a shape: " + error_);
  return result;
}

Geos::Geometry Geos::parse(const Wkb& wkb) const {
  const Wkb simple = plain(wkb);
  const Owned<GEOSWKBReader, GEOSWKBReader_destroy_r> reader(checked(GEOSWKBReader_create_r(context_)),
                                                             {context_});
  return own(simple.empty() ? nullptr
                            : GEOSWKBReader_read_r(context_, reader.get(), simple.data(), simple.size()));
}

// By structure, so that ground which two parts both claim stays inside.
Geos::Geometry Geos::repair(const GEOSGeometry* geometry) const {
  const Owned<GEOSMakeValidParams, GEOSMakeValidParams_destroy_r> how(
      checked(GEOSMakeValidParams_create_r(context_)), {context_});
  GEOSMakeValidParams_setMethod_r(context_, how.get(), GEOS_MAKE_VALID_STRUCTURE);
  GEOSMakeValidParams_setKeepCollapsed_r(context_, how.get(), 1);
  return own(GEOSMakeValidWithParams_r(context_, geometry, how.get()));
}

ShapeSet Geos::valid(const RawShapes& raw, bool dissolves, Control control) const {
  ShapeSet set{raw.crs, {}};
  std::vector<Geometry> polygons;
  for (const Wkb& wkb : raw.shapes) {
    control.check();
    Geometry shape = parse(wkb);
    if (shape && GEOSisValid_r(context_, shape.get()) != 1) {
      shape = repair(shape.get());
      set.repaired += shape ? 1 : 0;
    }
    set.broken += shape ? 0 : 1;
    if (shape) dissolves ? split(shape.get(), polygons, set.shapes) : hand_over(shape.get(), set.shapes);
  }
  // Cluster by cluster: one union of a whole town's buildings would take far longer.
  for (auto& [root, cluster] : clusters(std::move(polygons), control)) {
    control.check();
    std::vector<GEOSGeometry*> members;
    members.reserve(cluster.size());
    for (Geometry& polygon : cluster) members.push_back(polygon.release());
    const Geometry all = own(checked(
        GEOSGeom_createCollection_r(context_, GEOS_GEOMETRYCOLLECTION, members.data(), members.size())));
    hand_over(members.size() == 1 ? all.get() : own(checked(GEOSUnaryUnion_r(context_, all.get()))).get(),
              set.shapes);
  }
  return set;
}

void Geos::split(const GEOSGeometry* geometry, std::vector<Geometry>& polygons, Shapes& others) const {
  if (GEOSisEmpty_r(context_, geometry) != 0) return;
  const int type = GEOSGeomTypeId_r(context_, geometry);
  if (type < GEOS_POLYGON) return hand_over(geometry, others);
  if (type == GEOS_POLYGON) return polygons.push_back(own(checked(GEOSGeom_clone_r(context_, geometry))));
  const int count = GEOSGetNumGeometries_r(context_, geometry);
  for (int k = 0; k < count; ++k) split(GEOSGetGeometryN_r(context_, geometry, k), polygons, others);
}

// Of the polygons that touch or overlap.
std::map<std::size_t, std::vector<Geos::Geometry>> Geos::clusters(std::vector<Geometry> polygons,
                                                                  Control control) const {
  const Owned<GEOSSTRtree, GEOSSTRtree_destroy_r> tree(checked(GEOSSTRtree_create_r(context_, 10)),
                                                       {context_});
  for (Geometry& polygon : polygons) GEOSSTRtree_insert_r(context_, tree.get(), polygon.get(), &polygon);
  const auto gather = [](void* item, void* found) {
    static_cast<std::vector<Geometry*>*>(found)->push_back(static_cast<Geometry*>(item));
  };
  boost::disjoint_sets_with_storage<> sets(polygons.size());
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    control.check();
    std::vector<Geometry*> near;
    GEOSSTRtree_query_r(context_, tree.get(), polygons[i].get(), gather, &near);
    const Owned<const GEOSPreparedGeometry, GEOSPreparedGeom_destroy_r> prepared(
        checked(GEOSPrepare_r(context_, polygons[i].get())), {context_});
    for (const Geometry* other : near) {
      const std::size_t j = other - polygons.data();
      if (j <= i || sets.find_set(i) == sets.find_set(j)) continue;
      if (GEOSPreparedIntersects_r(context_, prepared.get(), other->get()) != 0) sets.union_set(i, j);
    }
  }
  std::map<std::size_t, std::vector<Geometry>> clusters;
  for (std::size_t i = 0; i < polygons.size(); ++i)
    clusters[sets.find_set(i)].push_back(std::move(polygons[i]));
  return clusters;
}

void Geos::hand_over(const GEOSGeometry* geometry, Shapes& shapes) const {
  if (GEOSisEmpty_r(context_, geometry) != 0) return;
  const Owned<GEOSWKBWriter, GEOSWKBWriter_destroy_r> writer(checked(GEOSWKBWriter_create_r(context_)),
                                                             {context_});
  std::size_t size = 0;
  const Owned<void, GEOSFree_r> wkb(checked(GEOSWKBWriter_write_r(context_, writer.get(), geometry, &size)),
                                    {context_});
  read_wkb({static_cast<const std::uint8_t*>(wkb.get()), size}, shapes);
}

}  // namespace

void add_valid_shapes(Request& request, const std::vector<RawShapes>& within,
                      const std::vector<RawShapes>& avoid, Control control) {
  const Geos geos;
  for (const RawShapes& raw : within) request.within.push_back(geos.valid(raw, false, control));
  for (const RawShapes& raw : avoid) request.avoid.push_back(geos.valid(raw, true, control));
}

}  // namespace spread::gis
