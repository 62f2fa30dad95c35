"""The renderer "spread", which moves symbols apart as the map is drawn and changes no data."""
from .renderer import SpreadRenderer, SpreadRendererMetadata
from .settings import Settings

__all__ = ["Settings", "SpreadRenderer", "SpreadRendererMetadata"]
