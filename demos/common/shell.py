"""The run loop, and what lasts from one demo to the next: the window, the frame count and the recording."""

from __future__ import annotations

import gc
import os
import wave
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any, TypeVar

import pygame

import pygame_retroaudio as ra

from .demo import FRAME_RATE, Demo
from .files import file_errors
from .stage import Stage
from .window import Window

SAMPLE_RATE = 48000
SAMPLES_PER_FRAME = SAMPLE_RATE // FRAME_RATE

SomeDemo = TypeVar("SomeDemo", bound=Demo)


class Shell:
    """Plays demos until the window is closed or the frames run out. Make one with `open_shell()`."""

    def __init__(
        self, window: Window | None, recording: wave.Wave_write | None, frames: int | None, autoplay: bool
    ) -> None:
        self._window = window
        self._recording = recording
        self._frames_left = frames
        self._autoplay = autoplay
        self._closed = False
        self.picture: pygame.Surface | None = None

    @property
    def running(self) -> bool:
        return not self._closed and self._frames_left != 0

    def play(self, kind: type[SomeDemo], files: Sequence[Path] = (), **options: Any) -> SomeDemo:
        """Runs one demo on an engine of its own, and returns it when it ends."""
        unattended = self._autoplay or self._frames_left is not None
        engine = ra.RetroAudio(
            output="offline" if self._recording else "auto",
            sample_rate=SAMPLE_RATE,
            game=None if unattended else kind.game,
        )
        pygame.event.clear([ra.BEAT, ra.MUSIC_END, ra.CRY_END])  # the last demo's
        with engine as audio, closing(kind(audio, files, **options)) as demo, _collector_spared():
            stage = Stage(demo)
            script = demo.autoplay() if self._autoplay else iter(())
            try:
                while self.running and not demo.finished:
                    self._frame(stage, next(script, []))
            except BaseException:
                demo.rescue()
                raise
            self.picture = stage.picture()
        return demo

    def pad_recording(self) -> None:
        """Makes up the promised length with silence, if the demo left early."""
        if self._recording and self._frames_left:
            self._recording.writeframes(bytes(4 * SAMPLES_PER_FRAME * self._frames_left))

    def _frame(self, stage: Stage, scripted: list[pygame.Event]) -> None:
        events = self._window.events() if self._window else pygame.event.get()
        stage.step(events + scripted)
        self._closed = any(event.type == pygame.QUIT for event in events) and stage.demo.may_close()
        if self._window:
            self._window.set_title(stage.demo.caption())
            self._window.show(stage.picture())
        stage.tick()
        if self._recording:
            block = stage.demo.audio.render(SAMPLES_PER_FRAME)
            self._recording.writeframes((block.clip(-1, 1) * 32767).round().astype("int16").tobytes())
        if self._frames_left is not None:
            self._frames_left -= 1


@contextmanager
def open_shell(frames: int | None, autoplay: bool, record: Path | None) -> Iterator[Shell]:
    """A shell with a window; or, for a recording, one that has no window and does not wait."""
    with ExitStack() as stack:
        stack.callback(pygame.quit)
        window = recording = None
        if record is not None:
            _start_without_screen()
            with file_errors(record):
                file = stack.enter_context(record.open("wb"))
            recording = stack.enter_context(wave.open(file, "wb"))
            recording.setparams((2, 2, SAMPLE_RATE, 0, "NONE", ""))
        elif _start_on_screen():
            pygame.joystick.init()
            window = stack.enter_context(closing(Window()))
        elif frames is not None:
            _start_without_screen()
        else:
            raise ra.DeviceError("there is no screen to open a window on; add --frames N to run without one")
        shell = Shell(window, recording, frames, autoplay)
        yield shell
        shell.pad_recording()


@contextmanager
def _collector_spared() -> Iterator[None]:
    """Python's collector would otherwise look through all that has been loaded, in the middle of some frame."""
    gc.collect()
    gc.freeze()
    try:
        yield
    finally:
        gc.unfreeze()


def _start_on_screen() -> bool:
    """Whether a window can be opened. With no screen SDL picks an invisible driver without being asked."""
    try:
        pygame.display.init()
    except pygame.error:
        return False
    return "SDL_VIDEODRIVER" in os.environ or pygame.display.get_driver() not in ("offscreen", "dummy")


def _start_without_screen() -> None:
    """The event queue, which carries the engine's events, needs some video driver."""
    if not pygame.display.get_init():
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        pygame.display.init()
