"""Frames that come in."""
