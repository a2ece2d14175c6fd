"""pygame's own mixer module. After `install()`, the name `pygame.mixer` leads to ours instead."""

from pygame import mixer

__all__ = ["mixer"]
