"""Past its limits, or short of memory, the library returns a status: it neither aborts nor grinds on."""
import subprocess

import pytest

OK, INVALID, OUT_OF_MEMORY, FAILED = 0, 1, 3, 4


@pytest.fixture(params=["planar", "gdal"])
def capped(request, build_dir):
    def run(count=1000, claimed=None, coordinate=0, radius=1, spacing=2, spare_megabytes=300):
        arguments = [count, claimed or count, coordinate, radius, spacing, spare_megabytes]
        done = subprocess.run([build_dir / "bin/capped", request.param, *map(str, arguments)], capture_output=True,
                              text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        status, _, message = done.stdout.partition(" ")
        return int(status), message
    return run


@pytest.mark.parametrize("claimed", [200_000_001, 2 ** 32 + 5, 2 ** 64 - 1])
def test_too_many_points_are_refused_before_any_is_read(capped, claimed):
    status, message = capped(claimed=claimed)
    assert status == INVALID and "200000000" in message.replace(",", "")


@pytest.mark.parametrize("name, word", [("coordinate", "999"), ("radius", "999"), ("spacing", "spacing")])
@pytest.mark.parametrize("value", [1.01e15, 1e308])
def test_a_length_beyond_the_limit_is_refused(capped, name, word, value):
    status, message = capped(**{name: value})
    assert status == INVALID and word in message and "1e15" in message.replace("+", "")


@pytest.mark.parametrize("name", ["coordinate", "radius", "spacing"])
def test_a_length_at_the_limit_is_solved(capped, name):
    assert capped(**{name: 1e15})[0] == OK


def test_running_out_of_memory_at_any_stage_is_a_status(capped):
    statuses = [capped(count=150_000, spare_megabytes=spare)[0] for spare in (0, 2, 5, 8, 11, 14, 18, 24, 32, 48, 600)]
    assert statuses[0] == OUT_OF_MEMORY and statuses[-1] == OK
    assert set(statuses) <= {OK, OUT_OF_MEMORY, FAILED}


@pytest.mark.parametrize("arguments, row", [(["-radius", "1e16"], "1,1"), (["-radius", "1"], "1e16,1"),
                                            (["-radius", "1", "-spacing", "1e13km", "-a_srs", "EPSG:27700"], "1,1")])
def test_the_tool_refuses_a_length_beyond_the_limit(tool, tmp_path, arguments, row):
    (tmp_path / "in.csv").write_text(f"x,y\n0,0\n{row}\n")
    done = subprocess.run(["prlimit", "--data=1000000000", "--cpu=10", tool, *arguments, "out.gpkg", "in.csv"],
                          cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode in (1, 2) and "1e15" in done.stderr.replace("+", "")
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]
