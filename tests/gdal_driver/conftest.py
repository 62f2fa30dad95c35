"""Fixtures that several of these files use."""
from postgis_server import database, postgres  # noqa: F401
