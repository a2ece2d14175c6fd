"""The commands that the manual shows are ones that the command line takes."""

import re
import shlex

import pytest
from manual import PAGES, ROOT, code_spans, prose, read

from pygame_retroaudio.cli import _parser, main

COMMAND = re.compile(
    r"(?:\$ +)?(?:\w+=\S+ +)*(?:(?:\S*/)?retroaudio|(?:py|python3?) -m pygame_retroaudio) +(.+)"
)


def shown(page):
    """Lines of code, and commands within a sentence unless they only name a subcommand."""
    lines = [line.strip() for line in read(page).splitlines()]
    spans = [span for span in code_spans(prose(page)) if not re.fullmatch(r"retroaudio \w+", span)]
    return [found[1] for text in lines + spans if (found := COMMAND.fullmatch(text))]


@pytest.mark.parametrize("command", sorted({command for page in PAGES for command in shown(page)}))
def test_a_command_in_the_manual_parses(command):
    try:
        assert _parser().parse_args(shlex.split(command, comments=True)).command
    except SystemExit as stop:  # as --help and --version do
        assert stop.code == 0


@pytest.mark.parametrize("command", ["run", "play", "render", "info", "check", "demo", "doctor"])
def test_every_option_is_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    options = set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help"}
    assert options <= set(re.findall(r"--[a-z-]+", read(ROOT / "docs" / "cli.md")))


def test_the_output_shown_for_info_is_what_it_prints(capsys, monkeypatch):
    monkeypatch.chdir(ROOT / "assets" / "sounds")
    assert main(["info", "waves.ogg"]) == 0
    printed = "".join(f"    {line}\n" for line in capsys.readouterr().out.splitlines())
    assert f"$ retroaudio info waves.ogg\n{printed}" in read(ROOT / "docs" / "cli.md")
