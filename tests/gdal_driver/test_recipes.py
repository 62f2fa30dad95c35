"""The commands in the page of recipes run as they are written."""
import os
import re
import subprocess

from vector_files import column, read


def test_every_recipe_runs(tool, tmp_path, pytestconfig):
    (tmp_path / "sample_maps").symlink_to(pytestconfig.rootpath / "sample_maps")
    (tmp_path / "occurrence.txt").write_text(
        "scientificName\teventDate\tdecimalLatitude\tdecimalLongitude\tcoordinateUncertaintyInMeters\n"
        + "".join(f"Esox lucius\t2024-05-01\t51.2\t5.1\t{radius}\n" for radius in ("", "30", "90000")))
    commands = re.findall(r"```sh\n(.*?)```", (pytestconfig.rootpath / "docs" / "recipes.md").read_text(), re.DOTALL)
    for command in commands:
        done = subprocess.run(["sh", "-ec", command], cwd=tmp_path, capture_output=True, text=True,
                              env={**os.environ, "PATH": f"{tool.parent}:{os.environ['PATH']}"})
        assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    assert column(tmp_path / "records.gpkg", "spr_radius") == [100, 30, 2000]
    assert 0 < len(read(tmp_path / "long_leaders.gpkg")) < len(read(tmp_path / "labels.gpkg", "addresses_leaders"))
