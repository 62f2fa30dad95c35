"""Each test provokes a message about the options or the output, does what it says, and checks the result."""
import pytest
from advice import flag, suggested
from vector_files import HOME, closest, column, epsg_of, layer_names, on_ground, positions, write


@pytest.fixture
def pair(tmp_path):
    return write(tmp_path / "in.gpkg", [HOME] * 2, own=[4.0, None])


# What is given, the option that the message shows, what stays beside it, and the closest pair afterwards.
@pytest.mark.parametrize("given, option, kept, metres", [
    ("-radius 2 -radius_unit km", "-radius", "", 4000),
    ("-spacing 2 -size_unit mm -scale 1000", "-spacing", "-scale 1000", 2),
    ("-spacing 2mm", "-scale", "-spacing 2mm", 50)])
def test_a_setting_that_is_shown(ogrspread, spread, pair, given, option, kept, metres):
    said = ogrspread(*given.split(), "out.gpkg", pair, status=2).stderr.split("as in", 1)[1]
    assert spread(*suggested(said, option, 1), *kept.split(), "out.gpkg", pair)["closest"] == pytest.approx(metres,
                                                                                                            1e-3)


@pytest.mark.parametrize("given, option, value, metres", [
    ("", "-radius", 4, 8), ("", "-spacing", 4, 4), ("-radius 9 -margin 1", "-spacing", 4, 5),
    ("-radius 9 -if_crowded shrink", "-spacing", 4, 4)])
def test_an_option_that_is_missing(ogrspread, spread, pair, given, option, value, metres):
    said = ogrspread(*given.split(), "out.gpkg", pair, status=2).stderr
    assert spread(*given.split(), flag(said, option), value, "out.gpkg", pair)["closest"] == pytest.approx(metres, 1e-3)


def test_a_largest_size_needs_a_quantity(ogrspread, pair, tmp_path):
    said = ogrspread("-max_size", 6, "out.gpkg", pair, status=2).stderr
    ogrspread("-max_size", 6, flag(said, "-size_field"), "own", "out.gpkg", pair)
    assert column(tmp_path / "out.gpkg", "spr_size") == [6, 0]


@pytest.mark.parametrize("given, option, metres", [("-radius_field own", "-radius", 10),
                                                   ("-radius 9 -size_field own", "-spacing", 5)])
def test_a_value_for_blanks(ogrspread, spread, pair, given, option, metres):
    said = ogrspread(*given.split(), "a.gpkg", pair).stderr
    assert spread(*given.split(), flag(said, option), 6, "b.gpkg", pair)["closest"] == pytest.approx(metres, 1e-3)


@pytest.mark.parametrize("given", ["-radius 5m", "-radius 5 -map_srs EPSG:3857"])
def test_a_layer_with_no_crs(ogrspread, spread, tmp_path, given):
    command = [*given.split(), "out.gpkg", write(tmp_path / "in.gpkg", [(4, 50)] * 2, epsg=None)]
    spread(*suggested(ogrspread(*command, status=1).stderr, "-a_srs"), *command)
    assert closest(positions(tmp_path / "out.gpkg"), on_ground) == pytest.approx(10, 1e-2)


@pytest.mark.parametrize("epsg, given", [(None, "-t_srs EPSG:27700"), (4326, ""), (4326, "-t_srs EPSG:27700")])
def test_a_crs_that_is_missing_or_wrong(ogrspread, spread, tmp_path, epsg, given):
    command = ["-radius", 5, *given.split(), "out.gpkg", write(tmp_path / "in.gpkg", [HOME] * 2, epsg=epsg)]
    spread(flag(ogrspread(*command, status=1).stderr, "-s_srs"), "EPSG:27700", *command)
    assert (epsg_of(tmp_path / "out.gpkg"), closest(positions(tmp_path / "out.gpkg"))) == (27700,
                                                                                           pytest.approx(10, 1e-2))


def test_assigning_and_reprojecting(ogrspread, spread, tmp_path):
    command = ["-method", "centers", "-t_srs", "EPSG:3857", "out.gpkg",
               write(tmp_path / "in.gpkg", [(1, 0)], epsg=None)]
    said = ogrspread("-a_srs", "EPSG:4326", *command, status=2).stderr
    spread(flag(said, "-s_srs"), "EPSG:4326", *command)
    assert positions(tmp_path / "out.gpkg") == [pytest.approx((111319.49, 0), abs=0.01)]


def test_points_that_are_off_the_map(ogrspread, spread, tmp_path):
    write(tmp_path / "in.gpkg", [(1, 1), (179, 1)], epsg=4326, n=[1, 2])
    command = ["-spacing", 5, "-map_srs", "+proj=ortho +datum=WGS84", "-overwrite", "out.gpkg", "in.gpkg"]
    said = ogrspread(*command, status=1).stderr
    for advice in [flag(said, "-where"), "n = 1"], [flag(said, "-spat"), 0, 0, 9, 9]:
        spread(*advice, *command)
        assert column(tmp_path / "out.gpkg", "n") == [1]


@pytest.mark.parametrize("option, more, layers, features", [
    ("-overwrite", [], ["wells"], 2), ("-append", [], ["wells"], 4), ("-update", ["-nln", "b"], ["wells", "b"], 2)])
def test_an_output_that_exists(ogrspread, pair, tmp_path, option, more, layers, features):
    command = ["-radius", 5, "out.gpkg", pair]
    ogrspread(*command)
    advice = [flag(ogrspread(*command, status=1).stderr, option)]
    if more:
        flag(ogrspread(*advice, *command, status=1).stderr, more[0])
    ogrspread(*advice, *more, *command)
    assert (layer_names(tmp_path / "out.gpkg"), len(positions(tmp_path / "out.gpkg"))) == (layers, features)


def test_an_output_that_is_the_source(ogrspread, pair):
    said = ogrspread("-radius", 5, "-overwrite", pair, pair, status=1).stderr
    ogrspread("-radius", 5, flag(said, "-update"), flag(said, "-nln"), "moved", pair, pair)
    assert positions(pair, "wells") == [HOME] * 2 and closest(positions(pair, "moved")) == pytest.approx(10)


def test_an_output_of_no_known_format(ogrspread, pair, tmp_path):
    said = ogrspread("-radius", 5, "out.points", pair, status=2).stderr
    ogrspread("-radius", 5, flag(said, "-f"), "GeoJSON", "out.points", pair)
    assert closest(positions(tmp_path / "out.points")) == pytest.approx(10)


def test_two_layers_under_one_name(ogrspread, pair, tmp_path):
    command = ["-radius", 5, "-nln", "all", "out.gpkg", write(pair, [HOME], layer="springs")]
    said = ogrspread(*command, status=1).stderr
    ogrspread(flag(said, "-append"), *command)
    assert len(positions(tmp_path / "out.gpkg", "all")) == 3


def test_appending_to_a_layer_in_another_crs(ogrspread, pair, tmp_path):
    command = ["-radius", 5, "-append", write(tmp_path / "out.gpkg", [], epsg=4326), pair]
    ogrspread(flag(ogrspread(*command, status=1).stderr, "-t_srs"), "EPSG:4326", *command)
    assert closest(positions(tmp_path / "out.gpkg"), on_ground) == pytest.approx(10, 1e-2)


def test_a_feature_that_cannot_be_reprojected(ogrspread, tmp_path):
    write(tmp_path / "in.gpkg", [(0, 0), (179, 0)], epsg=4326)
    command = ["-radius", 5, "-t_srs", "+proj=ortho +datum=WGS84", "out.gpkg", "in.gpkg"]
    ogrspread(flag(ogrspread(*command, status=1).stderr, "-skipfailures"), *command)
    assert column(tmp_path / "out.gpkg", "spr_status") == ["kept", "skipped"]
