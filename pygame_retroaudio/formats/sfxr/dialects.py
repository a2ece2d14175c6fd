"""Converts an effect from one program's dialect to another's."""

from typing import Any, NamedTuple

from .effect import Sfxr
from .sliders import Dialect
from .sound import envelope_frames, gain_of, patch_of, played_sliders, volume_for

# With a rise that is shorter than this part of a period, a wave is more like a saw than a triangle.
_SAW_LIKE = 0.15


class Translation(NamedTuple):
    effect: Sfxr
    losses: list[str]
    """Each way in which it sounds different."""


def translate(effect: Sfxr, dialect: Dialect) -> Translation:
    """The nearest effect that the program of `dialect` can play. Sliders move only where they must."""
    fields: dict[str, Any] = {"dialect": dialect}
    losses: list[str] = []
    if effect.dialect != dialect:
        fields |= played_sliders(effect)
        if "jsfxr" in (effect.dialect, dialect):
            fields["volume"] = volume_for(dialect, gain_of(effect.dialect, effect.volume))
            _translate_change(effect, fields, losses)
        if dialect == "rfxgen" and fields["slide"] < fields["delta_slide"]:
            losses.append("rFXGen raises slide to delta_slide")
    _translate_wave(effect, fields, losses)
    return Translation(effect.replace(**fields), losses)


def _translate_wave(effect: Sfxr, fields: dict[str, Any], losses: list[str]) -> None:
    """jsfxr's sawtooth rises for the part of a period that a square is high for. The others only fall."""
    wave, dialect = effect.wave, fields["dialect"]
    if dialect == "jsfxr":
        if wave == "triangle" or (wave == "sawtooth" and effect.dialect != "jsfxr"):
            fields.update(wave="sawtooth", duty=float(wave == "sawtooth"), duty_sweep=0.0)
        return
    if wave == "sawtooth" and effect.dialect == "jsfxr":
        first, last = _rises(effect)
        wave = "sawtooth" if (first + last) / 2 < _SAW_LIKE else "triangle"
        if first != last or 0 < first < 0.5:
            losses.append(f"only jsfxr has a wave between sawtooth and triangle, so it became a {wave}")
    if wave == "triangle" and dialect == "rfxgen":
        wave = "sine"
        losses.append("rFXGen has no triangle, so it became a sine")
    fields["wave"] = wave


def _rises(effect: Sfxr) -> tuple[float, float]:
    """The part of a period that jsfxr's sawtooth rises for, at the start and at the end of its sweep."""
    patch = patch_of(effect)
    first = min(max(patch["duty"], 0.0), 0.5)
    frames = min(envelope_frames(patch), patch["repeat_time"])
    return first, min(max(first + patch["duty_step"] * frames, 0.0), 0.5)


def _translate_change(effect: Sfxr, fields: dict[str, Any], losses: list[str]) -> None:
    """After a repeat the others wait for the change of pitch again, and jsfxr makes it at once."""
    patch = patch_of(effect)
    length, change, repeat = envelope_frames(patch), patch["change_time"], patch["repeat_time"]
    if patch["change_ratio"] == 1 or max(change, repeat) >= length:
        return
    if fields["dialect"] == "jsfxr":
        if change >= repeat:  # each repeat comes first, so it was never heard
            fields["change_amount"] = 0.0
            return
        passes = length / repeat
        wrong_frames_with_it, wrong_frames_without = (passes - 1) * change, passes * (repeat - change)
        if wrong_frames_without < wrong_frames_with_it:
            fields["change_amount"] = 0.0
    losses.append("jsfxr alone does not wait for the change of pitch after a repeat")
