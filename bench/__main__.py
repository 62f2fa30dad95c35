import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

from osgeo import gdal

from .contestants import Arena
from .sections import Sections
from .table import Tables

USUAL = ["quality", "stacks", "planted", "peers", "speed", "hard", "crowded", "hiding", "globe", "dorling", "tiles",
         "renderer"]
SLOW = ["d3_large", "ten_million", "cancel"]


def arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:13}{getattr(Sections, name).__doc__}" for name in USUAL + SLOW)
    parser = argparse.ArgumentParser(
        prog="./dev bench", formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Measures ogrspread beside its peers, and prints Markdown tables.",
        epilog=f"sections:\n{listing}\n\nThe real layers are read from the folder that SPREAD_TEST_DATA names.")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all but the slow ones")
    parser.add_argument("--quick", action="store_true", help="small layers, once each: too small to judge speed by")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each short command (default: 3)")
    parser.add_argument("--time-limit", type=int, default=900, metavar="SECONDS", help="for one run (default: 900)")
    parser.add_argument("--tool", type=Path, default=Path("build/bin/ogrspread"), help="the ogrspread to measure")
    given = parser.parse_args()
    for name in set(given.sections) - set(USUAL + SLOW):
        parser.error(f"no section is called {name}; there are {', '.join(USUAL + SLOW)}")
    return given


def machine() -> str:
    processors = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", processors.read_text()) if processors.exists() else None
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, GDAL {gdal.__version__}"


def main() -> int:
    given = arguments()
    tables = Tables()
    print(f"Measured on {machine()}. Targets are in brackets.")
    with tempfile.TemporaryDirectory(prefix="spread-bench-") as folder:
        arena = Arena(given.tool.resolve(), Path(folder), 1 if given.quick else given.repeats, given.time_limit)
        sections = Sections(arena, tables, given.quick)
        for name in given.sections or USUAL:
            getattr(sections, name)()
    tables.finish()
    return 1 if tables.failed or tables.missed else 0


if __name__ == "__main__":
    sys.exit(main())
