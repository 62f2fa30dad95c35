"""The files in published/, and the result that each should give with a radius of 50 and a spacing of 20."""
from pathlib import Path

import pytest
from vector_files import closest, epsg_of, on_ground, read

PUBLISHED = Path(__file__).parent / "published"


def check(path, home=(10.5, 48.25), points=12, epsg=4326):
    placed = [(f.xy, (f.fields["spr_x0"], f.fields["spr_y0"])) for f in read(path) if f.xy]
    assert (len(placed), placed[0][1], epsg_of(path)) == (points, home, epsg)
    assert all(on_ground(*ends) <= 50 for ends in placed)
    assert closest([xy for xy, _ in placed], on_ground) == pytest.approx(20, rel=1e-3)
