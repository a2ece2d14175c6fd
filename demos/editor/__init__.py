"""The sound editor. `model` holds the sound, its history and its file, and `views` shows them."""

from .screen import Editor

DEMO = Editor
