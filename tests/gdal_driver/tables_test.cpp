// Finding the coordinates of a table, by their names and their values.
#include <cstdio>
#include <random>

#include "catch.hpp"
#include "io/tables/clean_copy.hpp"
#include "io/tables/text_table.hpp"
#include "io/tables/utf8.hpp"
#include "map/text/text.hpp"

using namespace spread::gis;

namespace {

// The columns that are chosen, as in "lon lat degrees"; or else the error.
std::string chosen_in(const std::string& text, const Hints& hints = {}) {
  const TemporaryFolder folder("/vsimem/tables-");
  write_file(folder.path() + "/in.csv", text);
  try {
    TextTable table(folder.path() + "/in.csv", {}, hints, {});
    const CleanCopy copy = write_clean_copy(table, folder.path() + "/out.csv", hints, {});
    const Layout& layout = copy.layout;
    std::string chosen = copy.names[layout.x] + (layout.x == layout.y ? "" : " " + copy.names[layout.y]);
    if (layout.latitude_first) chosen += " latitude first";
    if (copy.epsg != 0) chosen += " " + std::to_string(copy.epsg);
    return chosen + (layout.in_degrees ? " degrees" : "");
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

bool is_refused(const std::string& text, const std::string& words) {
  const std::string said = chosen_in(text);
  UNSCOPED_INFO(said);
  return said.find(words) != std::string::npos;
}

using TwoNames = std::vector<std::pair<std::string, std::string>>;

}  // namespace

TEST_CASE("longitude and latitude are found under the names that people give them") {
  for (const auto& [x, y] : TwoNames{{"LÄNGENGRAD", "BREITENGRAD"},
                                     {"Geogr. Länge", "Geogr. Breite"},
                                     {"Longitud", "Latitud"},
                                     {"longitudine", "latitudine"},
                                     {"Lengtegraad", "Breedtegraad"},
                                     {"Długość geograficzna", "Szerokość geograficzna"},
                                     {"zemepisna_delka", "zemepisna_sirka"},
                                     {"Længdegrad", "Breddegrad"},
                                     {"BOYLAM", "ENLEM"},
                                     {"Долгота, °", "Широта, °"},
                                     {"Γεωγραφικό Μήκος", "Γεωγραφικό Πλάτος"},
                                     {"所在地_経度（世界測地系）", "所在地_緯度（世界測地系）"},
                                     {"經度", "緯度"},
                                     {"WGS84경도", "WGS84위도"},
                                     {"Kinh độ", "Vĩ độ"},
                                     {"خط الطول", "خط العرض"},
                                     {"Ｌｏｎ", "Ｌａｔ"},
                                     {"La\u0308ngengrad", "Breitengrad"},
                                     {"INTPTLONG", "INTPTLAT"},
                                     {"gpsLng", "gpsLat"},
                                     {"LongitudeMeasure", "LatitudeMeasure"},
                                     {"Longitude [°E]", "Latitude [°N]"},
                                     {"dec_long_va", "dec_lat_va"},
                                     {"Xlong", "Ylat"},
                                     {"X (longitude)", "Y (latitude)"},
                                     {"x_wgs84", "y_wgs84"},
                                     {"lon4326", "lat4326"},
                                     {"Longitude of site", "Site latitude"},
                                     {"consolidated_longitude", "consolidated_latitude"}}) {
    CHECK(chosen_in(joined({"name", y, x}, ";") + "\na;48.2512;10.5012\n") == joined({x, y, "degrees"}, " "));
  }
}

TEST_CASE("the columns of a grid are found, and given no CRS that their names do not state") {
  for (const auto& [x, y] : TwoNames{{"Rechtswert", "Hochwert"},
                                     {"UTM_E", "UTM_N"},
                                     {"Coordenada X", "Coordenada Y"},
                                     {"XKOORD", "YKOORD"},
                                     {"x_l93", "y_l93"},
                                     {"Ｘ座標", "Ｙ座標"},
                                     {"OS easting (m)", "OS northing (m)"},
                                     {"X_UTM_WGS84", "Y_UTM_WGS84"},
                                     {"E", "N"}}) {
    CHECK(chosen_in(joined({x, y}, ";") + "\n600000;5300000\n") == joined({x, y}, " "));
  }
  CHECK(chosen_in("x_epsg25832,y_epsg25832\n600000,5300000\n") == "x_epsg25832 y_epsg25832 25832");
}

TEST_CASE("the values must fit the names") {
  for (const char* table :
       {"Länge;Breite\n12,5;3\n", "score_x,score_y\n1.5,2\n", "lat_error,lon_error\n0.001,0.002\n",
        "tax,tay\n50000,60000\n", "long_name,plate\n1.2345,2.3456\n"}) {
    CHECK(is_refused(table, "found no columns"));
  }
  CHECK(chosen_in("Länge;Breite\n10,5012;48,2512\n") == "Länge Breite degrees");
  CHECK(chosen_in("long,lat,site_lon,site_lat\nyes,no,10.5,48.25\n") == "site_lon site_lat degrees");
  CHECK(is_refused("lat,lon\n140.5,-30.25\n", "swapped"));
  CHECK(is_refused("lat,lon\n5300000,600000\n5300001,600000\n", "-a_srs"));
  CHECK(is_refused("lat_deg,lat_min,lon_deg,lon_min\n48,15,10,30\n", "minutes in other columns"));
}

TEST_CASE("among several pairs of columns") {
  CHECK(chosen_in("X,Y,LAT,LON\n10.50012345,48.25012345,48.2501,10.5001\n") == "LON LAT degrees");
  CHECK(chosen_in("X,Y,LAT,LON\n10.5,48.25,48.25,10.5\n11,49,,\n") == "X Y degrees");
  CHECK(chosen_in("lat,lon,lat_dms,lon_dms\n48.25,10.5,48°15'N,10°30'E\n") == "lon lat degrees");
  CHECK(chosen_in("lon,lat,city_lon,city_lat\n4,50,5,51\n") == "lon lat degrees");
  CHECK(is_refused("start_lon,start_lat,end_lon,end_lat\n4,50,4,50\n4,50,4.001,50\n",
                   "'start_lon' or 'end_lon'"));
  CHECK(is_refused("lon,lat,lat\n4,50,51\n", "'lat' or 'lat_2'"));

  const std::string both = "Easting,Northing,Longitude,Latitude\n384000,398000,-2.24,53.48\n";
  Hints in_grid;
  in_grid.crs = StatedCrs::projected;
  CHECK(chosen_in(both) == "Longitude Latitude degrees");
  CHECK(chosen_in(both, in_grid) == "Easting Northing");
}

TEST_CASE("coordinates are found by their values alone") {
  CHECK(chosen_in("a;b\n20.5N;60.5W\n") == "b a degrees");
  CHECK(chosen_in("id;Lage\n1;140,5 -30,25\n") == "Lage degrees");
  CHECK(chosen_in("id,Location\n1,\"1 Main St\n(41.8, -97.6)\"\n") == "Location latitude first degrees");
  CHECK(chosen_in("id;LatLng\n1;48.25,10.5\n") == "LatLng latitude first degrees");
  CHECK(chosen_in("id,GPS\n1,10°30'E 48°15'N\n") == "GPS degrees");
  CHECK(chosen_in("id,shape\n1,SRID=27700;POINT(1 2)\n") == "shape 27700");
  CHECK(chosen_in("id,g\n1,\\x002000000100000F11"
                  "3FF0000000000000"
                  "4000000000000000\n") == "g 3857");
  CHECK(is_refused("geom,id\nSRID=4326;POINT(1 2),1\nSRID=3857;POINT(1 2),2\n", "is in SRID 3857"));
  CHECK(is_refused("a,10.5,48.25\nb,10.5,48.25\n", "'field_1', 'field_2', 'field_3'"));
}

TEST_CASE("a code page is told from the words for longitude and latitude") {
  CHECK(chosen_in("\x88\xDC\x93x,\x8Co\x93x\n34.25,133.5\n") == "経度 緯度 degrees");
  CHECK(chosen_in("\xD8\xE8\xF0\xEE\xF2\xE0;\xC4\xEE\xEB\xE3\xEE\xF2\xE0\n55,7;37,6\n") ==
        "Долгота Широта degrees");
}

TEST_CASE("an angle reads back however it is written") {
  std::mt19937 random(5);
  for (int round = 0; round < 300; ++round) {
    const int degrees = random() % 180, minutes = random() % 60, seconds = random() % 60;
    const double west = -(degrees + minutes / 60.0 + seconds / 3600.0);
    for (const char* format :
         {"%d°%d′%d″W", "W %d° %d' %d''", "-%d:%02d:%02d", "%d %d %d,0 west", "%03d-%02d-%02d.000W",
          "-%dd%dm%ds", "%dd%dm%dsW", "%03d%02d%02dW", "西経%d度%d分%d秒", "−%dº%d’%d”"}) {
      std::array<char, 64> text{};
      std::snprintf(text.data(), text.size(), format, degrees, minutes, seconds);
      INFO(text.data());
      CHECK(parse_angle(text.data()).value_or(Angle{999}).degrees == Approx(west).margin(1e-12));
      const auto two = parse_two_angles(std::string(text.data()) + ", " + text.data());
      if (format[1] != '%' || format[3] != ':')
        CHECK((two && two->at(1).degrees == Approx(west).margin(1e-12)));
    }
  }
  CHECK(parse_angle("4815.0S").value_or(Angle{}).degrees == -48.25);
  for (const char* text :
       {"48°61'N", "48.5°15'", "-20N", "10°30'O", "2024-05-01", "N", "48'15°", "1 2 3 4", "20NS"})
    CHECK_FALSE(parse_angle(text));
}

TEST_CASE("repaired text is UTF-8 as iconv knows it, and valid text stays as it is") {
  std::mt19937 random(9);
  constexpr std::array bytes{'a',    '\x80', '\x8F', '\xA0', '\xBF', '\xC0',
                             '\xC3', '\xE0', '\xED', '\xF0', '\xF4', '\x90'};
  const Owned<iconv_t, iconv_close> to_utf16(iconv_open("UTF-16LE", "UTF-8"));
  const auto converts = [&](std::string text) {
    std::array<char, 64> out{};
    char *from = text.data(), *to = out.data();
    std::size_t left = text.size(), room = out.size();
    return iconv(to_utf16.get(), &from, &left, &to, &room) == 0;
  };
  for (int round = 0; round < 5000; ++round) {
    std::string text(random() % 6, 0);
    for (char& c : text) c = bytes.at(random() % bytes.size());
    REQUIRE(is_utf8(text) == converts(text));
    REQUIRE(converts(as_utf8(text)));
    REQUIRE((as_utf8(text) == text) == converts(text));
  }
}
