"""Uses the sound editor as a person would, by the labels on its screen."""

import pygame
from demo_driver import Driver
from pygame_retroaudio.demos.common import script
from pygame_retroaudio.demos.editor import autoplay


class EditorDriver(Driver):
    def __init__(self, *files):
        super().__init__("editor", files)

    @property
    def document(self):
        return self.demo.bench.document

    @property
    def value(self):
        """The sound that is being edited."""
        return self.document.sound

    @property
    def dialog(self):
        return self.demo.tasks.dialog

    def find(self, label):
        return autoplay.find(self.demo, label)

    def click(self, *labels):
        for label in labels:
            self.play(autoplay.press(self.demo, label))

    def pick(self, menu, option):
        self.click(menu)
        self.play(script.click(self.find(menu).row_box(option).center))

    def shortcut(self, letter, mod=0):
        return self.play(script.press(ord(letter), mod=pygame.KMOD_LCTRL | mod))

    def answer(self, text):
        """Types into the open prompt, and presses Enter."""
        self.play(script.type_text(str(text)), script.press(pygame.K_RETURN))
        self.picture()

    def type_in(self, label, text):
        box = self.find(label).box
        self.play(script.click((box.right - 5, box.centery)))
        self.answer(text)

    def lock(self, label):
        self.play(script.click(self.find(label).lock_box.center))

    def settle(self):
        """Waits for silence."""
        self.wait(2)
        self.until(lambda: not self.audio.busy)
        self.wait(2)
