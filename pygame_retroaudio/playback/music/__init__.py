"""`audio.music`: one transport for sampled music, streams, songs and modules."""

from .transport import Music

__all__ = ["Music"]
