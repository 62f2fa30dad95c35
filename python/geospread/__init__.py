"""Moves overlapping map points apart, each no further than its own radius."""
