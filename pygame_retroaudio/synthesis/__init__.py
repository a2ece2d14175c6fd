"""Compiles sfx, songs, theme sounds and cries into scores for the one synth voice."""
