import io
import sys

import pytest
from chip_examples import EXAMPLES

from pygame_retroaudio.cli.check import check


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_chip_format_passes_without_a_warning(capsys):
    for name, asset in EXAMPLES.items():
        asset.save(name)
    assert check(list(EXAMPLES)) == 0
    lines = capsys.readouterr().out.splitlines()
    assert [line.split(": ")[:2] for line in lines] == [["ok", name] for name in EXAMPLES]


def test_warnings_are_listed_and_leave_the_status_at_zero(tmp_path, capsys):
    (tmp_path / "a.json").write_text('{"instrument": {"volume": 80}, "noet": "C5", "duration": 0.4}')
    assert check(["a.json"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "warning: a.json: $.instrument.volume: 80 is outside 0 to 1; 1 is used",
        "warning: a.json: $.noet: unknown field, ignored (did you mean 'note'?)",
        "ok: a.json: Sfx, 0.50 s",
    ]


def test_an_error_sets_the_status_and_later_files_are_still_checked(tmp_path, capsys):
    (tmp_path / "bad.json").write_text('{"instrument": {}, "note": "H4"}')
    (tmp_path / "theme.json").write_text('{"sounds": {"tap": {"steps": [{"note": "C5", "dur": 50}]}}}')
    assert check(["missing.json", "bad.json", "theme.json"]) == 1
    missing, bad, theme = capsys.readouterr().out.splitlines()
    assert missing.startswith("error: missing.json: no such file")
    assert bad.startswith("error: bad.json: $.note: ")
    assert theme == "ok: theme.json: Theme"


def test_any_text_in_a_file_is_safe_on_an_ascii_terminal(tmp_path, monkeypatch):
    (tmp_path / "a.json").write_text('{"instrument": {}, "\\u97f3": 1, "\\u001b[2J": 2}')
    with io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True) as terminal:
        monkeypatch.setattr(sys, "stdout", terminal)
        assert check(["a.json"]) == 0
        shown = terminal.buffer.getvalue()
        monkeypatch.undo()
    assert b"\\u97f3" in shown
    assert b"\x1b" not in shown
