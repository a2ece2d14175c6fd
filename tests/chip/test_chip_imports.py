import ast
from graphlib import TopologicalSorter
from pathlib import Path

from pygame_retroaudio.formats import chip


def siblings_imported(path):
    """Wherever in the file they are imported: in functions and for type checking too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level == 1:
            yield from [node.module] if node.module else (alias.name for alias in node.names)


def test_the_chip_modules_import_each_other_in_no_cycle():
    graph = {path.stem: set(siblings_imported(path)) for path in Path(chip.__file__).parent.glob("*.py")}
    order = list(TopologicalSorter(graph).static_order())
    assert sorted(order) == sorted(graph)
    assert order.index("note") < order.index("song") < order.index("project")
