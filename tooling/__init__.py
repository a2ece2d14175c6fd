"""Builds the kernel and the wheels, and runs the tests on Windows Python. None of it is installed."""
