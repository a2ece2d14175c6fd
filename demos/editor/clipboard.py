"""The system's clipboard, where there is one."""

import pygame


def copy(text: str) -> bool:
    """Whether it worked."""
    try:
        pygame.scrap.put_text(text)
    except (pygame.error, NotImplementedError):
        return False
    return paste() == text


def paste() -> str:
    try:
        return pygame.scrap.get_text()
    except (pygame.error, NotImplementedError, UnicodeError):
        return ""
