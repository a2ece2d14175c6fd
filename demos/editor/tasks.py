"""Commands that ask questions.

A task is a generator. It yields a dialog, and is sent the answer when the user has given one. So "ask, then
save, then ask again" reads from top to bottom, while the window goes on running.
"""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, TypeAlias

import pygame

import pygame_retroaudio as ra

from .views.dialogs import Dialog, Prompt

Task: TypeAlias = Generator[Dialog, Any, Any]


class TaskRunner:
    """Runs one task at a time, and shows its errors. `dialog` is the question that is waiting, if any."""

    def __init__(self) -> None:
        self._task: Task | None = None
        self._show(None)

    def start(self, task: Task | None) -> None:
        """Any task that was waiting is cancelled."""
        self._task = task
        self._resume(None)

    def handle(self, event: pygame.Event) -> None:
        if self.dialog:
            self.dialog.handle(event)
            if self.dialog.is_done:
                self._resume(self.dialog.answer)

    def _resume(self, answer: Any) -> None:
        try:
            self._show(self._task.send(answer) if self._task else None)
        except StopIteration:
            self._show(None)
        except ra.RetroAudioError as error:
            self._show(Dialog("That did not work", f"{error}\n\nYour sound is as it was."))

    def _show(self, dialog: Dialog | None) -> None:
        self.dialog = dialog
        # While text input is on, an input method for Chinese or Japanese would take the piano's keys.
        if isinstance(dialog, Prompt):
            pygame.key.start_text_input()
        else:
            pygame.key.stop_text_input()
