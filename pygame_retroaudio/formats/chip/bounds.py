"""The chip formats' version and limits. Past a limit an asset is refused, in files and in Python alike."""

VERSION = "1.0"

MAX_ARPEGGIO_NOTES = 32
MAX_INSTRUMENTS = 1024
MAX_NOTES = 1_000_000
MAX_PATTERNS = 4096
MAX_SONGS = 256
MAX_STEPS = 262_144
