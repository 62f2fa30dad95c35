"""The real QGIS, with the plugin as the build leaves it."""
import gc
import os
import shutil
import sys
from functools import partial
from pathlib import Path
from types import SimpleNamespace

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
def project(qgis_app):
    from qgis.core import QgsProject
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def canvas(qgis_app, monkeypatch):
    """Stands in for the desktop, whose canvas shows `settings`. desktop.py has the real one."""
    import qgis.utils
    canvas = SimpleNamespace(settings=None, mapSettings=lambda: canvas.settings)
    monkeypatch.setattr(qgis.utils, "iface", SimpleNamespace(mapCanvas=lambda: canvas))
    return canvas


def run_algorithm(name, feedback=None, **values):
    """processing.run, by default into memory. The log and its warnings are added to the outputs."""
    import processing
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject
    feedback, warnings, context = feedback or QgsProcessingFeedback(), [], QgsProcessingContext()
    feedback.pushWarning = warnings.append
    context.setProject(QgsProject.instance())
    values = {name: str(value) if isinstance(value, Path) else value for name, value in values.items()}
    outputs = processing.run(f"spread:{name}", {"OUTPUT": "TEMPORARY_OUTPUT", **values}, feedback=feedback,
                             context=context)
    return {**outputs, "log": feedback.textLog(), "warnings": warnings}


@pytest.fixture
def run(project):
    return partial(run_algorithm, "spreadpoints")


@pytest.fixture
def run_symbols(project):
    return partial(run_algorithm, "spreadsymbols")


@pytest.fixture
def profile(build_dir, tmp_path):
    """The environment of a user who has installed the plugin, and nothing else of Spread."""
    shutil.copytree(build_dir / "qgis/spread", tmp_path / "config/profiles/default/python/plugins/spread")
    (tmp_path / "config/profiles/default/QGIS").mkdir()
    shutil.copy(Path(__file__).with_name("offline.ini"), tmp_path / "config/profiles/default/QGIS/QGIS3.ini")
    return os.environ | {"QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "config"), "QT_QPA_PLATFORM": "offscreen",
                         "HOME": str(tmp_path), "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
