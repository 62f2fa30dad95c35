#include "map/boundaries/geos.hpp"

#include <cpl_error.h>
#include <ogr_api.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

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

}  // namespace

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

Geos::Parts Geos::read(const ShapeSet& set, Control control) const {
  Parts parts;
  for (const Wkb& wkb : set.shapes) {
    control.check();
    Geometry shape = parse(wkb);
    if (shape && GEOSisValid_r(context_, shape.get()) != 1) {
      shape = repair(shape.get());
      parts.repaired += shape ? 1 : 0;
    }
    if (shape) split(shape.get(), parts);
    parts.unreadable += shape ? 0 : 1;
  }
  return parts;
}

void Geos::split(const GEOSGeometry* geometry, Parts& parts) const {
  if (GEOSisEmpty_r(context_, geometry) != 0) return;
  const int type = GEOSGeomTypeId_r(context_, geometry);
  if (type == GEOS_POLYGON) {
    parts.polygons.push_back(own(checked(GEOSGeom_clone_r(context_, geometry))));
  } else if (type < GEOS_POLYGON) {
    parts.others.push_back(path(geometry));
  } else {
    const int count = GEOSGetNumGeometries_r(context_, geometry);
    for (int k = 0; k < count; ++k) split(GEOSGetGeometryN_r(context_, geometry, k), parts);
  }
}

// Cluster by cluster: one union of a whole town's buildings would take far longer.
std::vector<Geos::Geometry> Geos::dissolve(std::vector<Geometry> polygons, Control control) const {
  boost::disjoint_sets_with_storage<> sets(polygons.size());
  const Tree tree = index(polygons);
  std::vector<Index> near;
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    control.check();
    query(tree, polygons, polygons[i].get(), near);
    const Prepared prepared = prepare(polygons[i].get());
    for (const std::size_t j : near) {
      if (j <= i || sets.find_set(i) == sets.find_set(j)) continue;
      if (GEOSPreparedIntersects_r(context_, prepared.get(), polygons[j].get()) != 0) sets.union_set(i, j);
    }
  }
  std::map<std::size_t, std::vector<Geometry>> clusters;
  for (std::size_t i = 0; i < polygons.size(); ++i)
    clusters[sets.find_set(i)].push_back(std::move(polygons[i]));

  Parts parts;
  for (auto& [root, cluster] : clusters) {
    control.check();
    std::vector<GEOSGeometry*> members;
    members.reserve(cluster.size());
    for (Geometry& polygon : cluster) members.push_back(polygon.release());
    const Geometry all = own(checked(
        GEOSGeom_createCollection_r(context_, GEOS_GEOMETRYCOLLECTION, members.data(), members.size())));
    split(members.size() == 1 ? all.get() : own(checked(GEOSUnaryUnion_r(context_, all.get()))).get(), parts);
  }
  return std::move(parts.polygons);
}

Path Geos::path(const GEOSGeometry* simple) const {
  const GEOSCoordSequence* sequence = checked(GEOSGeom_getCoordSeq_r(context_, simple));
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(context_, sequence, &size);
  Path path(size);
  for (unsigned k = 0; k < size; ++k) GEOSCoordSeq_getXY_r(context_, sequence, k, &path[k].x, &path[k].y);
  return path;
}

std::vector<Path> Geos::rings(std::span<const Geometry> polygons) const {
  std::vector<Path> rings;
  const auto add = [&](const GEOSGeometry* ring, bool is_shell) {
    if (GEOSisEmpty_r(context_, checked(ring)) != 0) return;
    char anticlockwise = 0;
    GEOSCoordSeq_isCCW_r(context_, GEOSGeom_getCoordSeq_r(context_, ring), &anticlockwise);
    Path& added = rings.emplace_back(path(ring));
    if ((anticlockwise != 0) != is_shell) std::reverse(added.begin(), added.end());
  };
  for (const Geometry& polygon : polygons) {
    add(GEOSGetExteriorRing_r(context_, polygon.get()), true);
    const int holes = GEOSGetNumInteriorRings_r(context_, polygon.get());
    for (int k = 0; k < holes; ++k) add(GEOSGetInteriorRingN_r(context_, polygon.get(), k), false);
  }
  return rings;
}

Geos::Geometry Geos::point(Vec at) const {
  return own(checked(GEOSGeom_createPointFromXY_r(context_, at.x, at.y)));
}

Geos::Prepared Geos::prepare(const GEOSGeometry* geometry) const {
  return {checked(GEOSPrepare_r(context_, geometry)), {context_}};
}

Geos::Tree Geos::index(const std::vector<Geometry>& geometries) const {
  Tree tree(checked(GEOSSTRtree_create_r(context_, 10)), {context_});
  for (const Geometry& geometry : geometries) {
    GEOSSTRtree_insert_r(context_, tree.get(), geometry.get(), const_cast<Geometry*>(&geometry));
  }
  return tree;
}

void Geos::query(const Tree& tree, const std::vector<Geometry>& geometries, const GEOSGeometry* geometry,
                 std::vector<Index>& found) const {
  found.clear();
  auto add = [&](void* item) { found.push_back(static_cast<const Geometry*>(item) - geometries.data()); };
  const auto call = [](void* item, void* adder) { (*static_cast<decltype(add)*>(adder))(item); };
  GEOSSTRtree_query_r(context_, tree.get(), geometry, call, &add);
  std::sort(found.begin(), found.end());
}

}  // namespace spread::gis
