"""Writes WAV files, and Ogg Vorbis files with loop tags."""

import io
import struct
import wave

import numpy as np
import soundfile

from ..synthesis import Signal

PAGE_HEADER_BYTES = 27
SEAM_FRAMES = 8


def write_wav(mono: Signal, rate: int) -> bytes:
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 2, rate, len(mono), "NONE", ""))
        writer.writeframes(np.round(mono * 32767).astype(np.int16).tobytes())
    return file.getvalue()


def write_ogg(stereo: Signal, rate: int, title: str, loop_start: int, loop_length: int) -> bytes:
    """The loop may start up to 50 ms late, so the sound must go on repeating for that long past its end."""
    # Coding noise differs on the two sides of the seam. It goes where they agree best.
    decoded, _ = soundfile.read(io.BytesIO(_encoded(stereo, rate, {})))
    start, end = (decoded[frame:][: rate // 20] for frame in (loop_start, loop_start + loop_length))
    mismatch = np.convolve(((start - end) ** 2).sum(axis=1), np.ones(SEAM_FRAMES), "valid")
    loop_start += int(mismatch.argmin()) + SEAM_FRAMES // 2

    # libsndfile writes only the tags it knows, so two of those hold the loop tags' places, at equal length.
    tags = {"artist": f"LOOPSTART={loop_start}", "album": f"LOOPLENGTH={loop_length}"}
    fillers = {name: "#" * (len(tag) - len(name) - 1) for name, tag in tags.items()}
    data = _encoded(stereo, rate, {"title": title, **fillers})
    for name, tag in tags.items():
        place = data.upper().index(f"{name.upper()}={fillers[name]}".encode())
        data = data[:place] + tag.encode() + data[place + len(tag) :]
    return _resealed(data)


def _encoded(stereo: Signal, rate: int, tags: dict[str, str]) -> bytes:
    file = io.BytesIO()
    with soundfile.SoundFile(file, "w", rate, 2, format="OGG", compression_level=0.9) as writer:
        for name, text in tags.items():
            setattr(writer, name, text)
        # The encoder puts a whole write on the stack.
        for start in range(0, len(stereo), rate):
            writer.write(stereo[start : start + rate])
    return file.getvalue()


def _resealed(data: bytes) -> bytes:
    """Gives every page a fixed serial number in place of the random one, and a new checksum."""
    pages = []
    while data:
        body = PAGE_HEADER_BYTES + data[PAGE_HEADER_BYTES - 1]
        size = body + sum(data[PAGE_HEADER_BYTES:body])
        page, data = bytearray(data[:size]), data[size:]
        struct.pack_into("<I", page, 14, 1)
        struct.pack_into("<I", page, 22, 0)
        struct.pack_into("<I", page, 22, _checksum(page))
        pages.append(page)
    return b"".join(pages)


def _checksum(page: bytearray) -> int:
    remainder = 0
    for byte in page:
        remainder ^= byte << 24
        for _ in range(8):
            remainder = remainder << 1 ^ (0x104C11DB7 if remainder >> 31 else 0)
    return remainder
