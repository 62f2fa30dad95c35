"""geospread.solve, and what it shares with geospread.spread."""
import inspect
import json
import sys
import types
from xml.etree import ElementTree

import numpy as np
import pytest

import geospread
from geospread import SpreadError, SpreadWarning, binding, solve

STACK = np.zeros((7, 2))


def closest(xy):
    return np.linalg.norm(xy[:, None] - xy, axis=2)[np.triu_indices(len(xy), 1)].min()


@pytest.mark.parametrize("seed", range(4))
def test_radii_hold_and_the_spacing_is_met(seed):
    random = np.random.default_rng(seed)
    xy, radius = random.integers(0, 8, (150, 2)) * 40.0, random.uniform(12, 30, 150)
    given = xy.copy()
    result = solve(xy, radius, spacing=8)
    moves = np.linalg.norm(result.xy - xy, axis=1)
    assert (xy == given).all() and (moves <= radius).all()
    assert closest(result.xy) == pytest.approx(result.report["closest"]) and closest(result.xy) >= 8
    assert result.distance == pytest.approx(moves) and list(result.status == "moved") == list(moves > 0)
    assert "is met" in repr(result)


def test_every_option_of_the_table_is_a_documented_keyword():
    names = {option.name for option in binding.options(binding.load())}
    assert names <= set(inspect.signature(geospread.spread).parameters)
    assert {name.removesuffix("_field") for name in names - {"centroids", "no_fields"}} <= set(
        inspect.signature(solve).parameters)
    for function in (geospread.spread, solve):
        assert [name for name in list(inspect.signature(function).parameters)[1:]
                if f"{name}:" not in function.__doc__ and f"{name}," not in function.__doc__] == []


def test_a_misspelt_keyword():
    with pytest.raises(TypeError, match="did you mean spacing"):
        solve(STACK, 1, spaceing=2)


def test_no_radius_and_no_points():
    result = solve(STACK, spacing=np.float32(10))
    assert closest(result.xy) >= 10 and np.isnan(result.radius).all()
    assert solve([], 1).xy.shape == (0, 2)


def test_sizes_one_for_all_or_each():
    assert closest(solve(STACK, 50, size=6).xy) == pytest.approx(6, rel=1e-3)
    assert closest(solve(STACK[:2], 50, size=[2, 8], margin=1).xy) == pytest.approx(6, rel=1e-3)


def test_a_row_with_no_position_is_skipped():
    result = solve([[0, 0], [np.nan, 1], [0, 0]], 5, spacing=2, leaders=True)
    assert list(result.status) == ["moved", "skipped", "moved"] and result.report["skipped"] == 1
    assert list(result.leader_rows) == [0, 2] and (result.leaders[:, 1] == result.xy[[0, 2]]).all()


@pytest.mark.parametrize("xy, radius, words", [
    ([[0, 0], [np.nan, 0], [0, 0]], [1, 1, -1], "row 2: .*radius"), ([[0, 0], [0, np.inf]], 1, "row 1: "),
    ([[0, 0]], [1, 2], "radius needs one value for each"), ([[0, 0, 0]], 1, "xy needs"), ([[0, 0]], "far", "radius")])
def test_errors_name_the_row_and_the_keyword(xy, radius, words):
    with pytest.raises(SpreadError, match=words):
        solve(xy, radius)


def test_a_warning_points_at_the_caller():
    with pytest.warns(SpreadWarning, match="blank radius") as caught:
        result = solve(STACK[:2], np.ma.array([1, 1], mask=[True, False]))
    assert caught[0].filename == __file__ and result.status[0] == "kept"


def test_progress(capsys):
    seen = []
    solve(STACK, 5, progress=seen.append)
    assert seen and seen == sorted(seen) and capsys.readouterr().err == ""
    solve(STACK, 5, progress=True)
    assert capsys.readouterr().err.endswith("100%\n")


def test_the_preview_and_the_report_as_files(tmp_path):
    result = solve(STACK, 5, preview=tmp_path / "it.svg", report=str(tmp_path / "it.json"))
    assert ElementTree.parse(tmp_path / "it.svg").getroot().tag.endswith("svg")
    assert json.loads((tmp_path / "it.json").read_text()) == result.report
    with pytest.raises(SpreadError, match="preview: .*no folder"):
        solve(STACK, 5, preview=tmp_path / "none/it.svg")


def test_the_preview_in_a_notebook(monkeypatch):
    with pytest.warns(SpreadWarning, match="needs a notebook"):
        solve(STACK, 5, preview=True)
    shown, shell = [], types.SimpleNamespace(kernel=object())
    monkeypatch.setitem(sys.modules, "IPython", types.SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", types.SimpleNamespace(display=lambda it, raw: shown.append(it)))
    solve(STACK, 5, preview=True)
    assert ElementTree.fromstring(shown[0]["image/svg+xml"]).tag.endswith("svg")
