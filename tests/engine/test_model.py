"""The mixer against a short numpy model of it, which shares no code with the kernel."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scenes import RAMP, RATE, hiss, in_blocks, sample

import pygame_retroaudio as ra

PAN_LAWS = {
    "balance": lambda pan: np.minimum([1 - pan, 1 + pan], 1),
    "linear": lambda pan: np.array([1 - pan, 1 + pan]) / 2,
    "constant_power": lambda pan: np.array([np.cos((pan + 1) * np.pi / 4), np.sin((pan + 1) * np.pi / 4)]),
}
SOURCES = [
    (hiss(3000, seed=1), 48000),
    (hiss(700, 2, seed=2), 44100),
    (hiss(5, seed=3), 22050),
    (hiss(1, 2), 8000),
]


class Glide:
    def __init__(self, value):
        self.start = self.goal = np.asarray(value, float)
        self.since, self.frames = 0, 1

    def at(self, times):
        part = np.minimum((np.asarray(times)[..., None] - self.since) / self.frames, 1)
        return self.start + (self.goal - self.start) * part

    def move(self, goal, now, frames):
        self.start = self.at(now) if frames else np.asarray(goal, float)
        self.goal, self.since, self.frames = np.asarray(goal, float), now, frames or 1


@dataclass(eq=False)
class ModelVoice:
    data: np.ndarray
    rate: int
    pitch: float
    loop: bool
    priority: int
    born: int
    volume: Glide
    pan: Glide
    fade: Glide = field(default_factory=lambda: Glide(1))
    place: float = 0.0
    dies: float = np.inf

    def render(self, times):
        places = self.place + np.arange(len(times) + 1) * self.pitch * self.rate / RATE
        self.place, places = places[-1], places[:-1]
        frames = len(self.data)
        padded = np.vstack([self.data, self.data[:1] * self.loop])
        places = places % frames if self.loop else places
        wave = np.stack([np.interp(places, np.arange(frames + 1), side) for side in padded.T], axis=1)
        return wave * self.volume.at(times) * self.pan.at(times) * self.fade.at(times)

    def alive(self, now):
        return now < self.dies and (self.loop or self.place < len(self.data) - 1e-7)


class Model:
    def __init__(self, size, steal, pan_law):
        self.size, self.steal, self.pan_law = size, steal, PAN_LAWS[pan_law]
        self.now, self.voices, self.master = 0, [], Glide(1)

    def play(self, source, volume, pan, pitch, loop, priority):
        data, rate = source
        voice = ModelVoice(
            data.reshape(len(data), -1),
            rate,
            pitch,
            loop,
            priority,
            self.now,
            Glide(volume),
            Glide(self.pan_law(pan)),
        )
        pool = [other for other in self.voices if other.dies == np.inf]
        if len(pool) >= self.size:
            victims = [other for other in pool if other.priority <= priority]
            if not victims or self.steal == "none":
                return voice
            self.stop(min(victims, key=lambda other: other.priority * (self.steal == "lowest_priority")))
        self.voices.append(voice)
        return voice

    def ramp(self, voice):
        return RAMP if voice.born < self.now else 0

    def stop(self, voice):
        if voice in self.voices and voice.dies == np.inf:
            voice.fade.move(0, self.now, RAMP)
            voice.dies = self.now + self.ramp(voice)
            self.voices = [other for other in self.voices if other.alive(self.now)]

    def set(self, voice, name, value):
        if voice.dies == np.inf and name == "pitch":
            voice.pitch = value
        elif voice.dies == np.inf:
            getattr(voice, name).move(
                self.pan_law(value) if name == "pan" else value, self.now, self.ramp(voice)
            )

    def set_volume(self, value):
        self.master.move(value, self.now, max(map(self.ramp, self.voices), default=0))

    def render(self, frames):
        times = self.now + np.arange(frames)
        mix = sum((voice.render(times) for voice in self.voices), np.zeros((frames, 2)))
        self.now += frames
        self.voices = [voice for voice in self.voices if voice.alive(self.now)]
        return np.clip(mix * self.master.at(times), -1, 1)


def between(low, high):
    return st.integers(int(low * 64), int(high * 64)).map(lambda step: step / 64)


pitches = st.one_of(st.just(1.0), between(0.125, 4))
which = st.integers(0, 30)
commands = st.one_of(
    st.tuples(
        st.just("play"),
        st.integers(0, 3),
        between(0, 1),
        between(-1, 1),
        pitches,
        st.booleans(),
        st.integers(0, 2),
    ),
    st.tuples(st.just("stop"), which),
    st.tuples(st.just("volume"), which, between(0, 1)),
    st.tuples(st.just("pan"), which, between(-1, 1)),
    st.tuples(st.just("pitch"), which, pitches),
    st.tuples(st.just("master"), between(0, 1)),
)


@pytest.mark.parametrize("pan_law", PAN_LAWS)
@settings(max_examples=70)
@given(
    frames=st.lists(st.tuples(st.lists(commands, max_size=5), st.integers(1, 900)), min_size=4, max_size=12),
    sizes=st.lists(st.integers(1, 1200), min_size=1, max_size=4),
    size=st.integers(1, 6),
    steal=st.sampled_from(["oldest", "lowest_priority", "none"]),
)
def test_random_commands_in_any_blocks_match_the_model(pan_law, frames, sizes, size, steal):
    samples = [sample(*source) for source in SOURCES]
    model, pairs = Model(size, steal, pan_law), []
    with ra.RetroAudio(
        "offline", voices=size, steal=steal, interpolation="linear", pan_law=pan_law, overload="clamp"
    ) as audio:
        for batch, length in frames:
            for name, *values in batch:
                if name == "play":
                    pairs.append(
                        (
                            audio.play(samples[values[0]], *values[1:]),
                            model.play(SOURCES[values[0]], *values[1:]),
                        )
                    )
                elif name == "master":
                    audio.volume = values[0]
                    model.set_volume(values[0])
                elif pairs:
                    voice, modelled = pairs[values[0] % len(pairs)]
                    if name == "stop":
                        voice.stop()
                        model.stop(modelled)
                    else:
                        setattr(voice, name, values[1])
                        model.set(modelled, name, values[1])
                audio.tick()
            np.testing.assert_allclose(
                in_blocks(audio, length, sizes), model.render(length), atol=1e-5, rtol=0
            )
