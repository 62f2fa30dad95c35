"""Writes a run's outputs, all or nothing."""
from __future__ import annotations

import re
import shutil
import tempfile
from pathlib import Path
from typing import Any, Callable

from qgis.core import (QgsCoordinateReferenceSystem, QgsDataSourceUri, QgsFeatureSink, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingOutputLayerDefinition, QgsProcessingUtils, QgsProperty,
                       QgsVectorLayer)

from ..binding import Cancelled
from ..host.points import checked
from .features import Content
from .given import Given
from .tables import as_table, is_table

# Files beside an old output that would be taken for part of the new one.
SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".qpj", ".cpg", ".qix", ".sbn", ".sbx")
JOURNALS = ("-wal", "-shm", "-journal")


def plain_file(destination: str) -> Path | None:
    """None for memory, a database, or one layer of a file."""
    if destination in ("", "None", "TEMPORARY_OUTPUT") or "|" in destination or re.match(r"\w{3,}:|/vsi", destination):
        return None
    return Path(destination).absolute()


def geopackage_layer(path: Path, name: str) -> str:
    uri = QgsDataSourceUri()
    uri.setDatabase(str(path))
    uri.setDataSource("", name, "geom")
    return f"ogr:{uri.uri()}"


class Outputs:
    """Files are written in a folder beside their place, and moved there when all are whole.

    A database cannot be written that way. Once that has begun, the run can no longer be cancelled.
    """

    def __init__(self, given: Given, crs: QgsCoordinateReferenceSystem, own_columns: dict[str, str]) -> None:
        self.given, self.crs, self.own_columns = given, crs, own_columns
        self.stages: dict[Path, Path] = {}  # by the folder that their files go to
        self.written: dict[str, str] = {}
        self.can_cancel = True
        output, leaders = self.file("OUTPUT"), self.file("LEADERS")
        self.one_file = leaders is not None and output is not None and leaders.resolve() == output.resolve()
        if self.one_file and output is not None and output.suffix.lower() != ".gpkg":
            raise QgsProcessingException("The leaders can share the output's file only if that is a GeoPackage.")

    def __enter__(self) -> Outputs:
        return self

    def __exit__(self, *_: Any) -> None:
        for stage in self.stages.values():
            shutil.rmtree(stage, ignore_errors=True)

    def file(self, name: str) -> Path | None:
        value = self.given.values.get(name)
        appends = isinstance(value, QgsProcessingOutputLayerDefinition) and (
            value.useRemapping() or "layerName" in value.createOptions)
        return None if appends or name not in self.given else plain_file(self.given.destination(name))

    def staged(self, path: Path) -> Path:
        if path.parent not in self.stages:
            try:
                self.stages[path.parent] = Path(tempfile.mkdtemp(prefix=".spread-", dir=path.parent))
            except OSError as error:
                raise QgsProcessingException(f"Could not write {path}: {error.strerror}") from None
        return self.stages[path.parent] / path.name

    def sink_value(self, name: str) -> Any:
        value, path = self.given.values.get(name), self.file(name)
        if path is None:
            return value
        staged = str(self.staged(path))
        if name == "LEADERS" and self.one_file:  # QGIS would write them over the output
            staged = geopackage_layer(Path(staged), f"{path.stem}_leaders")
        definition = QgsProcessingOutputLayerDefinition(QgsProperty.fromValue(staged))
        definition.createOptions = getattr(value, "createOptions", {})
        return definition

    def write(self, name: str, content: Content, progress: Callable[[float], bool]) -> None:
        given, destination = self.given, self.given.destination(name)
        if is_table(destination):
            content = as_table(content, self.own_columns if name == "OUTPUT" else {})
        features: Any = checked(content.features, lambda done: progress(done / content.count) or not self.can_cancel)
        if self.file(name) is None and destination != "TEMPORARY_OUTPUT" and not destination.startswith("memory:"):
            features = list(features)
            self.check(progress)
            self.can_cancel = False
        flags = QgsFeatureSink.SinkFlags(*[QgsFeatureSink.SinkFlag.RegeneratePrimaryKey] * content.renumber)
        sink, self.written[name] = given.algorithm.parameterAsSink(
            {**given.values, name: self.sink_value(name)}, name, given.context, content.fields, content.kind, self.crs,
            flags)
        if sink is None:
            raise QgsProcessingException(given.algorithm.invalidSinkError(given.values, name))
        try:
            if not (all(sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert) for feature in features)
                    and sink.flushBuffer()):
                raise QgsProcessingException(f"Could not write {name}: {sink.lastError()}")
        finally:
            del sink  # closes its file, though an exception holds on to this frame

    def write_text(self, name: str, text: str) -> None:
        path = Path(self.given.algorithm.parameterAsFileOutput(self.given.values, name, self.given.context)).absolute()
        try:
            self.staged(path).write_text(text, encoding="utf-8")
        except OSError as error:
            raise QgsProcessingException(f"Could not write {path}: {error.strerror}") from None
        self.written[name] = str(self.staged(path))

    def layer(self, name: str) -> QgsVectorLayer:
        """A file is opened outside the context, which would hand it to the caller in place of its name."""
        in_memory = self.given.context.getMapLayer(self.written[name])
        return QgsVectorLayer(self.written[name]) if in_memory is None else in_memory

    def check(self, progress: Callable[[float], bool]) -> None:
        if not progress(1) and self.can_cancel:
            raise Cancelled()

    def commit(self) -> dict[str, str]:
        """Where each output is."""
        for folder, stage in self.stages.items():
            try:
                move_files(stage, folder)
            except OSError as error:
                raise QgsProcessingException(f"Could not replace {error.filename2 or error.filename}: {error.strerror}."
                                             f" If it is open in QGIS, remove its layer first.") from None
            self.written = {name: place.replace(str(stage), str(folder)).replace(stage.as_posix(), folder.as_posix())
                            for name, place in self.written.items()}
        for name, place in self.written.items():
            value = self.given.values[name]
            if self.file(name) is not None and getattr(value, "destinationProject", None) is not None:
                title = value.destinationName or self.given.algorithm.parameterDefinition(name).description()
                self.given.context.addLayerToLoadOnCompletion(place, QgsProcessingContext.LayerDetails(
                    title, value.destinationProject, name, QgsProcessingUtils.LayerHint.Vector))
        return self.written


def move_files(stage: Path, folder: Path) -> None:
    new = sorted(stage.iterdir(), key=lambda path: path.suffix.lower() != ".shp")  # if locked, it fails first
    names = {path.name for path in new}
    for path in new:
        target = folder / path.name
        if path.is_dir() and target.is_dir():
            target.rename(stage / f"{path.name}.old")
        path.replace(target)
        stale = [target.with_name(target.name + ending) for ending in JOURNALS]
        if target.suffix.lower() == ".shp":
            stale += [target.with_suffix(suffix) for suffix in SHAPEFILE_PARTS]
        for other in stale:
            if other.name not in names:
                other.unlink(missing_ok=True)
