"""Each platform's library as it is in the ZIP: what it needs, what it offers, and whether it works."""
import hashlib
import os
import re
import shutil
import struct
import subprocess
import zipfile
from pathlib import Path

import pytest

from release.platforms import PLATFORMS

ROOT = Path(__file__).resolve().parents[2]
DECLARED = {name for header in (ROOT / "libspread/include/spread").iterdir()
            for name in re.findall(r"(?m)^SPREAD_API .*?(spread_\w+)\(", header.read_text())}


@pytest.fixture
def library(need, dist_file, tmp_path):
    def extract(name):
        with zipfile.ZipFile(dist_file("spread-qgis-*.zip")) as archive:
            return Path(archive.extract(f"spread/binding/lib/{name}/{need(name).library}", tmp_path))
    return extract


@pytest.mark.parametrize("name, machine", [("linux-x86_64", "X86-64"), ("linux-arm64", "AArch64")])
def test_linux_needs_only_an_old_glibc(library, output_of, name, machine):
    path = library(name)
    assert machine in output_of("readelf", "-h", path)
    needed = re.findall(r"NEEDED.*\[(.*)\]", output_of("readelf", "-d", path))
    assert needed and all(re.match(r"(libc|libm|libpthread|libdl|ld-linux[-\w]*)\.so", it) for it in needed), needed
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", output_of("readelf", "-V", path)))) <= 28
    assert set(output_of("llvm-nm", "-Dj", "--defined-only", path).split()) == DECLARED


def test_windows_needs_only_the_system(library, output_of):
    headers = output_of("llvm-readobj", "--coff-imports", "--coff-exports", library("windows-x86_64"))
    assert "COFF-x86-64" in headers
    needed = re.findall(r"Import {\s*Name: (\S+)", headers)
    assert needed and all(re.match(r"kernel32\.|api-ms-win-crt-", it.lower()) for it in needed), needed
    assert set(re.findall(r"Export {[^}]*Name: (\S+)", headers)) == DECLARED


@pytest.mark.parametrize("name", ["macos-arm64", "macos-x86_64"])
def test_macos_needs_only_the_system(library, output_of, name):
    path = library(name)
    commands = output_of("llvm-objdump", "--macho", "--private-headers", path)
    assert name.removeprefix("macos-").upper() in commands and "minos 11.0" in commands
    assert re.findall(r"LC_LOAD\w*_DYLIB\n.*\n\s*name (\S+)", commands) == ["/usr/lib/libSystem.B.dylib"]
    exported = set(re.findall(r"(?m)^0x\w+\s+_(\S+)", output_of("llvm-objdump", "--macho", "--exports-trie", path)))
    # The linker's own two; the weak new and delete, which libc++ always exports; the types of Boost's exceptions.
    unavoidable = "_mh_dylib_header|__dso_handle|_Z(nw|na|dl|da)|_ZT[IS]N5boost.*exception"
    assert {it for it in exported if not re.match(unavoidable, it)} == DECLARED


def test_macos_on_arm64_is_signed(library, output_of):
    """The kernel checks each page against a hash in the signature's code directory."""
    path = library("macos-arm64")
    content, commands = path.read_bytes(), output_of("llvm-objdump", "--macho", "--private-headers", path)
    start = int(re.search(r"LC_CODE_SIGNATURE\n.*\n\s*dataoff (\d+)", commands)[1])
    magic, _, _, slot, offset = struct.unpack_from(">5I", content, start)
    assert (magic, slot) == (0xFADE0CC0, 0)
    magic, _, _, _, hashes, _, _, pages, limit, size, _, _, page_bits = struct.unpack_from(">9I4B", content,
                                                                                           start + offset)
    assert (magic, limit, size) == (0xFADE0C02, start, 32)
    expected = [hashlib.sha256(content[at:min(at + 2 ** page_bits, limit)]).digest()
                for at in range(0, limit, 2 ** page_bits)]
    assert content[start + offset + hashes:][:32 * pages] == b"".join(expected)


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    environment = os.environ | {"WINEPREFIX": str(tmp_path_factory.mktemp("wine")), "WINEDEBUG": "-all",
                                "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
    yield environment
    subprocess.run(["wineserver", "--kill"], env=environment, check=False)


@pytest.fixture(params=[name for name in PLATFORMS if not name.startswith("macos")])
def run_program(request, library, build_dir, output_of, tmp_path):
    """Runs a test program beside the shipped library, in a folder whose name is not Latin."""
    name = request.param
    path, folder = library(name), tmp_path / "мои карты"
    folder.mkdir()
    if name.startswith("windows"):
        shutil.copy(path, folder)
        runner, suffix, environment = ["wine"], ".exe", request.getfixturevalue("wine") | {"LC_ALL": "C.UTF-8"}
    else:
        shutil.copy(path, folder / "libspread.so.1")
        search = f"LD_LIBRARY_PATH={folder}"
        runner = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-E", search] if "arm64" in name else ["env", search]
        suffix, environment = "", None

    def run(program, *arguments):
        copy = shutil.copy(build_dir / "dist" / name / "bin" / (program + suffix), folder)
        return output_of(*runner, copy, *arguments, cwd=ROOT, env=environment)
    return run


def test_the_c_abi_with_threads_and_cancelling(run_program):
    assert "All tests passed" in run_program("capi_tests")


def test_the_quality_baseline(run_program):
    assert re.search(r"(?m)^0 of \d+ layers are worse", run_program("quality", "tests/quality/baseline.txt"))
