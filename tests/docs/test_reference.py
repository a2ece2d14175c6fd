"""The API page has every public name, with the arguments and defaults that the code has."""

import inspect
import re
from collections.abc import Mapping

import pytest
from manual import PAGES, ROOT, code_spans, page_name, read

import pygame_retroaudio as ra

TEXT = read(ROOT / "docs" / "api.md")
SECTIONS = dict(re.findall(r"^#+ ([^\n]+)\n(.*?)(?=^#|\Z)", TEXT, re.MULTILINE | re.DOTALL))
EXPORTS = {name: getattr(ra, name) for name in ra.__all__}
CLASSES = {
    name: kind
    for name, kind in EXPORTS.items()
    if isinstance(kind, type) and not issubclass(kind, BaseException)
}
CONSTRUCTED = [name for name in EXPORTS if re.search(rf"`{name}\(", TEXT)]


def words(text):
    return set(re.findall(r"\w+", " ".join(code_spans(text))))


def section_of(name):
    """The section that is headed with a class's name, or else the first that shows how to make one."""
    return SECTIONS.get(name) or next(
        text for text in SECTIONS.values() if re.search(rf"`{name}\(|^\| `{name}` ", text, re.MULTILINE)
    )


def members(kind):
    """Without those of a base class that has a section of its own."""
    bases = [Mapping, *(base for base in kind.__mro__[1:] if base in CLASSES.values())]
    names = {*dir(kind), *getattr(kind, "__annotations__", ())}.difference(*map(dir, bases))
    return sorted(name for name in names if not name.startswith("_"))


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [(each.name, each.kind, each.default) for each in found if each.name != "self"]


def documented(name, text):
    """The parameters of each `name(...)` in the text that reads as a signature."""
    found = []
    for span in code_spans(text):
        if span.startswith(f"{name}("):
            try:
                found.append(parameters(eval(f"lambda {span[len(name) + 1 : -1]}: None", dict(EXPORTS))))
            except SyntaxError:
                continue
    return found


@pytest.fixture
def classes(audio, tmp_path):
    """Those that are exported, and those that the engine hands out."""
    parts = (
        audio.music,
        audio.ui,
        audio.buses,
        audio.listener,
        audio.stats,
        audio.record(tmp_path / "a.wav"),
    )
    return CLASSES | {type(part).__name__: type(part) for part in parts}


def test_every_top_level_name_is_there():
    assert set(EXPORTS) - words(TEXT) - set(SECTIONS) == set()


def test_every_member_is_in_its_classs_section(classes):
    missing = {name: set(members(kind)) - words(section_of(name)) for name, kind in classes.items()}
    assert {name: lacking for name, lacking in missing.items() if lacking} == {}


def test_methods_are_shown_with_their_real_arguments_and_defaults(classes):
    wrong = [
        f"{name}.{member}"
        for name, kind in classes.items()
        for member in members(kind)
        if inspect.isroutine(method := getattr(kind, member, None))
        and parameters(method) not in documented(member, section_of(name))
    ]
    assert wrong == []


@pytest.mark.parametrize("name", CONSTRUCTED)
def test_constructors_and_functions_are_shown_with_their_real_arguments_and_defaults(name):
    assert parameters(EXPORTS[name]) in documented(name, TEXT)


def test_the_pencil_marks_just_what_can_be_assigned(classes):
    for name, kind in classes.items():
        settable = {member for member in members(kind) if getattr(getattr(kind, member, None), "fset", None)}
        assert set(re.findall(r"`(\w+)` ✎", SECTIONS.get(name, ""))) == settable, name


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_names_that_a_page_mentions_exist(page, audio):
    roots = {"ra": ra, "audio": audio}
    for root, path in re.findall(r"(?<![\w./-])(ra|audio)((?:\.[A-Za-z_]\w*)+)", read(page)):
        found = roots[root]
        for name in path.split(".")[1:]:
            assert hasattr(found, name), root + path
            found = getattr(found, name)
