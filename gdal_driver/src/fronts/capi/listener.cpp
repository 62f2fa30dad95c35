#include "fronts/capi/listener.hpp"

#include "support/handles.hpp"

namespace spread::capi {
namespace {

const spread_gdal_callbacks& callbacks_in(void* data) { return *static_cast<spread_gdal_callbacks*>(data); }

template <auto Callback, class Value>
auto pass_on(Value value, void* data) {
  return (callbacks_in(data).*Callback)(value, callbacks_in(data).data);
}

void pass_on_leaders(std::size_t count, const std::uint64_t* point, const double* ends, void* data) {
  for (std::size_t k = 0; k < count; ++k) {
    const gis::OwnedGeometry line(OGR_G_CreateGeometry(wkbMultiLineString));
    for (;; ++k) {
      OGRGeometryH part = OGR_G_CreateGeometry(wkbLineString);
      OGR_G_AddGeometryDirectly(line.get(), part);
      for (const double* end : {ends + 4 * k, ends + 4 * k + 2}) OGR_G_AddPoint_2D(part, end[0], end[1]);
      if (k + 1 == count || point[k + 1] != point[k]) break;
    }
    OGRGeometryH simplest =
        OGR_G_GetGeometryCount(line.get()) == 1 ? OGR_G_GetGeometryRef(line.get(), 0) : line.get();
    std::vector<std::uint8_t> wkb(OGR_G_WkbSize(simplest));
    OGR_G_ExportToIsoWkb(simplest, wkbNDR, wkb.data());
    callbacks_in(data).leader(point[k], wkb.data(), wkb.size(), callbacks_in(data).data);
  }
}

}  // namespace

spread_map_host listener_for(spread_gdal_callbacks& callbacks) {
  using Given = spread_gdal_callbacks;
  spread_map_host listener{};
  listener.data = &callbacks;
  if (callbacks.progress != nullptr) listener.progress = pass_on<&Given::progress, double>;
  if (callbacks.warning != nullptr) listener.warning = pass_on<&Given::warning, const char*>;
  if (callbacks.summary != nullptr) listener.summary = pass_on<&Given::summary, const char*>;
  if (callbacks.report != nullptr) listener.report = pass_on<&Given::report, const char*>;
  if (callbacks.preview != nullptr) listener.preview = pass_on<&Given::preview, const char*>;
  if (callbacks.leader != nullptr) listener.leaders = pass_on_leaders;
  return listener;
}

}  // namespace spread::capi
