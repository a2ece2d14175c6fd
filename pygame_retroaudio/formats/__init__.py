"""Bytes to immutable assets. Nothing here knows of playback."""
