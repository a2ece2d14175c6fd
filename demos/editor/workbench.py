"""What the commands do to the document and its file, and what they ask first."""

from __future__ import annotations

import re
from pathlib import Path

import pygame_retroaudio as ra

from . import clipboard
from .model import disk, rendering, saving
from .model.document import Document
from .model.parameters import Parameter
from .model.python_line import python_line
from .model.sounds import KINDS, new_sound
from .tasks import Task
from .views.dialogs import CANCEL, Dialog, Prompt
from .views.file_prompt import FilePrompt

LONGEST_EXPORT = 60


class Workbench:
    def __init__(self, sample_rate: int) -> None:
        self.document = Document(new_sound(ra.Sfx))
        self.notice = ""  # what has just been done, until the screen takes it
        self._sample_rate = sample_rate
        self._folder = Path.cwd()
        self._known_change: bytes | None = None

    @property
    def name(self) -> str:
        path, kind = self.document.path, KINDS[type(self.document.sound)]
        return path.name if path else f"New {kind.lower()}"

    def folder(self) -> Path:
        """That of the last file that was in hand."""
        if self.document.path:
            self._folder = self.document.path.parent
        return self._folder

    def may_discard(self) -> Task:
        """Returns whether the work in hand can go."""
        if not self.document.is_unsaved:
            return True
        answer = yield Dialog(
            "Save your changes?", f"{self.name} has unsaved changes.", "Save", "Discard", CANCEL
        )
        return answer == "Discard" or (answer == "Save" and (yield from self.save()))

    def new(self, kind: type) -> Task:
        if (yield from self.may_discard()):
            self.document = Document(new_sound(kind))

    def start_with(self, path: Path, may_create: bool = True) -> Task:
        """For what is dropped, or named on the command line: a file, a folder, a link or a new file's name."""
        if disk.is_folder(path):
            yield from self.open(folder=path.absolute())
        elif "sfxr.me" in str(path) and not disk.exists(path):
            yield from self.paste_link(str(path))
        elif disk.exists(path) or not may_create:
            yield from self.open(path)
        else:
            self.document = Document.create(path)
            self.notice = f"{self.name} is made when you save." if self.document.contents is None else ""

    def open(self, path: Path | None = None, folder: Path | None = None) -> Task:
        path = path or (yield FilePrompt("Open", folder or self.folder(), "", _existing))
        if path:
            Document.open(path)  # so that a bad file is reported before anything is asked
            if (yield from self.may_discard()):
                self._load(path)

    def check_disk(self) -> Task:
        """Asks once about each change that another program makes."""
        path, change = self.document.path, self.document.change_on_disk()
        known, self._known_change = self._known_change, change
        if path and change not in (None, known):
            text = f"Another program has changed {self.name}."
            if self.document.is_unsaved:
                text += " Reloading it discards your changes."
            if (yield Dialog("The file has changed", text, "Keep mine", "Reload")) == "Reload":
                self._load(path)

    def save(self) -> Task:
        """Returns whether it was saved."""
        return (yield from (self._save_to(self.document.path) if self.document.path else self.save_as()))

    def save_as(self) -> Task:
        document = self.document
        name = (document.path or document.with_suffix(Path(self._stem()))).name
        path = yield FilePrompt("Save", self.folder(), name, self._target)
        return path and (yield from self._save_to(path))

    def export(self) -> Task:
        sound = self.document.sound
        path = yield FilePrompt("Export", self.folder(), f"{self._stem()}.wav", self._wav_target)
        if not (path and (yield from self._may_replace(path))):
            return
        losses = []
        if rendering.is_endless(sound):
            losses.append(f"the sound never ends, so its note is let go after {rendering.ENDLESS_HOLD:g} s")
        if rendering.playable(sound).duration > LONGEST_EXPORT:
            losses.append(f"it holds only the first {LONGEST_EXPORT} s")
        if (yield from _accepts(losses, path, "Export")):
            disk.write(path, saving.wav(sound, self._sample_rate, LONGEST_EXPORT))
            self.notice = f"Exported {path.name} to {path.parent}"

    def copy_python(self) -> Task:
        line = python_line(self.document.sound)
        yield from self._copy(line, f"Copied: {line}")

    def copy_link(self) -> Task:
        if isinstance(self.document.sound, ra.Sfxr):
            link, losses = saving.fresh(self.document.sound, saving.LINK_SUFFIX)
            yield from self._copy(link.decode().strip(), "Copied a link to this sound on sfxr.me.")
            if losses:
                yield Dialog("Copied, but a link cannot hold all of this", _listed(losses))

    def paste_link(self, text: str = "") -> Task:
        """Into an sfxr sound it is a step that can be undone. Any other kind is closed first."""
        text = text or clipboard.paste()
        try:
            effect = ra.Sfxr.from_link(text)
        except ra.FormatError:
            if re.search(
                r"sfxr\.me|bfxr", text, re.IGNORECASE
            ):  # the error says what is wrong with this link
                raise
            advice = "The clipboard holds no sfxr.me link. Copy the permalink on that site, or type it here."
            effect = yield Prompt("Paste a link", advice, "", ra.Sfxr.from_link)
        if effect and isinstance(self.document.sound, ra.Sfxr):
            self.document.change(effect)
        elif effect and (yield from self.may_discard()):
            self.document = Document(new_sound(ra.Sfxr))
            self.document.change(effect)  # no file holds it yet

    def type_value(self, parameter: Parameter) -> Task:
        document = self.document

        def accept(text: str) -> None:
            document.edit(parameter, parameter.parse(text))

        yield Prompt(parameter.label, parameter.hint, parameter.spell(parameter.read(document.sound)), accept)

    def _load(self, path: Path) -> None:
        self.document = Document.open(path)
        remarks = self.document.contents.remarks if self.document.contents else []
        self.notice = remarks[0] if remarks else f"Opened {path.name}"

    def _save_to(self, path: Path) -> Task:
        document = self.document
        disk.check_writable(path)
        may_write = path == document.path or (yield from self._may_replace(path))
        if path == document.path and document.change_on_disk() is not None:
            text = f"Another program has changed {path.name}. Saving replaces what it wrote."
            may_write = yield Dialog("The file has changed", text, "Save as", "Replace", CANCEL)
            if may_write == "Save as":
                return (yield from self.save_as())
        if not may_write:
            return False
        draft = document.draft(path)
        if not (yield from _accepts(draft.losses, path, "Save")):
            return False
        document.save(path, draft)
        self.notice = f"Saved {path.name} in {path.parent}"
        return True

    def _may_replace(self, path: Path) -> Task:
        text = f"{path.name} exists already."
        return not disk.exists(path) or (yield Dialog("Replace the file?", text, CANCEL, "Replace"))

    def _copy(self, text: str, notice: str) -> Task:
        if clipboard.copy(text):
            self.notice = notice
        else:
            print(text.encode("ascii", "backslashreplace").decode(), flush=True)
            yield Dialog("There is no clipboard", f"This is printed in the terminal too:\n\n{text}")

    def _stem(self) -> str:
        document = self.document
        if document.path and not document.is_collection:
            return document.path.name.partition(".")[0]
        name = getattr(document.sound, "id", "") or getattr(document.sound, "name", "")
        return re.sub(r"[^\w -]", "", name).strip() or "sound"

    def _target(self, path: Path) -> Path:
        if path.suffix.lower() == ".wav" and path != self.document.path:
            raise ValueError("A WAV file cannot be edited again; use Export WAV for one")
        disk.check_writable(path := self.document.with_suffix(path))
        return path

    def _wav_target(self, path: Path) -> Path:
        path = path if path.suffix.lower() == ".wav" else path.with_name(f"{path.name}.wav")
        disk.check_writable(path)
        return path


def _existing(path: Path) -> Path:
    if not disk.exists(path):
        raise ValueError(f"There is no file called {path.name} in that folder")
    return path


def _accepts(losses: list[str], path: Path, verb: str) -> Task:
    title = f"{path.name} cannot hold all of this"
    return not losses or (yield Dialog(title, _listed(losses), CANCEL, f"{verb} anyway"))


def _listed(losses: list[str]) -> str:
    return "\n".join(f"· {loss}" for loss in losses)
