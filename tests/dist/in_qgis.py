"""Unpacks the ZIP as QGIS's installer does, runs the plugin, and says which libspread is loaded."""
import os
import sys
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication

app = QgsApplication([], False)
app.initQgis()
plugins = Path(app.qgisSettingsDirPath(), "python/plugins")
sys.path += [f"{app.pkgDataPath()}/python", f"{app.pkgDataPath()}/python/plugins", str(plugins)]
qgis.utils.plugin_paths = [str(plugins)]


def main(archive, source):
    import processing
    from pyplugin_installer.unzip import unzip
    plugins.mkdir(parents=True)
    unzip(archive, str(plugins))
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("spread") and qgis.utils.startProcessingPlugin("spread")
    outputs = processing.run("spread:spreadpoints", {"INPUT": source, "RADIUS": 40, "SPACING": 8, "OUTPUT": "memory:"})
    print("moved", outputs["MOVED"])
    for line in Path("/proc/self/maps").read_text().splitlines():
        if "libspread" in line:
            print("loaded", line.split(maxsplit=5)[5])
    sys.stdout.flush()


main(*sys.argv[1:])
os._exit(0)  # QGIS crashes at exit while a layer is open
