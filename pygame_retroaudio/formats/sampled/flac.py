"""FLAC's metadata blocks."""

from ...errors import FormatError
from .comments import loop_in_comments
from .container import Container, Facts, Splice

_COMMENTS = 4
_MOST_BLOCKS = 10_000


def inspect_flac(file: Container) -> Facts:
    """Finds the loop points."""
    start = file.after_id3()
    stream = int.from_bytes(file.take(start + 18, 8, "its header"), "big")
    sample_rate, frames = stream >> 44, stream & (1 << 36) - 1
    if frames == 0:
        raise FormatError(
            f"{file.name}: byte {start + 21}: it states no length; encode it to a file and not to a pipe"
        )
    loop = None
    offset = start + 4
    for _ in range(_MOST_BLOCKS):
        header = file.take(offset, 4, "its header")
        size = int.from_bytes(header[1:], "big")
        if header[0] & 0x7F == _COMMENTS and loop is None:
            loop = loop_in_comments(file.take(offset + 4, size, "its tags"), sample_rate)
        offset += 4 + size
        if header[0] & 0x80:
            break
    return Facts(loop=loop, splice=Splice(b"", start, file.size) if start else None)
