// The words by which open data names its coordinates. Letter case, accents and spaces do not count.
#pragma once

#include <array>
#include <string_view>

namespace spread::gis::vocabulary {

struct AxisWords {
  std::string_view x, y;  // each a list with commas
};

inline constexpr std::array degrees{
    AxisWords{"lon,long,lng,longitude,longtitude,longitute", "lat,latitude,lattitude,latitute"},
    AxisWords{"longitud,longitudine,longitudinea", "latitud,latitudine,latitudinea"},    // es, ca, sv, it, ro
    AxisWords{"längengrad,laengengrad,lengtegraad", "breitengrad,breedtegraad"},         // de, nl
    AxisWords{"lengdegrad,længdegrad,laengdegrad,pituusaste", "breddegrad,leveysaste"},  // no, da, fi
    AxisWords{"pikkuskraad,ilguma,boylam", "laiuskraad,platuma,enlem"},                  // et, lt, tr
    AxisWords{"bujur,kinh độ,kinh do", "lintang,vĩ độ,vi do"},                           // id, ms, vi
    AxisWords{"долгота,довгота,даўгата", "широта,шырата"},                               // ru, uk, be
    AxisWords{"経度,東経,经度,經度,东经,東經,경도", "緯度,北緯,纬度,北纬,위도"},         // ja, zh, ko
    AxisWords{"خط الطول,طول جغرافیایی", "خط العرض,دائرة العرض,عرض جغرافیایی"},           // ar, fa
    AxisWords{"קו אורך", "קו רוחב"},                                                     // he
    AxisWords{"देशांतर,देशान्तर,ลองจิจูด", "अक्षांश,ละติจูด"},                                     // hi, th
};

// These also mean the length and breadth of a thing, unless "geographic" goes with them.
inline constexpr std::array lengths{
    AxisWords{"länge,laenge,lengte,lengde,længde,pituus", "breite,breedte,bredde,leveys"},
    AxisWords{"długość,délka,dĺžka,dolžina,dužina,hosszúság", "szerokość,šířka,šírka,širina,szélesség"},
    AxisWords{"дължина,дужина,μήκος,garums", "ширина,πλάτος,platums"},
};
inline constexpr std::string_view geographic = "geo,zemep,zemlj,földr,гео,γεω";  // the starts of words

inline constexpr std::array grid{
    AxisWords{"x,easting,eastings", "y,northing,northings"},
    AxisWords{"rechtswert,ostwert,östlig,itäkoordinaatti", "hochwert,nordwert,nordlig,pohjoiskoordinaatti"},
};
inline constexpr std::array directions{
    AxisWords{"e,east,ost,oost,est,este,leste,itä", "n,north,nord,noord,norte,pohjoinen"}};

// These add nothing to a name.
inline constexpr std::string_view fillers =
    "dd,deg,degree,degrees,dec,decimal,dms,wgs,84,m,rec,location,point,coord,coordinate,in";
inline constexpr std::string_view hemispheres = "e,n,x,y,east,north";
// Beside x and y, these starts of words show a position.
inline constexpr std::string_view positions =
    "coord,koord,коорд,座標,坐标,坐標,좌표,utm,wgs,epsg,etrs,lambert,gps,geo,pos,centroid,map";
// With these, a column says something about a coordinate, and does not hold it.
inline constexpr std::string_view not_positions =
    "spr,err,error,accuracy,precision,uncertainty,sd,std,sigma,delta,diff,offset,size,min,max,minutes,sec,"
    "seconds";
inline constexpr std::string_view minutes = "min,mins,minute,minutes,minuten,minutos,m";

inline constexpr std::string_view wkt = "wkt,wktgeom";
inline constexpr std::string_view geometry = "geometry,geom,thegeom";

}  // namespace spread::gis::vocabulary
