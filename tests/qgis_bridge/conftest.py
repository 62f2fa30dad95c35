"""The real QGIS, with the plugin as the build leaves it."""
import gc
import os
import sys
import zipfile
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).resolve().parents[2] / "sample_maps"


def close_layers():
    """The frames of a failed run are never released, and a file that is open when QGIS exits crashes Python."""
    from qgis.core import QgsVectorLayer
    from qgis.PyQt import sip
    for layer in [found for found in gc.get_objects() if type(found) is QgsVectorLayer]:
        if not sip.isdeleted(layer) and sip.ispyowned(layer):
            sip.delete(layer)


@pytest.fixture(scope="session")
def qgis_app(build_dir, tmp_path_factory):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    os.environ["QGIS_CUSTOM_CONFIG_PATH"] = str(tmp_path_factory.mktemp("qgis"))
    from qgis.core import QgsApplication
    app = QgsApplication([], True)
    app.initQgis()
    sys.path += [str(Path(app.pkgDataPath()) / "python/plugins"), str(build_dir / "qgis")]
    from processing.core.Processing import Processing
    import spread
    Processing.initialize()
    plugin = spread.classFactory(None)
    plugin.initGui()
    yield app
    plugin.unload()
    close_layers()
    app.exitQgis()


@pytest.fixture
def run(qgis_app):
    """processing.run of the algorithm, by default into memory. The log and its warnings are added to the outputs."""
    import processing
    from qgis.core import QgsProcessingFeedback, QgsProject

    def run_algorithm(feedback=None, **values):
        feedback, warnings = feedback or QgsProcessingFeedback(), []
        feedback.pushWarning = warnings.append
        values = {name: str(value) if isinstance(value, Path) else value for name, value in values.items()}
        outputs = processing.run("spread:spreadpoints", {"OUTPUT": "TEMPORARY_OUTPUT", **values}, feedback=feedback)
        return {**outputs, "log": feedback.textLog(), "warnings": warnings}
    yield run_algorithm
    QgsProject.instance().clear()


@pytest.fixture
def profile(build_dir, tmp_path):
    """The environment of a user who has installed the plugin from its zip, and the library somewhere else."""
    with zipfile.ZipFile(build_dir / "spread-qgis-plugin.zip") as archive:
        archive.extractall(tmp_path / "config/profiles/default/python/plugins")
    return os.environ | {"QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "config"), "QT_QPA_PLATFORM": "offscreen",
                         "HOME": str(tmp_path), "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
                         "SPREAD_GDAL_LIBRARY": str(build_dir / "lib/libspread_gdal.so")}
