"""Pins what compiled callers depend on. Entries may be added here, at the end of a struct; none may change."""
import ctypes
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HEADERS = [ROOT / "libspread/include/spread/spread.h", ROOT / "libspread/include/spread/spread_map.h",
           ROOT / "gdal_driver/include/spread/spread_gdal.h"]

SYMBOLS = {
    "spread": {"spread_abi_level", "spread_solve", "spread_version", "spread_map_place", "spread_map_options",
               "spread_map_centroids"},
    "spread_gdal": {"spread_gdal_abi_level", "spread_gdal_place", "spread_gdal_translate", "spread_gdal_version"},
}

# Each member's size in bytes on a 64-bit machine, where it is not 8, with any padding after it.
LAYOUTS = {
    "spread_error": "point message:1024",
    "spread_points": "struct_size count x y radius size",
    "spread_clearance": "distance away_x away_y",
    "spread_options": "struct_size metric:4 method:4 spacing margin threads progress progress_data boundary obstacle "
                      "terrain_data",
    "spread_result": "struct_size x y gap status bottleneck moved crowded closest_before closest upper_bound guarantee",
    "spread_gdal_callbacks": "struct_size data progress warning summary report preview leader",
    "spread_gdal_shape": "crs wkb wkb_size",
    "spread_gdal_earlier": "x0 y0 dx dy distance",
    "spread_gdal_points": "struct_size count crs x y radius size radius_text size_text earlier feature skipped "
                          "within within_count avoid avoid_count priority priority_text group group_names",
    "spread_gdal_result": "struct_size x y home_x home_y distance azimuth radius gap status spread_before size count",
    "spread_map_crs": "id geographic_id kind:4 x_direction:4 y_direction:8 unit semi_major inverse_flattening name:256",
    "spread_map_host": "struct_size data describe convert option_pattern setting_pattern names progress warning "
                       "summary report preview leaders",
    "spread_map_shapes": "crs wkb wkb_size repaired broken",
    "spread_map_earlier": "x0 y0 dx dy distance",
    "spread_map_points": "struct_size count crs x y radius size priority radius_text size_text priority_text group "
                         "group_names earlier feature skipped within within_count avoid avoid_count",
    "spread_map_result": "struct_size x y home_x home_y distance azimuth radius gap size count status described "
                         "spread_before has_size has_count",
    "spread_gdal_datasets": "struct_size source_name source destination_name destination",
}

CONSTANTS = {"OK": 0, "INVALID": 1, "CANCELLED": 2, "OUT_OF_MEMORY": 3, "FAILED": 4, "METRIC_L2": 0, "METRIC_LINF": 1,
             "METHOD_REFINED": 0, "METHOD_LATTICE": 1, "METHOD_CENTERS": 2,
             "POINT_KEPT": 0, "POINT_MOVED": 1, "POINT_CROWDED": 2, "POINT_HIDDEN": 3, "POINT_SKIPPED": 4,
             "CRS_NONE": 0, "CRS_GEOGRAPHIC": 1, "CRS_PROJECTED": 2, "CRS_LOCAL": 3, "CRS_GEOCENTRIC": 4,
             "AXIS_OTHER": 0, "AXIS_EAST": 1, "AXIS_NORTH": 2, "AXIS_WEST": 3, "AXIS_SOUTH": 4,
             "NO_POINT": "(size_t)-1"}

SIGNATURES = """
const char* (*versions[])(void) = {spread_version, spread_gdal_version};
int (*levels[])(void) = {spread_abi_level, spread_gdal_abi_level};
int32_t (*solve)(const spread_points*, const spread_options*, spread_result*, spread_error*) = spread_solve;
int32_t (*place)(const spread_gdal_points*, const char* const*, const spread_gdal_callbacks*, spread_gdal_result*,
                 spread_error*) = spread_gdal_place;
int32_t (*translate)(const spread_gdal_datasets*, const char* const*, const spread_gdal_callbacks*,
                     spread_error*) = spread_gdal_translate;
int32_t (*place_on_map)(const spread_map_points*, const char* const*, const spread_map_host*, spread_map_result*,
                        spread_error*) = spread_map_place;
const char* (*options)(void) = spread_map_options;
int32_t (*centroids)(const uint8_t*, size_t, size_t, double, double*, double*, spread_error*) = spread_map_centroids;
spread_map_text_fn map_text = (void (*)(const char*, void*))0;
spread_progress_fn progress = (int (*)(double, void*))0;
spread_boundary_fn boundary = (int (*)(size_t, double, double, spread_clearance*, void*))0;
spread_obstacle_fn obstacle = (int (*)(double, double, double, spread_clearance*, void*))0;
spread_gdal_text_fn text = (void (*)(const char*, void*))0;
spread_gdal_leader_fn leader = (void (*)(size_t, const uint8_t*, size_t, void*))0;
"""


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def compile_c99(source):
    done = subprocess.run(["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-xc", "-",
                           *(f"-I{header.parents[1]}" for header in HEADERS)],
                          input="".join(f"#include <spread/{header.name}>\n" for header in HEADERS) + source,
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def require(name, condition):
    return f"typedef char check_{name}[{condition} ? 1 : -1];\n"


@pytest.mark.parametrize("name", SYMBOLS)
def test_exports_soname_and_version(build_dir, name):
    path = build_dir / "lib" / f"lib{name}.so"
    assert set(output_of("nm", "-D", "--defined-only", "--format=just-symbols", path).split()) == SYMBOLS[name]
    assert f"soname: [lib{name}.so.1]" in output_of("readelf", "-d", path)
    library = ctypes.CDLL(str(path))
    version = getattr(library, f"{name}_version")
    version.restype = ctypes.c_char_p
    assert f"project(Spread VERSION {version().decode()} " in (ROOT / "CMakeLists.txt").read_text()
    assert f"#define SPREAD_ABI_LEVEL {library[f'{name}_abi_level']()}\n" in HEADERS[0].read_text()


def test_libspread_links_no_gis_library(build_dir):
    assert not re.search("gdal|geos|proj", output_of("ldd", build_dir / "lib" / "libspread.so"))


@pytest.mark.skipif(ctypes.sizeof(ctypes.c_void_p) != 8, reason="the layouts are pinned for 64-bit machines")
def test_layouts():
    assert set(re.findall(r"typedef struct (\w+)", "".join(header.read_text() for header in HEADERS))) == set(LAYOUTS)
    source = ""
    for struct, members in LAYOUTS.items():
        offset = 0
        for member, size in re.findall(r"(\w+):?(\d*)", members):
            source += require(f"{struct}_{member}", f"offsetof({struct}, {member}) == {offset}")
            offset += int(size or 8)
        source += require(struct, f"sizeof({struct}) == {offset}")
    compile_c99(source)


def test_constants_and_signatures():
    compile_c99(SIGNATURES + "".join(require(name, f"SPREAD_{name} == {value}") for name, value in CONSTANTS.items()))
