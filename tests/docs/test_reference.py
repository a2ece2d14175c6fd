"""Docstrings explain every public member and argument, and the API page is made from them."""

import ast
import inspect
import re
import runpy
import sys

import pytest
from manual import PAGES, ROOT, page_name, read

import pygame_retroaudio as ra

# Last, so that an installed package is still the one that is tested.
sys.path.append(str(ROOT))

from tooling.manual import docstrings, members, page

PROMISES = runpy.run_path(str(ROOT / "tests" / "promises" / "public_api.py"))
EVERYTHING = {member.label: member for member in members.everything()}
CLASSES = [member for member in EVERYTHING.values() if inspect.isclass(member.value)]


def arguments(member):
    """What its docstring explains, with the keys of a `**options` that is "As for" another call."""
    found = {name.lstrip("*"): text for name, text in docstrings.explained(member.docstring, "Args").items()}
    if other := re.match(r"As for `(\w+)`", found.get("options", "")):
        sibling = f"{member.label.rpartition('.')[0]}.{other[1]}"
        borrowed = arguments(EVERYTHING.get(sibling) or EVERYTHING[other[1]])
        found |= {key: borrowed[key] for key in option_keys(member) & borrowed.keys()}
    return found


def option_keys(member):
    takes_options = any(parameter.kind is parameter.VAR_KEYWORD for parameter in member.parameters)
    return set(PROMISES["keyword_options"](member.value)) if takes_options else set()


def test_the_page_is_up_to_date():
    # Not compared in the assert, where pytest would take minutes to show the difference.
    is_fresh = read(page.PATH) == page.page()
    assert is_fresh, "docs/api.md is stale; renew it with `.venv/bin/python -m tooling.manual`"


def test_the_page_has_every_export_and_every_class_that_a_game_is_handed():
    assert set(ra.__all__) - set(EVERYTHING) == set(), "add them to CHAPTERS, in tooling/manual/members.py"
    assert set(PROMISES["handed_out"]().values()) - {member.value for member in CLASSES} == set()


def test_the_page_leaves_out_no_member_of_a_class():
    missing = []
    for topic in CLASSES:
        shown = {member.label.rpartition(".")[2] for member in members.members_of(topic)}
        for heading in ("Args", "Attributes"):
            shown.update(docstrings.explained(topic.docstring, heading))
        for base in topic.value.__mro__[1:]:
            if base.__name__ in ra.__all__ or not base.__module__.startswith(ra.__name__):
                shown.update(dir(base))
        missing += [
            f"{topic.label}.{name}" for name in dir(topic.value) if name[0] != "_" and name not in shown
        ]
    assert missing == []


def test_every_member_has_a_docstring_that_begins_with_a_sentence():
    lacking = [label for label, member in EVERYTHING.items() if "." not in member.docstring.split("\n\n")[0]]
    assert lacking == []


def test_a_class_that_a_game_makes_explains_its_arguments():
    handed = PROMISES["MADE_FOR_THE_GAME"] | {"Stream", "ToneBackend"}
    made = [each for each in CLASSES if each.label in ra.__all__ and not issubclass(each.value, Exception)]
    assert {each.label for each in made if each.parameters is None} - handed == set()


def test_docstrings_explain_just_the_arguments_that_exist():
    wrong = {}
    for label, member in EVERYTHING.items():
        real = set()
        if member.parameters is not None:
            real = {parameter.name for parameter in member.parameters} | option_keys(member)
        if difference := real ^ {name for name, text in arguments(member).items() if text}:
            wrong[label] = difference
    assert wrong == {}


def test_docstrings_name_only_attributes_and_errors_that_exist():
    for topic in CLASSES:
        fields = {name for base in topic.value.__mro__ for name in inspect.get_annotations(base)}
        assert set(docstrings.explained(topic.docstring, "Attributes")) <= {*dir(topic.value), *fields}
    raised = {name for each in EVERYTHING.values() for name in docstrings.explained(each.docstring, "Raises")}
    assert raised - set(ra.__all__) <= {"pygame.error", "IndexError", "KeyError", "ValueError"}


def test_a_field_reads_the_same_in_an_editor_as_in_help():
    """An editor shows the docstring under a field, and `help()` shows the class's `Attributes:`."""
    for topic in CLASSES:
        in_editor = docstrings.under_assignments(topic.value.__module__, topic.value.__name__)
        for name, in_help in docstrings.explained(topic.docstring, "Attributes").items():
            assert " ".join(in_editor.get(name, in_help).split()) == in_help, f"{topic.label}.{name}"


def test_the_stub_of_sound_has_the_docstrings_of_its_methods():
    stub = ast.parse(read(ROOT / "pygame_retroaudio" / "mixer" / "calls.pyi"))
    sound = next(node for node in stub.body if getattr(node, "name", None) == "Sound")
    in_stub = {node.name: ast.get_docstring(node) for node in sound.body if isinstance(node, ast.FunctionDef)}
    methods = members.members_of(EVERYTHING["mixer.Sound"])
    assert in_stub == {method.label.removeprefix("mixer.Sound."): method.docstring for method in methods}


def test_an_inherited_method_is_explained_once_and_linked_from_the_other_classes():
    text = page.page()
    assert text.count("It reads as `audio.load()` does") == 1
    assert "(#sampleload)" in text.partition("#### Cry.load\n")[2].partition("####")[0]


def test_no_two_headings_share_an_anchor():
    anchors = [page.anchor(heading) for heading in (*members.CHAPTERS, *EVERYTHING)]
    assert len(set(anchors)) == len(anchors)


def test_a_docstring_is_divided_into_its_sections():
    text = "Does it.\n\nArgs:\n    a: One\n        and two: more.\n    *b: Three.\n\nLast.\n\nExample:\n    x\n\n    y"
    assert [heading for heading, _ in docstrings.sections(text)] == ["", "Args", "", "Example"]
    assert docstrings.sections(text)[-1] == ("Example", "x\n\ny")
    assert docstrings.explained(text, "Args") == {"a": "One and two: more.", "*b": "Three."}


@pytest.mark.parametrize("path", PAGES, ids=page_name)
def test_names_that_a_page_mentions_exist(path, audio):
    roots = {"ra": ra, "audio": audio}
    for root, names in re.findall(r"(?<![\w./-])(ra|audio)((?:\.[A-Za-z_]\w*)+)", read(path)):
        found = roots[root]
        for name in names.split(".")[1:]:
            assert hasattr(found, name), root + names
            found = getattr(found, name)


def test_install_is_typed_as_taking_just_the_engines_options_and_midi():
    assert option_keys(EVERYTHING["install"]) == {*inspect.signature(ra.RetroAudio).parameters, "midi"}
