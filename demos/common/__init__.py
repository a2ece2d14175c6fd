"""What the demos share: a pixel font, a palette, a window, scripted input and the `Demo` interface."""

from . import palette, script
from .demo import ASSETS, FRAME_RATE, Demo, KeyHelp
from .font import CAP_HEIGHT, CELL_WIDTH, LINE_HEIGHT, draw_text, fit_text, text_width, wrap_text
from .palette import Colour
from .panels import HELP_TOP, draw_panel, draw_scope
from .script import Script
from .window import HEIGHT, WIDTH

__all__ = [
    "ASSETS",
    "CAP_HEIGHT",
    "CELL_WIDTH",
    "FRAME_RATE",
    "HEIGHT",
    "HELP_TOP",
    "LINE_HEIGHT",
    "WIDTH",
    "Colour",
    "Demo",
    "KeyHelp",
    "Script",
    "draw_panel",
    "draw_scope",
    "draw_text",
    "fit_text",
    "palette",
    "script",
    "text_width",
    "wrap_text",
]
