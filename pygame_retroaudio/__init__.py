"""A retro audio engine for pygame-ce. The names here are the whole public API.

They are imported on first use, so that a game does not wait for formats that it never plays.
"""

from importlib import import_module

__version__ = "0.1.0"

_HOMES = {
    "engine": "RetroAudio",
    "errors": "RetroAudioError RetroAudioWarning ArgumentError ArgumentTypeError ClosedError DeviceError"
    " FileError FormatError LimitError MissingFileError UnsupportedError",
    "events": "BEAT CRY_END MUSIC_END",
    "installing": "install",
    "limits": "Limits",
    "formats.chip": "Envelope Instrument InstrumentBank Note Pattern PitchEffects Project Sfx Song Waveform"
    " DutySweep FM Filter",
    "formats.cry": "Cry CryChannel",
    "formats.module": "Module",
    "formats.notes": "frequency_to_note note_to_frequency",
    "formats.sample": "Sample",
    "formats.sfxr": "Sfxr",
    "formats.speaker": "Speaker",
    "formats.stems": "Stems",
    "formats.stream": "Stream",
    "formats.theme": "Theme",
    "formats.tune": "Tune",
    "outputs.buzzers": "M300Backend PwmBackend ToneBackend",
    "playback.babble": "Speech",
    "playback.buses": "Bus",
    "playback.cues": "Cue",
    "playback.effects": "Bitcrush Echo EQ",
    "playback.effects.compressor": "Compressor",
    "playback.effects.distortion": "Distortion",
    "playback.effects.reverb": "Reverb",
    "playback.synth": "Synth",
    "playback.voices": "Voice",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

__all__ = sorted([*_HOME_OF, "mixer"])


def __getattr__(name: str) -> object:
    if name == "mixer":
        return import_module(".mixer", __name__)
    if name not in _HOME_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f".{_HOME_OF[name]}", __name__), name)
    return value


def __dir__() -> list[str]:
    return __all__
