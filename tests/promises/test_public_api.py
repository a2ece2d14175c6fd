"""A public name, once released, stays and keeps its arguments. README.md says how to add one."""

import ast
import runpy
from pathlib import Path

import pytest

import pygame_retroaudio as ra

API = runpy.run_path(str(Path(__file__).with_name("public_api.py")))


@pytest.fixture(scope="module")
def current():
    return API["current"]()


def test_all_that_was_promised_is_still_there(current):
    broken = sorted(API["promised"]() - current)
    assert not broken, "\n".join(["games may rely on these:", *broken])


def test_all_that_is_public_is_promised(current):
    new = sorted(current - API["promised"]())
    assert not new, "\n".join(["make these private, or run `python tests/promises/public_api.py`:", *new])


def test_type_checkers_see_the_same_names():
    stub = ast.parse(Path(ra.__file__).with_suffix(".pyi").read_text("utf-8"))
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    assert sorted(alias.asname for node in imports for alias in node.names) == sorted(ra.__all__)
