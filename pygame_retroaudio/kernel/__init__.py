"""The audio side: compiled, and free of the GIL, locks, allocation and I/O.

Each module is Python that Cython compiles. The `.pxd` beside it declares its structs and makes its functions
C functions. One that ordinary Python can call has a `.pyi` too, and that part of it runs on the game side.
"""

from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec

_core = find_spec(f"{__name__}.mixer.core")
if _core is None or not str(_core.origin).endswith(tuple(EXTENSION_SUFFIXES)):
    raise ImportError(
        "pygame_retroaudio's kernel is not compiled in this checkout. If you have installed the package, "
        "run this in another folder, since the checkout hides it. Otherwise "
        "build it with `python -m pip install -e .` in the folder that holds pyproject.toml"
    )
