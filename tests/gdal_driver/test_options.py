"""Options, units and the report, through the real tool."""
import json
import math
import re
import subprocess

import pytest
from vector_files import HOME, SPR_FIELDS, closest, column, positions, read, write


@pytest.fixture
def pair(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME, HOME])


def test_two_stacked_points_end_two_radii_apart_with_every_field(spread, pair, tmp_path):
    report = spread("-radius", 10, "out.gpkg", pair)
    features = read(tmp_path / "out.gpkg")
    assert closest([feature.xy for feature in features]) == pytest.approx(20)
    for _, _, (x, y), fields in features:
        assert list(fields) == SPR_FIELDS
        assert (fields["spr_x0"], fields["spr_y0"]) == HOME
        assert (fields["spr_dx"], fields["spr_dy"]) == (x - HOME[0], y - HOME[1])
        assert fields["spr_azim"] == pytest.approx(math.degrees(math.atan2(x - HOME[0], y - HOME[1])) % 360)
        assert [fields[name] for name in ("spr_dist", "spr_radius", "spr_gap")] == pytest.approx([10, 10, 20])
        assert fields["spr_status"] == "moved"
    expected = {"format_version": 1, "points": 2, "moved": 2, "crowded": 0, "skipped": 0, "pinned": 0, "metric": "l2",
                "method": "refined", "closest_before": 0, "closest": 20, "upper_bound": 20, "guarantee": 2.2393,
                "mean_displacement": 10, "max_displacement": 10, "fit": "none", "spacing": None, "unit": "m"}
    assert {key: report[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    assert report["bottleneck"] == [{"layer": "wells", "fids": [1, 2]}]
    assert list(report["seconds"]) == ["read", "solve", "write"]


@pytest.mark.parametrize("options, metres", [
    ("-radius 12m", 12), ("-radius 0.5KM", 500), ("-radius 10ft", 3.048), ("-radius 1e-1mi", 160.9344),
    ("-radius 2mm -scale 1:25,000", 50), ("-radius 72pt -scale 1000", 25.4), ("-radius 1km -max_radius 10ft", 3.048)])
def test_lengths_become_metres(spread, pair, tmp_path, options, metres):
    assert spread(*options.split(), "out.gpkg", pair)["closest"] == pytest.approx(2 * metres)
    assert column(tmp_path / "out.gpkg", "spr_radius") == pytest.approx([metres] * 2)


@pytest.mark.parametrize("options, message", [
    ("", "-radius or"), ("-radius -1", "negative"), ("-radius 1,5", "decimal point"), ("-radius nan", "not a length"),
    ("-radius 3yd", "not a unit"), ("-radius 1 -spacing 2mm", "-scale 1:25000"), ("-radius 1 -scale 2:1", "scale"),
    ("-radius 1 -scale 1:25.000", "ambiguous"), ("-radius 1 -spacng 2", "did you mean 'spacing'"),
    ("-radius 1 -metric l1", "l2, linf"), ("-radius 1 -threads 1.5", "threads"), ("-radius 1 -margin 1", "-spacing"),
    ("-radius 1 -radius_unit km", "-radius 2km"), ("-radius 1 -overwrite -append", "contradict"),
    ("-radius 1 -t_srs nonsense", "not a known CRS"), ("-radius 1 -f GTiff", "not a vector format"),
    ("-radius 1 -spat 1 2 3", "XMIN"), ("-radius 1 -lco FID", "NAME=VALUE"), ("-radius 1 -report out.gpkg", "two")])
def test_wrong_usage_says_what_to_pass(ogrspread, pair, tmp_path, options, message):
    assert message in ogrspread(*options.split(), "out.gpkg", pair, status=2).stderr
    assert list(tmp_path.iterdir()) == [pair]


@pytest.mark.parametrize("suffix", [".shp", ".gpkg"])
def test_a_layer_with_no_crs_takes_plain_units_only(ogrspread, spread, tmp_path, suffix):
    source = write(tmp_path / f"in{suffix}", [(5, 5), (5, 5)], epsg=None)
    assert "-a_srs" in ogrspread("-radius", "1km", "out.gpkg", source, status=1).stderr
    assert "-s_srs" in ogrspread("-radius", 1, "-t_srs", "EPSG:4326", "out.gpkg", source, status=1).stderr
    report = spread("-radius", 1, "out.gpkg", source)
    assert report["unit"] == "plain" and "no CRS" in report["notes"][0]
    assert closest(positions(tmp_path / "out.gpkg")) == pytest.approx(2)


def test_sizes_take_their_unit_the_margin_and_the_spacing_for_blanks(spread, tmp_path):
    far = (HOME[0] + 1000, HOME[1])
    write(tmp_path / "in.gpkg", [HOME, HOME, far, far], size=[2.0, 4.0, 2.0, None])
    spread(*"-radius 100 -size_field size -size_unit mm -scale 1:1000 -spacing 10 -margin 1 out.gpkg in.gpkg".split())
    placed = positions(tmp_path / "out.gpkg")
    assert [closest(placed[:2]), closest(placed[2:])] == pytest.approx([3 + 1, 6 + 1])


@pytest.mark.parametrize("options, words", [
    ("", ["bottleneck is at features 1, 2 of 'wells'", "-spacing spreads the rest further"]),
    ("-spacing 5", ["The spacing of 5 m is met."]),
    ("-spacing 50", ["2 crowded", "proved impossible", "largest known to fit is 20 m"])])
def test_the_summary_is_a_few_lines_on_standard_error(ogrspread, pair, options, words):
    done = ogrspread("-radius", 10, *options.split(), "out.gpkg", pair)
    assert done.stdout == "" and len(done.stderr.splitlines()) <= 5
    assert [phrase for phrase in words if phrase not in done.stderr] == []


def test_quiet_and_progress(ogrspread, pair):
    assert ogrspread("-radius", 1, "-q", "a.gpkg", pair).stderr == ""
    assert ogrspread("-radius", 1, "-q", "-progress", "b.gpkg", pair).stderr.endswith("...90...100\n")


def test_centers_measures_a_layer_with_no_radius(spread, tmp_path):
    homes = [HOME, (HOME[0] + 3, HOME[1] + 4), (HOME[0] + 100, HOME[1])]
    report = spread("-method", "centers", "-spacing", 6, "out.gpkg", write(tmp_path / "in.gpkg", homes))
    assert (report["closest"], report["crowded"], report["pinned"]) == (5, 2, 0)
    assert positions(tmp_path / "out.gpkg") == homes


@pytest.mark.parametrize("count", [0, 1])
def test_figures_that_do_not_exist_are_null(ogrspread, tmp_path, count):
    write(tmp_path / "in.gpkg", [HOME] * count, layer='a "quoted" <name>')
    ogrspread("-radius", 1, "-report", "r.json", "-preview", "p.svg", "-leaders", "l.gpkg", "out.gpkg", "in.gpkg")
    report = json.loads((tmp_path / "r.json").read_text())
    assert (report["points"], report["closest"], report["upper_bound"]) == (count, None, None)
    assert column(tmp_path / "out.gpkg", "spr_gap") == [None] * count
    assert "<svg" in (tmp_path / "p.svg").read_text()


def test_help_man_page_and_docs_name_the_same_options(ogrspread, build_dir, pytestconfig):
    flags = re.findall(r"^  (-[-a-z_]+)", ogrspread("--help").stdout, re.MULTILINE)
    manual = (build_dir / "ogrspread.1").read_text().replace("\\-", "-")
    page = (pytestconfig.rootpath / "docs" / "tool.md").read_text()
    assert len(flags) > 35
    assert [flag for flag in flags if f".B \\&{flag}" not in manual or not re.search(f"`{flag}[ `]", page)] == []


def test_version(tool):
    assert re.match(r"ogrspread \d+\.\d+\.\d+ ", subprocess.check_output([tool, "--version"], text=True))
