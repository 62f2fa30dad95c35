// Asks a PostgreSQL server what names stand for, since one database or table can be spelt in many ways.
#pragma once

#include <string>
#include <vector>

#include "support/handles.hpp"

namespace spread::gis {

// False unless both are PostgreSQL's. Either may be null.
bool same_database(GDALDatasetH a, GDALDatasetH b);

// Whether two connection strings lead to one schema of one database, as one user.
bool same_connection(const std::string& a, const std::string& b);

// Whether changing the layers `written` would change what the layers `read` give, or drop them: through
// views, partitions and queries too. The two datasets are one database.
bool would_change(GDALDatasetH target, const std::vector<OGRLayerH>& written, GDALDatasetH source,
                  const std::vector<OGRLayerH>& read);

// The same for a layer of the dataset of that name, which may be any.
bool would_change(GDALDatasetH target, const std::vector<OGRLayerH>& written, const std::string& source,
                  const std::string& read);

// The names of the views that go when the layer is dropped.
std::vector<std::string> views_on(GDALDatasetH dataset, OGRLayerH layer);

}  // namespace spread::gis
