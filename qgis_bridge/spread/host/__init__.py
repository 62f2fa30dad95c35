"""QGIS as the library's host: its coordinate systems, its shapes and its features."""
