"""The menu of demos."""

from .common import Demo


class Launcher(Demo):
    title = "Demos"
    choice: str | None = None
