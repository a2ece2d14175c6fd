"""Every order of calls, against the model, with each report a whole frame late. A frame here lasts a second."""

import itertools
import random

import numpy as np
import pytest
from holdings import held
from lagging import device_takes, lagging_engine
from music_model import CRY, FADE, JINGLE, PIECE, MusicModel, Piece
from scenes import sample, sine, write

import pygame_retroaudio as ra

RATE = 8000
NOTES = [f"{letter}{octave}" for octave in (6, 7) for letter in "CDEFGAB"]
PITCHES = np.array([ra.note_to_frequency(note) for note in NOTES])
PROBES = np.blackman(800) * np.exp(2j * np.pi * PITCHES[:, None] * np.arange(800) / RATE) / 168
SILENT_CRY = ra.Cry.from_curves(CRY, tone=ra.CryChannel(volume=0))
ORGAN = ra.Instrument(
    "organ", waveform=ra.Waveform("triangle"), envelope=ra.Envelope(attack=0, decay=0, sustain=1, release=0)
)
CALLS = "play transition bar queue twice clear jingle cry pause resume stop fade seek mute".split()  # noqa: SIM905


def song(index, steps):
    return ra.Pattern(steps=steps, pulse1=[ra.Note(0, NOTES[index], "organ")]).song([ORGAN], bpm=247)


@pytest.fixture(params=["song", "sample", "stream"])
def stage(request, tmp_path):
    tones = [sine(pitch, PIECE, RATE, 0.3) for pitch in PITCHES]
    pieces = {
        "song": lambda: [song(index, 22) for index in range(len(NOTES))],
        "sample": lambda: [sample(tone, RATE) for tone in tones],
        "stream": lambda: [write(tmp_path / f"{index}.wav", tone, RATE) for index, tone in enumerate(tones)],
    }[request.param]()
    with lagging_engine(RATE, lag=RATE) as audio:
        yield audio, pieces, [sample(sine(pitch, JINGLE, RATE, 0.3), RATE) for pitch in PITCHES]


class TooCloseError(Exception):
    """Something happens so near a call that the model cannot say which comes first."""


class Game:
    """Makes each call on the engine and on the model."""

    def __init__(self, audio, pieces, jingles):
        self.audio, self.music, self.model = audio, audio.music, MusicModel()
        self.pieces, self.jingles = pieces, jingles
        self.names = itertools.count()
        self.ended = self.due = 0
        self.held_ends = []
        self.repeated = set()
        self.place = (None, 0.0)
        self.music.on_end = self.count_end

    def count_end(self):
        self.ended += 1

    def source(self):
        return next((name for name, piece in enumerate(self.pieces) if piece is self.music.source), None)

    def call(self, call):
        music, model = self.music, self.model
        if call in ("play", "transition", "bar", "stop", "fade"):
            self.held_ends = []
        if call in ("play", "transition", "bar", "queue", "twice", "jingle"):
            self.start(call, next(self.names))
        elif call == "clear":
            # A piece that the game takes to be waiting may have begun already.
            model.drop([self.pieces.index(piece) for piece in music.queued])
            music.clear_queue()
            assert music.queued == ()
        elif call == "cry":
            if self.audio.play_cry(SILENT_CRY).playing:
                model.cry = CRY
        elif call == "pause":
            model.paused = music.playing or music.paused
            music.pause()
        elif call == "resume":
            model.paused = False
            model.ends, self.held_ends = self.held_ends + model.ends, []
            music.resume()
        elif call in ("stop", "fade"):
            model.stop(FADE * (call == "fade" and not model.paused))
            music.stop(FADE * (call == "fade"))
        elif call == "seek":
            # The piece that the game speaks of may have ended already.
            (model.piece(self.source()) or Piece(-1)).place = 0.23
            music.seek(0.23)
            self.place = (None, 0.0)
        elif music.channels:
            (model.piece(self.source()) or Piece(-1)).muted = True
            music.mute("pulse1")

    def start(self, call, name):
        music, model, piece = self.music, self.model, self.pieces[name]
        if call == "play":
            model.play(name)
            music.play(piece, loop=False, bpm=247)
        elif call == "queue":
            model.queue.append(Piece(name))
            music.queue(piece, bpm=247)
        elif call == "twice":
            model.queue.append(Piece(name, passes=2))
            music.queue(piece, bpm=247, times=2)
            self.repeated.add(name)
        elif call == "jingle":
            model.jingle = Piece(name)
            music.jingle(self.jingles[name])
        else:
            model.transition(name, at_bar=call == "bar")
            music.transition(piece, 0, at="bar" if call == "bar" else "now", loop=False, bpm=247)
        if call not in ("queue", "twice", "jingle"):
            assert self.source() == name

    def frame(self):
        model = self.model
        self.audio.tick()
        self.check_ends()
        if model.empty:  # a pause outlasts the music until the game has heard that it is gone
            model.paused = self.music.paused
        self.check_state()
        tail = device_takes(self.audio, RATE)[-800:]
        model.advance(1)
        if model.nearly_ending or any(not 0.04 < time % 1 < 0.86 for time in model.events):
            raise TooCloseError
        heard = set(np.flatnonzero(np.abs(PROBES @ tail) > 0.02))
        expected = {model.heard} - {None}
        assert heard >= expected if model.fade and not (model.paused or model.cry) else heard == expected
        assert self.music.playing or not heard

    def check_ends(self):
        model = self.model
        reported = [end for end in model.ends if end[0] <= model.time - 1]
        model.ends = model.ends[len(reported) :]
        if reported and model.paused and model.source is None and not model.ends:
            self.held_ends.append(reported.pop())
        self.due += len(reported)
        assert self.ended == self.due

    def check_state(self):
        model, music = self.model, self.music
        assert music.paused == model.paused
        source, position = self.source(), music.position
        assert source != self.place[0] or position >= self.place[1] or source in self.repeated
        self.place = (source, position)
        if all(time < model.time - 1 for time in model.events) and not (self.held_ends or model.empty):
            assert music.playing == (not model.paused)
            assert source == model.source or model.source is None
            assert list(music.queued) == [self.pieces[piece.name] for piece in model.queued]


def play_through(stage, script):
    """Says whether the model could follow it to the end."""
    game = Game(*stage)
    try:
        for step in [*script, "resume"]:
            game.frame() if step == "wait" else game.call(step)
        while not game.model.empty or game.model.cry or game.model.fade:
            game.frame()
        for _ in range(3):
            game.frame()
        assert (game.music.playing, game.music.source, held(game.audio)) == (False, None, {})
    except TooCloseError:
        game.audio.stop_all()
        for _ in range(3):
            game.audio.tick()
            device_takes(game.audio, RATE)
        game.audio.tick()
        return False
    except AssertionError as failure:
        failure.add_note(f"at {game.model.time:.0f} s of: {' '.join(script)}")
        raise
    return True


def spaced(calls, dice):
    """Puts a wait after some of the calls. Two transitions in one frame count as the last alone."""
    for call in calls:
        yield call
        if call == "transition" or dice.random() < 0.5:
            yield "wait"


def test_every_order_of_three_calls_around_the_end_of_a_piece(stage):
    dice = random.Random(1)
    # After two frames the first piece has ended, and the game does not know it yet.
    openings = itertools.cycle(itertools.product([["play"], ["play", "queue"]], [["wait"], ["wait"] * 2]))
    orders = list(itertools.product(CALLS, repeat=3))
    if not isinstance(stage[1][0], ra.Song):
        orders = dice.sample(orders, 300)
    scripts = [[*itertools.chain(*next(openings)), *spaced(calls, dice)] for calls in orders]
    assert sum(play_through(stage, script) for script in scripts) > 0.6 * len(scripts)


def test_long_random_scripts(stage):
    dice = random.Random(2)
    scripts = [list(spaced(dice.choices(CALLS, k=12), dice)) for _ in range(150)]
    assert sum(play_through(stage, script) for script in scripts) > 0.4 * len(scripts)
