"""What a MIDI file calls itself and its channels."""

import codecs
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from ....text import printable
from ...tags import Tags
from ..interpreter import NOTE_ON
from .tracks import Track

# What sequencers call a track that nobody has named.
_UNNAMED = re.compile(
    r"(?i)(\W|\d|_|track|trk|staff|midi|out|channel|ch|untitled|unnamed|new|song|sequence|seq|tempo|conductor"
    r"|control|master|setup|system|spur|spår|piste|pista|traccia|soft karaoke)*"
)
# One kanji alone, unless it is a common one, is more likely an accented letter and the letter after it.
_JAPANESE = re.compile("[\u3000-\u30ff\uff01-\uff5e]|[\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}")
_COMMON_KANJI = re.compile(rb"[\x88-\x98][\x80-\xfc]")


def tags_of(tracks: Sequence[Track]) -> Tags:
    """A karaoke file gives its title and then its artist after "@T". Otherwise the first track has the title."""
    karaoke = [
        text[2:].strip() for track in tracks for text in _texts(track, "text") if text.startswith("@T")
    ]
    is_a_part = len(tracks) > 1 and _channels_of(tracks[0])
    title = karaoke[0] if karaoke else "" if is_a_part else _name_of(tracks[0])
    rights = next((text for track in tracks for text in _texts(track, "copyright")), "")
    return Tags(title=title, artist=karaoke[1] if len(karaoke) > 1 else "", copyright=rights)


def channel_names(tracks: Sequence[Track]) -> dict[int, str]:
    """The names of the tracks that play one channel each. A name that several share tells nothing."""
    names: dict[int, str] = {}
    for track in tracks if len(tracks) > 1 else ():
        if len(channels := _channels_of(track)) == 1 and (name := _name_of(track)):
            names.setdefault(channels.pop(), name)
    uses = Counter(names.values())
    return {channel: name for channel, name in names.items() if uses[name] <= 2}


def _channels_of(track: Track) -> set[int]:
    return {status & 0x0F for _, status, _, _ in track.messages if status & 0xF0 == NOTE_ON}


def _name_of(track: Track) -> str:
    names = _texts(track, "track_name") + _texts(track, "instrument_name")
    return next((name for name in names if not _UNNAMED.fullmatch(name)), "")


def _texts(track: Track, kind: str) -> list[str]:
    field = "name" if kind.endswith("name") else "text"
    # mido reads every text as Latin-1, which keeps its bytes.
    found = (getattr(each, field).encode("latin-1", "replace") for _, each in track.meta if each.type == kind)
    lines = (printable(_decode(text.partition(b"\0")[0])).strip() for text in found)
    return [line for line in lines if line]


def _decode(data: bytes) -> str:
    """No encoding is named. These three cover nearly all files. A long text may be cut in mid-letter."""
    with suppress(UnicodeDecodeError):
        text = codecs.getincrementaldecoder("utf-8")().decode(data)
        if data.isascii() or not text.isascii():
            return text.removeprefix("\ufeff")
    with suppress(UnicodeDecodeError):
        text = codecs.getincrementaldecoder("cp932")().decode(data)
        if _JAPANESE.search(text) or _COMMON_KANJI.search(data):
            return text
    return data.decode("cp1252", "replace")
