"""The pygame events that `tick()` posts.

Their numbers are at the top of pygame's range, where neither `USEREVENT + n` nor `custom_type()` gets to.
`custom_type()` itself will not do, since `pygame.quit()` makes it hand out the same numbers again.
"""

from contextlib import suppress

from .native.pygame_mixer import pygame

MUSIC_END: int = pygame.NUMEVENTS - 32
"""The type of the event that `tick()` posts when a piece of music ends by itself.

Attributes:
    source: What you gave to play.
    error: None; or, if a streamed file failed while it played, the error that cut it short.
"""

CRY_END: int = MUSIC_END + 1
"""The type of the event that `tick()` posts when a cry ends or is stopped.

Attributes:
    cry: The `Cry`.
"""

BEAT: int = MUSIC_END + 2
"""The type of the event that `tick()` posts when a beat of the music is heard. See docs/music.md#beats.

Attributes:
    bar: Which bar of the piece it is in, from 0.
    beat: Which beat of that bar it is, from 0.
"""


def post(kind: int, attributes: dict[str, object]) -> None:
    """A game with no event queue, or a full one, goes without."""
    if pygame.display.get_init():
        with suppress(pygame.error):
            pygame.event.post(pygame.event.Event(kind, attributes))
