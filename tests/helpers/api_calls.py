"""Random calls on the whole public API, as data that hypothesis can shrink and print.

A call is (target, action, arguments, options). An action that ends in "=" sets a property.
"""

import io
import math
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

import mido
import numpy as np
import pygame
import tiny_modules
from hypothesis import strategies as st
from scenes import beeps, hiss, sample, sine, write
from sound_files import encode

import pygame_retroaudio as ra
from pygame_retroaudio.formats.source import Source
from pygame_retroaudio.formats.stream import read_stream


@dataclass(frozen=True)
class Asset:
    """Stands for one of `make_assets`."""

    name: str


@dataclass(frozen=True)
class New:
    """Stands for `ra.<maker>(*arguments, **options)`."""

    maker: str
    arguments: tuple
    options: dict


def crowded_midi():
    """More notes than there are voices, a pedal, a bend, drums, and a loop that notes are held across."""
    track = [mido.Message("program_change", channel=channel, program=17 * channel) for channel in range(8)]
    track += [mido.Message("control_change", control=64, value=127)]
    track += [mido.Message("note_on", channel=key % 10, note=key, time=key % 3) for key in range(0, 128, 2)]
    track += [mido.Message("control_change", control=111), mido.Message("pitchwheel", pitch=8191, time=20)]
    track += [mido.Message("note_on", channel=9, note=key, time=30) for key in (36, 42, 46, 49)]
    file = io.BytesIO()
    mido.MidiFile(tracks=[mido.MidiTrack(track)]).save(file=file)
    return file.getvalue()


def make_assets(folder):
    ogg = encode(sine(440, 0.3, 22050), "OGG", "VORBIS", 22050)
    pitch = ra.PitchEffects(
        slide=96, slide_time=0.01, vibrato_depth=2, arpeggio=[-96, 96], arpeggio_speed=1000
    )
    wild = ra.Instrument(id="wild", pitch=pitch, bitcrush=1, envelope=ra.Envelope(release=5))
    silent = ra.Instrument(id="silent", volume=0, waveform=ra.Waveform(type="noise"))
    shaped = ra.Instrument(
        fm=ra.FM(7.5, 20, 1, ra.Envelope()), filter=ra.Filter(resonance=1, envelope=ra.Envelope(), octaves=8)
    )
    stems = {"short": sample(hiss(900), 22050), "pulse1": ogg}
    notes = [ra.Note(step=0, note="C4", instrument_id="wild")]
    pattern = ra.Pattern(id="a", steps=1, steps_per_beat=96, pulse1=notes)
    return {
        "empty": np.zeros(0),
        "one frame": sample([1]),
        "two slow frames": sample([[1, -1], [-1, 1]], 1000),
        "fast": sample(hiss(3000, 2), 768000),
        "loud": sample(hiss(700, level=16)),
        "looped": sample(sine(300, 0.2, 44100), 44100, loop_start=0.1, loop_end=0.1001),
        "coin": ra.Sfx.preset("coin"),
        "explosion": ra.Sfx.preset("explosion"),
        "endless": wild.sfx("B8", None),
        "unheard": silent.sfx("C0", 0),
        "short file": write(folder / "short.wav", [0.5]),
        "long file": write(folder / "long.wav", hiss(40000, 2), 8000),
        "fast file": write(folder / "fast.wav", hiss(9000), 768000),
        "ogg bytes": ogg,
        "stream": read_stream(Source.of(ogg, 1 << 20)),
        "song": beeps(300, 8, 2),
        "short song": beeps(300, 1, loop=False),
        "blur": pattern.song([wild], bpm=300),
        "pattern": pattern,
        "mod": tiny_modules.chord("mod"),
        "xm": tiny_modules.two_subsongs("xm"),
        "it": tiny_modules.build("it", [{(0, 0): tiny_modules.Cell(0, effect="jump")}]),
        "midi": crowded_midi(),
        "mml": ra.Tune.from_mml("T900 @GLI1{1200,4} C [D&E]", "T900 @3 L64 [G R]"),
        "stems": ra.Stems(stems),
        "sfxr": ra.Sfxr.preset("laser", 1),
        "shaped": shaped,
        "cry": ra.Cry.generate("slime"),
        "short cry": ra.Cry.from_bytes(bytes([1, 8]) + b"\xff" * 1024),
        "wild": wild,
        "silent": silent,
        "bank": ra.InstrumentBank([wild, silent]),
        "missing": folder / "missing.wav",
        "folder": folder,
        "take": folder / "take.wav",
    }


SAMPLES = ["one frame", "two slow frames", "fast", "loud", "looped"]
FILES = ["short file", "long file", "fast file", "ogg bytes"]
SOUNDS = [*SAMPLES, *FILES, "coin", "explosion", "endless", "unheard", "sfxr"]
MUSIC = [*SAMPLES, *FILES, "stream", *["song", "short song", "blur", "pattern", "mod", "xm", "it"] * 2]
MUSIC += ["sfxr", *["midi", "mml", "stems"] * 2]
BUSES = ["master", "music", "effects", "cries", "ui", "side", "inner"]
JUNK = [
    *(math.nan, math.inf, -math.inf, -1, 0, 5e-324, 1e300, 2**31, 2**63, 10**400, -(10**400)),
    *(None, True, "", "loud", b"", b"RIFF", [], [1], (math.nan, 0), {}, 1j, Fraction(1, 3), len, object),
    *(np.float32("nan"), np.int8(-128), np.uint64(2**64 - 1), np.zeros(2), np.zeros((2, 2))),
    *map(Asset, ["missing", "folder", "cry", "song", "coin", "bank", "empty"]),
]


def calls(junk):
    """A strategy for each area of the API. With `junk`, some arguments are nonsense."""

    def either(usual):
        if not junk:
            return usual
        return st.integers(0, 9).flatmap(lambda roll: st.sampled_from(JUNK) if roll == 9 else usual)

    def pick(*values):
        return either(st.sampled_from(values))

    def asset(*names):
        return pick(*map(Asset, names))

    def options(optional):
        if not optional:
            return st.just({})
        names = st.lists(st.sampled_from(list(optional)), max_size=3, unique=True)
        return names.flatmap(lambda chosen: st.fixed_dictionaries({name: optional[name] for name in chosen}))

    def call(target, action, /, *arguments, **optional):
        target = st.just(target) if isinstance(target, str) else target
        return st.tuples(target, st.just(action), st.tuples(*arguments), options(optional))

    def new(maker, /, *arguments, **optional):
        return either(st.builds(New, st.just(maker), st.tuples(*arguments), options(optional)))

    level, pan, flag = pick(1, 0.3, 0), pick(0, -1, 0.4), pick(True, False)
    pitch, time = pick(1, 0.1, 0.73, 2, 4), pick(0, 1e-5, 0.003, 0.04, 0.3, 2, 1e5)
    count, point = pick(0, 1, 2, 5, 1000), pick((0, 0), (-300, 20), (1e9, 0))
    moment, when = pick("now", "beat", "bar"), pick("now", "beat", "bar", 0.0, 0.25)
    channel, hertz = pick(0, 1, 3, "pulse1", "noise"), pick(None, 20, 900, 20000)
    sound, music, instrument = asset(*SOUNDS), asset(*MUSIC), asset("wild", "silent", "shaped")
    callback = pick(None, *map(Asset, ["raise", "play", "restart", "stop all"]))
    cue = new("Cue", sound, sound, pitch=pick((0.5, 2)), volume=level, max_copies=count, cooldown=time)
    piece = {"start": time, "step": count, "subsong": count, "bpm": pick(30, 300), "beats_per_bar": count}
    piece |= {"rows_per_beat": count, "times": count, "loop_start": time, "loop_end": time}
    piece |= {"first_beat": time, "level": pick("default", "pygame")}
    voice = st.integers(0, 5).map("voice {}".format)
    synth = st.integers(0, 1).map("synth {}".format)
    bus = st.sampled_from(BUSES).map("bus {}".format)
    route = pick(*BUSES)
    mix = {"volume": level, "pan": pan, "pitch": pitch, "position": point, "on_end": callback}
    timing = {"fade": time, "delay": time, "at": when}
    areas = {
        "plays": [
            call("", "play", sound | cue, priority=count, slot=count, bus=route, **mix, **timing),
            call("", "play", sound, level, pan, pitch, flag, loop_start=time, loop_end=time),
            call(
                "", "play", sound | asset("mod", "mml"), start=time, times=count, duration=time, loop_end=time
            ),
            call("", "stop", sound | pick(None), fade=time),
            call("", "play_cry", asset("cry", "short cry"), exclusive=flag, bus=route, **mix),
            call("", "babble", pick("", "Hm? 你好!"), pick("slime", 7), speed=pitch, bus=route, **mix),
            call("ui", "play", pick("confirm", "game_over", "alarm_loop", "?"), priority=pick("ui", "alarm")),
        ],
        "voices": [
            *(call(voice, f"{name}=", value) for name, value in mix.items()),
            call(voice, "stop", fade=time),
            call(voice, "pause"),
            call(voice, "resume"),
            call(voice, "fade_to", level, time),
            call(voice, "lowpass=", hertz),
            call(voice, "glide", time, volume=level, pan=pan, pitch=pitch, lowpass=hertz),
            call("listener", "far_lowpass=", hertz),
            call("listener", "position=", point),
            *(call("listener", f"{name}=", count) for name in ("near", "far", "width")),
        ],
        "synths": [
            call("", "synth", instrument, voices=count, bus=route),
            call(synth, "note_on", pick("C4", "B8", 1.0, 24000), velocity=level, delay=time, at=when),
            call(synth, "note_off", note=pick("C4", None), delay=time, at=when),
            call(synth, "bend=", pick(0, -48, 2.5)) | call(synth, "sustain=", flag),
            call(synth, "handle_midi", pick([0x90, 60, 99], [0x80, 60, 0], [0xE0, 0, 127], [0xB0, 1, 127])),
            call(synth, "stop"),
            call(synth, "instrument=", instrument),
            call(synth, "envelope=", new("Envelope", attack=time, decay=time, sustain=level, release=time)),
            call(synth, "waveform=", new("Waveform", type=pick("pulse", "noise", "triangle"), duty=level)),
        ],
        "pieces": [
            call("music", "play", music, loop=flag, fade=time, **piece),
            call("music", "play", music),
            call("music", "transition", music, time, flag, moment, loop=flag, **piece),
            call("music", "queue", music, loop=flag, fade=time, **piece),
            call("music", "jingle", music, fade=time, **piece),
            call("music", "play", music, times=count, loop_start=time) | call("music", "load", music),
        ],
        "steering": [
            *(call("music", name) for name in ("pause", "resume", "clear_queue")),
            call("music", "stop", fade=time),
            call("music", "seek", time),
            call("music", "seek", pattern=count, step=count) | call("music", "seek", order=count, row=count),
            call("music", "loop=", flag),
            call("music", "tempo=", pitch),
            call("music", "pitch=", pitch),
            call("music", "pan=", pan) | call("music", "gain=", level),
            call("music", "glide", time, gain=level, pan=pan, pitch=pitch, tempo=pitch, lowpass=hertz),
            call("music", "bpm=", count),
            call("music", "mute", channel, flag) | call("music", "solo", channel, flag),
            call("music", "fade_channel", channel, level, time) | call("music", "audible", channel),
            call(
                "music", "duck", pick(None, "inner", ["effects", "cries"]), level, attack=time, release=time
            ),
            st.one_of([call("music", f"{name}=", callback) for name in ("on_step", "on_pattern", "on_end")]),
        ],
        "buses": [
            *(call(bus, name) for name in ("pause", "resume")),
            call(bus, "volume=", level) | call(bus, "muted=", flag),
            call(bus, "lowpass=", hertz) | call(bus, "highpass=", hertz),
            call(bus, "eq=", st.none() | new("EQ", *[pick(0, -24, 24)] * 3)),
            call(bus, "echo=", st.none() | new("Echo", time, level, level)),
            call(bus, "bitcrush=", st.none() | new("Bitcrush", count, hertz)),
            call(bus, "reverb=", st.none() | new("Reverb", time, level, level, time)),
            call(
                bus, "compressor=", st.none() | new("Compressor", pick(0, -18, -60), count, time, time, count)
            ),
            call(bus, "distortion=", st.none() | new("Distortion", level)),
            call(bus, "glide", time, volume=level, lowpass=hertz, highpass=hertz),
            call("buses", "add", pick("late", "side"), parent=route),
        ],
        "engine": [
            *(call("", name) for name in ("stop_all", "suspend", "resume")),
            call("", "free", sound | music),
            call("", "load", asset(*FILES, "mod")) | call("", "load_async", asset(*FILES, "xm")),
            call("", "load", new("Sample.from_array", asset("empty") | pick([0.5], [[1, -1]]), pick(8000))),
            call("", "instruments=", asset("bank")),
            call("", "volume=", level) | call("", "enabled=", flag) | call("ui", "enabled=", flag),
            call("", "on_state_change=", callback),
            call("", "tap", count) | call("", "tick", count),
            call("", "record", st.just(Asset("take")) | st.sampled_from([None, 1, Asset("folder")])),
            call("ui", "theme=", pick("retro", "glass")) | call("ui", "hot_reload=", flag),
            call("ui", "bind", pick({pygame.USEREVENT: "confirm"})) | call("ui", "handle", asset("event")),
            call("ui", "add_folder", asset("folder")) | call("ui", "stop"),
        ],
    }
    return {name: st.one_of(strategies) for name, strategies in areas.items()}


class Game:
    """Makes such calls on an engine, and keeps the handles that come back."""

    def __init__(self, audio, assets):
        self.audio = audio
        self.assets = assets | {
            "event": pygame.event.Event(pygame.USEREVENT),
            "raise": lambda *_: 1 / 0,
            "play": lambda *_: audio.play(assets["coin"]),
            "restart": lambda *_: audio.music.play(assets["short song"]),
            "stop all": lambda *_: audio.stop_all(),
        }
        self.handles = {"voice": [], "synth": [audio.synth(assets["wild"], voices=3)]}
        audio.buses.add("inner", audio.buses.add("side", "effects"))

    def perform(self, call):
        """Our own errors are an accepted answer to any call."""
        target, action, arguments, options = call
        try:
            if (target := self._find(target)) is None:
                return
            result = self._apply(target, action, arguments, options)
            if action == "load_async":
                result.result(60)
        except ra.RetroAudioError:
            return
        if isinstance(result, ra.Voice | ra.Synth):
            self.handles["voice" if isinstance(result, ra.Voice) else "synth"].append(result)

    def _find(self, target):
        kind, _, which = target.partition(" ")
        if kind == "bus":
            return self.audio.buses[which]
        if which:
            handles = self.handles[kind]
            return handles[-1 - int(which) % len(handles)] if handles else None
        found = self.audio
        for name in filter(None, target.split(".")):
            found = getattr(found, name)
        return found

    def _apply(self, target, action, arguments, options):
        arguments = [self._resolve(argument) for argument in arguments]
        options = {name: self._resolve(value) for name, value in options.items()}
        if action.endswith("="):
            return setattr(target, action[:-1], *arguments)
        return attrgetter(action)(target)(*arguments, **options)

    def _resolve(self, value):
        if isinstance(value, New):
            seed = {"seed": 1} if value.maker == "Cue" else {}
            return self._apply(ra, value.maker, value.arguments, value.options | seed)
        return self.assets[value.name] if isinstance(value, Asset) else value
