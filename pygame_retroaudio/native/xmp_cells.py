"""Writes libxmp's pattern data as a tracker would show it."""

import ctypes

from .tracker import Cell, Cells
from .xmp_api import Event, Module

_NAMES = ("C-", "C#", "D-", "D#", "E-", "F-", "F#", "G-", "G#", "A-", "A#", "B-")
_NOTE_ENDS = {0x81: "===", 0x82: "^^^", 0x83: "~~~"}
# libxmp turns every format's effects into its own numbers. The low ones are those of MOD and XM.
_XM_LETTERS = dict(enumerate("0123456789ABCDEFGHIJKLMNOPQRSTUVWX"))
_IT_LETTERS = {
    **{0xA3: "A", 0x0B: "B", 0x0D: "C", 0x8E: "C", 0x0A: "D", 0x02: "E", 0x01: "F", 0x03: "G", 0x04: "H"},
    **{0x1D: "I", 0x00: "J", 0xB4: "J", 0x06: "K", 0x05: "L", 0x80: "M", 0x81: "N", 0x09: "O", 0x89: "P"},
    **{0x1B: "Q", 0x07: "R", 0x0E: "S", 0xAB: "T", 0x87: "T", 0xAC: "U", 0x10: "V", 0x11: "W", 0x08: "X"},
    **{0x8A: "Y", 0x84: "Z"},
}
_EXTENDED = 0x0E
_IT_EXTENDED = {0x3: 0x1, 0x5: 0x2, 0x4: 0x3, 0x7: 0x4, 0x6: 0xB}


def read_cells(module: Module, pattern: int, format_name: str) -> Cells:
    """The rows of a pattern. libxmp keeps it as one track for each channel."""
    if not module.xxp[pattern]:
        return ()
    header = module.xxp[pattern][0]
    columns = []
    for number in (ctypes.c_int * module.chn).from_address(ctypes.addressof(header.index)):
        cells = []
        if 0 <= number < module.trk and module.xxt[number]:
            track = module.xxt[number][0]
            events = (Event * min(track.rows, header.rows)).from_address(ctypes.addressof(track.event))
            cells = [_cell(event, format_name in ("S3M", "IT")) for event in events]
        columns.append(cells + [Cell()] * (header.rows - len(cells)))
    return tuple(zip(*columns, strict=True))


def _cell(event: Event, lettered: bool) -> Cell:
    # Notes, instruments and volumes are stored plus one, so that zero means none.
    octave, step = divmod(event.note - 1, 12)
    return Cell(
        f"{_NAMES[step]}{octave}" if 0 <= octave <= 9 else _NOTE_ENDS.get(event.note, "..."),
        f"{event.ins:02X}" if event.ins else "..",
        f"v{event.vol - 1:02X}" if event.vol else "...",
        _effect(event.fxt, event.fxp, lettered),
    )


def _effect(number: int, value: int, lettered: bool) -> str:
    if not number and not value:
        return "..."
    if lettered and number == _EXTENDED:
        value = _IT_EXTENDED.get(value >> 4, value >> 4) << 4 | value & 15
    return f"{(_IT_LETTERS if lettered else _XM_LETTERS).get(number, '?')}{value:02X}"
