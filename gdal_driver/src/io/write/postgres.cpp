#include "io/write/postgres.hpp"

#include <algorithm>

#include "map/text/text.hpp"
#include "support/abortable.hpp"
#include "support/errors.hpp"

namespace spread::gis {
namespace {

using Column = std::vector<std::string>;

// Empty if the query fails.
Column first_column(GDALDatasetH dataset, const std::string& query) {
  const ErrorTrap quiet;
  Column values;
  OGRLayerH rows = GDALDatasetExecuteSQL(dataset, query.c_str(), nullptr, nullptr);
  if (rows == nullptr) return values;
  while (const OwnedFeature row{OGR_L_GetNextFeature(rows)})
    values.emplace_back(OGR_F_GetFieldAsString(row.get(), 0));
  GDALDatasetReleaseResultSet(dataset, rows);
  return values;
}

// Null for any other name.
OwnedDataset connect_to(const std::string& name) {
  const ErrorTrap quiet;
  const std::vector<std::string> drivers{"PostgreSQL"};
  return OwnedDataset(GDALOpenEx(name.c_str(), GDAL_OF_VECTOR, c_list(drivers).data(), nullptr, nullptr));
}

// No two servers start in the same microsecond.
Column identity(GDALDatasetH dataset, const std::string& also = "''") {
  return first_column(dataset, "SELECT concat_ws(' ', extract(epoch FROM pg_postmaster_start_time()), " +
                                   also + ", current_database()) AS identity");
}

// The ids of the tables and views that the server locks in order to read the layers.
Column relations_behind(GDALDatasetH dataset, const std::vector<OGRLayerH>& layers) {
  const ErrorTrap quiet;
  const bool started = GDALDatasetStartTransaction(dataset, FALSE) == OGRERR_NONE;
  for (OGRLayerH layer : layers) {
    OGR_L_ResetReading(layer);
    const OwnedFeature first(OGR_L_GetNextFeature(layer));
    OGR_L_ResetReading(layer);
  }
  Column ids = first_column(dataset, R"(SELECT DISTINCT c.oid::text AS id
      FROM pg_locks l JOIN pg_class c ON c.oid = l.relation JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE l.pid = pg_backend_pid() AND n.nspname NOT IN ('pg_catalog', 'information_schema', 'ogr_system_tables')
        AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
        AND c.relname NOT IN ('spatial_ref_sys', 'geometry_columns', 'geography_columns'))");
  if (started) GDALDatasetRollbackTransaction(dataset);
  return ids;
}

// The views on those relations, and the views on them in turn.
Column dependents(GDALDatasetH dataset, const Column& ids, const std::string& as) {
  return first_column(dataset, "WITH RECURSIVE given(id) AS (SELECT unnest('{" + joined(ids) + R"(}'::oid[])),
      found(id) AS (SELECT id FROM given UNION
        SELECT r.ev_class FROM found JOIN pg_depend d ON d.refobjid = found.id JOIN pg_rewrite r ON r.oid = d.objid
        WHERE d.classid = 'pg_rewrite'::regclass AND d.refclassid = 'pg_class'::regclass AND r.ev_type = '1')
      SELECT id::)" + as + " AS view FROM found WHERE id NOT IN (SELECT id FROM given) ORDER BY 1");
}

}  // namespace

bool same_database(GDALDatasetH a, GDALDatasetH b) {
  return is_postgres(a) && is_postgres(b) && (a == b || identity(a) == identity(b));
}

bool same_connection(const std::string& a, const std::string& b) {
  const auto identity_of = [](const std::string& name) {
    const OwnedDataset dataset = connect_to(name);
    return dataset ? identity(dataset.get(), "current_user, current_schema()") : Column();
  };
  const Column first = identity_of(a);
  return !first.empty() && first == identity_of(b);
}

bool would_change(GDALDatasetH target, const std::vector<OGRLayerH>& written, GDALDatasetH source,
                  const std::vector<OGRLayerH>& read) {
  Column changed = relations_behind(target, written);
  for (std::string& view : dependents(target, changed, "text")) changed.push_back(std::move(view));
  const Column needed = relations_behind(source, read);
  return std::find_first_of(changed.begin(), changed.end(), needed.begin(), needed.end()) != changed.end();
}

bool would_change(GDALDatasetH target, const std::vector<OGRLayerH>& written, const std::string& source,
                  const std::string& read) {
  const OwnedDataset dataset = connect_to(source);
  if (!same_database(target, dataset.get())) return false;
  const Abortable abortable(dataset.get());
  OGRLayerH layer = GDALDatasetGetLayerByName(dataset.get(), read.c_str());
  return layer != nullptr && would_change(target, written, dataset.get(), {layer});
}

std::vector<std::string> views_on(GDALDatasetH dataset, OGRLayerH layer) {
  return dependents(dataset, relations_behind(dataset, {layer}), "regclass::text");
}

}  // namespace spread::gis
