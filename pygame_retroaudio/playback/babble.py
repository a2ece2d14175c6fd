"""Speaks a line of dialogue."""
