"""Builds what users install. Run it through ./dev dist."""
