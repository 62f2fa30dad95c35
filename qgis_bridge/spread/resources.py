"""The plugin's own files, and its messages to the user."""
from pathlib import Path

from qgis.core import Qgis, QgsMessageLog

FOLDER = Path(__file__).absolute().parent
ICON = str(FOLDER / "icon.svg")
LIVE_ICON = str(FOLDER / "live.svg")
HELP_URL = (FOLDER / "help.html").as_uri()
LOG_TAG = "Spread"


def alert(message: str) -> None:
    """From any thread, where there is no dialog to show it. The desktop repeats it in the message bar."""
    QgsMessageLog.logMessage(message, LOG_TAG, Qgis.MessageLevel.Warning)
