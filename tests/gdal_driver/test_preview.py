"""The picture is a small, self-contained SVG that shows the result to scale."""
import math
import random
import re
from xml.etree import ElementTree

import pytest
from vector_files import HOME, write

SVG = "{http://www.w3.org/2000/svg}"
CROWDED = "#d1301a"


@pytest.fixture
def preview(ogrspread, tmp_path):
    """Draws in.gpkg, and returns the document and its panels: before, after, and the two close-ups."""
    def draw(*options):
        ogrspread(*options, "-preview", "p.svg", "out.gpkg", "in.gpkg")
        root = ElementTree.parse(tmp_path / "p.svg").getroot()
        return root, root.findall(SVG + "g")
    return draw


def circles(panel):
    return [tuple(float(circle.get(name)) for name in ("cx", "cy", "r")) for circle in panel.iter(SVG + "circle")]


def texts(element):
    return [text.text for text in element.iter(SVG + "text")]


def metres_per_pixel(panel):
    *_, bar, label = panel.find(SVG + "g")
    number, unit = label.text.split()[:2]
    return float(number) * (1000 if unit == "km" else 1) / float(re.search(r"l([\d.]+) 0", bar.get("d"))[1])


@pytest.mark.parametrize("epsg, home", [(27700, HOME), (2263, (1e6, 2e5)), (4326, (180, 65)), (4326, (0, -90)),
                                        (3857, (0, 11e6))])
def test_symbols_are_at_true_size_and_just_touch(preview, tmp_path, epsg, home):
    write(tmp_path / "in.gpkg", [home] * 7, epsg)
    root, panels = preview("-radius", 30, "-spacing", 10)
    assert "7" in texts(panels[2])
    assert any("7 points" in text for text in texts(root))
    for panel in panels[1::2]:
        symbols = circles(panel)
        assert len(symbols) == 7
        for x, y, radius in symbols:
            assert 2 * radius * metres_per_pixel(panel) == pytest.approx(10, rel=0.02)
            assert sorted(math.dist((x, y), other[:2]) for other in symbols)[1] == pytest.approx(2 * radius, rel=0.02)


@pytest.mark.parametrize("spacing, marked", [(5, 0), (50, 7)])
def test_crowded_points_are_marked(preview, tmp_path, spacing, marked):
    write(tmp_path / "in.gpkg", [HOME] * 7)
    after = preview("-radius", 30, "-spacing", spacing)[1][1]
    assert sum(len(group) for group in after.iter(SVG + "g") if group.get("fill") == CROWDED) == marked


def test_a_layers_name_stays_text(preview, tmp_path):
    name = "a<script>&\"é"
    write(tmp_path / "in.gpkg", [HOME] * 2, layer=name)
    root, _ = preview("-radius", 30)
    assert any(name in text for text in texts(root))
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= {
        "svg", "title", "g", "path", "circle", "rect", "text", "clipPath"}


@pytest.mark.parametrize("points, epsg, options", [
    ([], 4326, []), ([(3, 4)], 4326, []), ([(3, 4)], None, []), ([(3, 4)] * 2, 4326, ["-method", "centers"]),
    ([(0, 90), (0, -90), (180, 0), (180, 0)], 4326, ["-metric", "linf"]),
    ([(179.9999, 10)] * 3 + [(-60, 0)], 4326, ["-map_srs", "ESRI:54030"]),
])
def test_odd_layers_give_a_picture_with_sane_numbers(preview, tmp_path, points, epsg, options):
    write(tmp_path / "in.gpkg", points, epsg)
    _, panels = preview("-radius", 30, *options)
    assert len(panels) == (4 if points else 0)
    values = " ".join(value for panel in panels for element in panel.iter() for value in element.attrib.values())
    assert not re.search(r"nan|inf|[^#]\d{7}", values)


def test_many_points_make_a_small_file(preview, tmp_path):
    dice = random.Random(1)
    write(tmp_path / "in.gpkg", [(dice.uniform(0, 1e5), dice.uniform(0, 1e5)) for _ in range(40_000)], None,
          options=["SPATIAL_INDEX=NO"])
    _, panels = preview("-radius", 300, "-spacing", 150)
    assert (tmp_path / "p.svg").stat().st_size < 600_000
    assert circles(panels[3])


def test_one_distant_point_does_not_shrink_the_picture(preview, tmp_path):
    town = [(HOME[0] + 10 * (k % 30), HOME[1] + 10 * (k // 30)) for k in range(900)]
    write(tmp_path / "in.gpkg", town + [(0, 0)], None)
    after = preview("-radius", 3, "-spacing", 8)[1][1]
    assert "symbols at true size, 1 distant point left out" in texts(after)
    assert len(circles(after)) == 900


def test_a_stack_counts_its_small_symbols_too(preview, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 23, size=[20.0] * 3 + [0.01] * 20)
    assert "23" in texts(preview("-radius", 30, "-size_field", "size")[1][0])


def test_a_preview_is_not_written_under_the_name_of_another_format(ogrspread):
    assert ".svg" in ogrspread("-radius", 1, "-preview", "p.png", "out.gpkg", "in.gpkg", status=2).stderr


def test_shrunk_symbols_are_drawn_smaller_afterwards(preview, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 7)
    _, panels = preview("-radius", 10, "-spacing", 40, "-if_crowded", "shrink")
    for panel, width in zip(panels, [40, 10, 40, 10]):
        assert 2 * circles(panel)[0][2] * metres_per_pixel(panel) == pytest.approx(width, rel=0.02)


def test_hidden_points_are_counted_on_those_that_stand_for_them(preview, tmp_path):
    write(tmp_path / "in.gpkg", [HOME] * 12)
    _, panels = preview("-radius", 1, "-spacing", 10, "-if_crowded", "hide")
    assert len(circles(panels[3])) == 1 and "12" in texts(panels[3])


def test_groups_have_a_colour_each_and_their_names_stay_text(preview, tmp_path):
    kinds = ["<b>oak</b>", "ash & elm", None]
    write(tmp_path / "in.gpkg", [HOME] * 9, tree=kinds * 3)
    root, panels = preview("-spacing", 10, "-group_field", "tree")
    assert {*kinds[:2], "other"} <= {text.strip() for text in texts(root)}
    fills = {group.get("fill") for group in panels[1].iter(SVG + "g") if group.find(SVG + "circle") is not None}
    assert len(fills) == 3
