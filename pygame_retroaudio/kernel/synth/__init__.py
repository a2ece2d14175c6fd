"""The synth voice, and the sequencer that plays scores on it."""
