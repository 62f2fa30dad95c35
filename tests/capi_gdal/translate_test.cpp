#include <cpl_vsi.h>
#include <spread/spread_gdal.h>

#include <string>

#include "catch.hpp"
#include "support/handles.hpp"

using namespace spread::gis;

namespace {

constexpr const char* three_stacked = R"({"type": "FeatureCollection", "name": "wells", "features": [
  {"type": "Feature", "properties": {"n": 1}, "geometry": {"type": "Point", "coordinates": [4, 50]}},
  {"type": "Feature", "properties": {"n": 2}, "geometry": {"type": "Point", "coordinates": [4, 50]}},
  {"type": "Feature", "properties": {"n": 3}, "geometry": {"type": "Point", "coordinates": [4, 50]}}]})";

struct Call {
  Call() {
    GDALAllRegister();
    source.reset(GDALOpenEx(three_stacked, GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
    datasets = {sizeof datasets, nullptr, source.get(), "/vsimem/spread.gpkg", nullptr};
    callbacks.struct_size = sizeof callbacks;
  }
  ~Call() { VSIUnlink("/vsimem/spread.gpkg"); }

  spread_status translate() {
    return spread_gdal_translate(&datasets, c_list(arguments).data(), &callbacks, &error);
  }

  static bool written() {
    VSIStatBufL status;
    return VSIStatL("/vsimem/spread.gpkg", &status) == 0;
  }

  OwnedDataset source;
  std::vector<std::string> arguments{"-radius", "30", "-where", "n > 1", "wells"};
  spread_gdal_datasets datasets{};
  spread_gdal_callbacks callbacks{};
  spread_error error{};
};

}  // namespace

TEST_CASE_METHOD(Call, "an open source is spread into an open dataset, and is left as it was") {
  const OwnedDataset memory(GDALCreate(GDALGetDriverByName("Memory"), "", 0, 0, 0, GDT_Unknown, nullptr));
  datasets.destination_name = nullptr;
  datasets.destination = memory.get();
  const spread_status status = translate();
  INFO(error.message);
  REQUIRE(status == SPREAD_OK);
  OGRLayerH layer = GDALDatasetGetLayerByName(memory.get(), "wells");
  REQUIRE(OGR_L_GetFeatureCount(layer, TRUE) == 2);
  const OwnedFeature feature(OGR_L_GetNextFeature(layer));
  CHECK(OGR_F_GetFieldAsDouble(feature.get(), OGR_F_GetFieldIndex(feature.get(), "spr_gap")) ==
        Approx(60).epsilon(1e-3));
  CHECK(OGR_L_GetFeatureCount(GDALDatasetGetLayer(source.get(), 0), TRUE) == 3);
}

TEST_CASE_METHOD(Call, "an existing output needs -overwrite") {
  REQUIRE(translate() == SPREAD_OK);
  CHECK(translate() != SPREAD_OK);
  CHECK(std::string(error.message).find("-overwrite") != std::string::npos);
  arguments.emplace_back("-overwrite");
  CHECK(translate() == SPREAD_OK);
}

TEST_CASE_METHOD(Call, "a call that is wrong or cancelled writes no dataset") {
  spread_status expected = SPREAD_INVALID;
  SECTION("two sources") { datasets.source_name = "wells.shp"; }
  SECTION("no destination") { datasets.destination_name = nullptr; }
  SECTION("an unknown option") { arguments.emplace_back("-radious"); }
  SECTION("help") { arguments.emplace_back("--help"); }
  SECTION("a callback for arrays") {
    callbacks.preview = [](const char*, void*) {};
  }
  SECTION("cancelled") {
    callbacks.progress = [](double, void*) { return 0; };
    expected = SPREAD_CANCELLED;
  }
  CHECK(translate() == expected);
  CHECK_FALSE(written());
  CHECK(spread_gdal_translate(nullptr, nullptr, nullptr, nullptr) == SPREAD_INVALID);
}
