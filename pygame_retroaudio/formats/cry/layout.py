"""The bytes of a `.wcryseq` file: a step count, a divisor, then 4 channels of 4 tracks of 64 steps."""

from ...errors import FormatError

MAX_STEPS = 64
STEP_SECONDS = 3 / 64
HEADER_BYTES = 2
FILE_BYTES = HEADER_BYTES + 4 * 4 * MAX_STEPS
LARGEST_DIVISOR = 8


def check(head: bytes, size: int, name: str) -> None:
    """Refuses a file of `size` bytes that starts with `head`, unless it is a cry."""
    if size != FILE_BYTES:
        raise FormatError(
            f"{name}: byte {min(size, FILE_BYTES)}: the file has {size:,} bytes and a cry has exactly "
            f"{FILE_BYTES}; copy or export it again"
        )
    for offset, (what, most) in enumerate([("step count", MAX_STEPS), ("divisor", LARGEST_DIVISOR)]):
        if not 1 <= head[offset] <= most:
            raise FormatError(f"{name}: byte {offset}: the {what} is {head[offset]}; use 1 to {most}")
