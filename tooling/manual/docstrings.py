"""Reads docstrings in Google's style."""

import ast
import functools
import inspect
import itertools
import re
import textwrap
from importlib import import_module
from pathlib import Path

_SECTION = re.compile(r"^((?:Args|Attributes|Returns|Raises|Example):\n(?:(?:    .*)?\n)+)", re.MULTILINE)


def sections(docstring: str) -> list[tuple[str, str]]:
    """Each heading with its text, in order. Plain paragraphs have the heading ""."""
    found = []
    for part in _SECTION.split(docstring + "\n"):
        heading, _, body = part.partition(":\n")
        if _SECTION.fullmatch(part):
            found.append((heading, textwrap.dedent(body).strip()))
        elif part.strip():
            found.append(("", part.strip()))
    return found


def items(text: str) -> list[tuple[str, str]]:
    """The names in a section such as `Args:`, each with its explanation on one line."""
    entries = (entry.partition(":") for entry in re.split(r"\n(?=\S)", text))
    return [(name, " ".join(explanation.split())) for name, _, explanation in entries]


def explained(docstring: str, heading: str) -> dict[str, str]:
    return dict(item for title, text in sections(docstring) if title == heading for item in items(text))


@functools.cache
def under_assignments(module: str, class_name: str | None = None) -> dict[str, str]:
    """The docstrings that follow assignments in a module or a class. Python drops them, so the source is read."""
    # A compiled module's source is beside it.
    source = Path(inspect.getfile(import_module(module)))
    body = ast.parse(source.with_name(source.name.partition(".")[0] + ".py").read_text("utf-8")).body
    if class_name is not None:
        body = next(node.body for node in body if isinstance(node, ast.ClassDef) and node.name == class_name)
    found = {}
    for statement, following in itertools.pairwise(body):
        match statement, following:
            case (
                ast.Assign(targets=[ast.Name(name)]) | ast.AnnAssign(target=ast.Name(name)),
                ast.Expr(ast.Constant(str(text))),
            ):
                found[name] = inspect.cleandoc(text)
    return found
