"""Does, as an asset is loaded, the work that would otherwise hold up the frame of its first play."""

from typing import Any

from ..formats.common import class_name_of


def prepare(asset: Any) -> None:
    """Imports the asset's player and makes its score, if it is of a kind that has one."""
    match class_name_of(asset):
        case "Sfx":
            from .sounds import score_of_sfx

            score_of_sfx(asset)
        case "Cry":
            from .sounds import score_of_cry

            score_of_cry(asset)
        case "Song":
            from .music.song import score_of_song

            score_of_song(asset)
        case "Tune":
            from .tunes import score_of_tune

            score_of_tune(asset)
