"""Plays stems as music."""

from .track import Request, Track


def make_track(request: Request, asset: object) -> Track | None:
    return None
