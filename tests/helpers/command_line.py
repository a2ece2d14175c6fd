"""Runs the `retroaudio` command in this process."""

import soundfile

from pygame_retroaudio.cli import main


def rendered(*arguments):
    """The left side of what `render` writes."""
    assert main(["render", arguments[0], "out.wav", *arguments[1:]]) == 0
    return soundfile.read("out.wav")[0][:, 0]


def refusal(capsys, *arguments):
    assert main(arguments) == 1
    return capsys.readouterr().err
