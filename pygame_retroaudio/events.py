"""The pygame events that `tick()` posts.

Their numbers are at the top of pygame's range, where neither `USEREVENT + n` nor `custom_type()` gets to.
`custom_type()` itself will not do, since `pygame.quit()` makes it hand out the same numbers again.
"""

from contextlib import suppress

from .native.pygame_mixer import pygame

MUSIC_END: int = pygame.NUMEVENTS - 32
"""A piece of music ended by itself. It has `source`, and `error`: None, or what cut a stream short."""

CRY_END: int = MUSIC_END + 1
"""A cry ended or was stopped. It has `cry`."""

BEAT: int = MUSIC_END + 2
"""A beat is being heard. It has `bar`, and `beat` within the bar, both counted from 0."""


def post(kind: int, attributes: dict[str, object]) -> None:
    """A game with no event queue, or a full one, goes without."""
    if pygame.display.get_init():
        with suppress(pygame.error):
            pygame.event.post(pygame.event.Event(kind, attributes))
