"""What the chip formats allow, in files and in Python alike."""

from typing import Literal, TypeAlias

VERSION = "1.0"

Channel: TypeAlias = Literal["pulse1", "pulse2", "wave", "noise"]
Curve: TypeAlias = Literal["linear", "exponential"]
NoiseMode: TypeAlias = Literal["long", "short"]
WaveType: TypeAlias = Literal["pulse", "triangle", "sawtooth", "custom", "noise"]

CHANNELS: tuple[Channel, ...] = ("pulse1", "pulse2", "wave", "noise")
WAVETABLE_STEPS = 32

# Past these, an asset is refused.
MAX_ARPEGGIO_NOTES = 32
MAX_INSTRUMENTS = 1024
MAX_NOTES = 1_000_000
MAX_PATTERNS = 4096
MAX_SONGS = 256
MAX_STEPS = 262_144

# Outside these, a number is clamped.
ARPEGGIO_SPEED = (0.1, 1000.0)
BITCRUSH = (0, 16)
BPM = (30.0, 300.0)
DUTY = (0.01, 0.99)
ENVELOPE_SECONDS = (0.0, 5.0)
HOLD_SECONDS = (0.0, 3600.0)
LEVEL = (0.0, 1.0)
NOTE_STEPS = (0, MAX_STEPS)
SEMITONES = (-96.0, 96.0)
SLIDE_SECONDS = (0.0, 60.0)
STEPS_PER_BEAT = (1, 96)
VIBRATO_DEPTH = (0.0, 2.0)
VIBRATO_SPEED = (0.0, 20.0)
WAVETABLE_LEVEL = (0, 15)
