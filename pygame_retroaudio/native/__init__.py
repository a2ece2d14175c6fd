"""Finds and binds the C libraries for mixing, modules and decoding, and checks the installed pygame."""
