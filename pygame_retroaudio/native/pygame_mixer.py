"""pygame's own mixer module. After `install()`, the name `pygame.mixer` leads to ours instead."""

from .pygame_install import require_pygame

require_pygame()

import pygame  # noqa: E402
from pygame import mixer  # noqa: E402

__all__ = ["mixer", "pygame"]
