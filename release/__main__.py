import argparse
import shutil
import subprocess
from pathlib import Path

from . import cross, qgis_zip, wheels
from .platforms import PLATFORMS

BUILD, DIST = cross.ROOT / "build", cross.ROOT / "dist"


def pack_deb(folder: Path) -> None:
    if not shutil.which("dpkg-deb"):
        print("This is no Debian system, so there is no .deb.")
        return
    packed = BUILD / "dist/deb"
    shutil.rmtree(packed, ignore_errors=True)
    subprocess.run(["cpack", "--config", str(BUILD / "CPackConfig.cmake"), "-B", str(packed)], check=True,
                   stdout=subprocess.DEVNULL)
    for package in packed.glob("*.deb"):
        shutil.copy(package, folder)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev dist", description="Fills dist/ with what users install.")
    parser.add_argument("names", nargs="*", metavar="PLATFORM", help=f"default: {', '.join(PLATFORMS)}")
    parser.add_argument("--with-tests", action="store_true", help="also build the programs that tests/dist runs")
    given = parser.parse_args()
    for name in set(given.names) - set(PLATFORMS):
        parser.error(f"no platform is called {name}; there are {', '.join(PLATFORMS)}")

    platforms = [PLATFORMS[name] for name in given.names or PLATFORMS]
    libraries = {platform: cross.build(platform, BUILD / "dist", given.with_tests and platform.cmake_system != "Darwin")
                 for platform in platforms}
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    qgis_zip.pack(BUILD / "qgis/spread", libraries, DIST)
    wheels.pack(libraries, DIST)
    pack_deb(DIST)
    for path in sorted(DIST.iterdir()):
        print(f"{path.stat().st_size / 1e6:5.1f} MB  {path}")


if __name__ == "__main__":
    main()
