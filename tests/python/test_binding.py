"""The ctypes binding: its structs, finding the library, and exceptions that cross C."""
import ctypes
import os
import re
import signal
import subprocess
import threading
from array import array
from pathlib import Path

import numpy as np
import pytest

from geospread import binding
from geospread.binding import library, structs

INCLUDE = Path(__file__).resolve().parents[2] / "libspread/include"
CROWD = np.random.default_rng(1).uniform(0, 300, (2, 200_000))


class Nowhere(binding.Host):
    def describe(self, definition):
        return binding.Crs(0, binding.Kind.PROJECTED, "é" * 200, 1, 1, 6378137, 298.257)

    def convert(self, from_id, to_id, x, y):
        raise LookupError("no grid")


def test_the_structs_are_laid_out_as_in_the_headers(tmp_path):
    checks = []
    for name, struct in vars(structs).items():
        if isinstance(struct, type) and hasattr(struct, "_fields_"):
            c_name = "spread" + re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)
            checks.append(f"sizeof({c_name}) == {ctypes.sizeof(struct)}")
            checks += [f"offsetof({c_name}, {member}) == {getattr(struct, member).offset}"
                       for member, _ in struct._fields_]
    checks += [f"SPREAD_POINT_{name.upper()} == {number}" for number, name in enumerate(binding.fields.STATUS_NAMES)]
    checks += [f"SPREAD_CRS_{kind.name} == {kind.value}" for kind in binding.Kind]
    checks += [f"SPREAD_AXIS_{axis.name} == {axis.value}" for axis in binding.Axis]
    assert len(checks) > 100
    source = "#include <spread/spread_map.h>\n" + "".join(f'_Static_assert({it}, "{it}");\n' for it in checks)
    subprocess.run(["cc", "-fsyntax-only", "-I", INCLUDE, "-xc", "-"], input=source, text=True, check=True)


@pytest.mark.parametrize("form", [list, lambda it: array("d", it), lambda it: np.array(it, ">f8"), np.float32,
                                  lambda it: np.repeat(it, 2)[::2], lambda it: np.frombuffer(array("d", it).tobytes())])
def test_any_sequence_of_numbers_is_read(form):
    solution = binding.solve(binding.load(), form([1.0, 1.0]), form([5.0, 7.0]), form([0.0, 3.0]), spacing=4)
    assert [*solution.x, *solution.y] == pytest.approx([1, 1, 5, 9])


def test_an_array_that_is_too_short_never_reaches_c():
    with pytest.raises(ValueError, match="radius has 1 values, where 2"):
        binding.solve(binding.load(), [0, 0], [0, 0], [1])


def test_a_refusal_names_the_point():
    with pytest.raises(binding.Refused) as refusal:
        binding.solve(binding.load(), [0, 0], [0, 0], [1, -1])
    assert refusal.value.point == 1


def test_a_hosts_exception_is_raised_by_place():
    with pytest.raises(LookupError, match="no grid"):
        binding.place(binding.load(), binding.Points([0, 0], [0, 0], "mine"), {"radius": 1}, Nowhere())


def test_progress_can_cancel_or_raise():
    with pytest.raises(binding.Cancelled):
        binding.solve(binding.load(), *CROWD, CROWD[0], progress=lambda done: False)
    with pytest.raises(ZeroDivisionError):
        binding.solve(binding.load(), *CROWD, CROWD[0], progress=lambda done: 1 / 0)


def test_ctrl_c_while_c_runs(capfd):
    """It comes between callbacks, so Python handles it on entry to the next one."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.02, os.kill, [os.getpid(), signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            binding.solve(binding.load(), *CROWD, CROWD[0], progress=lambda done: timer.ident or timer.start())
    finally:
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert capfd.readouterr().err == ""


def test_a_copy_is_loaded_and_older_copies_go(tmp_path):
    copies = tmp_path / "мои копии"
    copies.mkdir()
    (copies / "libspread-older.so").touch()
    assert [Path(binding.load(copies)._name)] == list(copies.iterdir())


def test_the_original_is_loaded_where_no_copy_can_be_made(tmp_path):
    (tmp_path / "file").touch()
    assert Path(binding.load(tmp_path / "file/copies")._name) == library.find()


def test_a_missing_library_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("SPREAD_LIBRARY", str(tmp_path / "none.so"))
    with pytest.raises(binding.LibraryError, match="none.so"):
        binding.load(tmp_path)


@pytest.mark.parametrize("system, build, machine, expected", [
    ("win32", "win-amd64", "ARM64", ("windows", "x86_64")), ("darwin", "universal2", "arm64", ("macos", "arm64")),
    ("linux", "linux-aarch64", "aarch64", ("linux", "arm64"))])
def test_the_platform_is_that_of_the_process(monkeypatch, system, build, machine, expected):
    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", system)
        patch.setattr("sysconfig.get_platform", lambda: build)
        patch.setattr("platform.machine", lambda: machine)
        found = library.this_platform()
    assert found == expected
