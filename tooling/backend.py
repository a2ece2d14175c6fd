"""The build backend: setuptools' own, which also asks for zig if the machine has no C compiler."""

from typing import Any

from setuptools.build_meta import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

from tooling import zig
from tooling.python_files import native_headers
from tooling.system_compiler import has_compiler
from tooling.targets import native_target

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]


def get_requires_for_build_wheel(config_settings: dict[str, Any] | None = None) -> list[str]:
    # These two raise if zig would not help, which is better said before a large download.
    native_headers()
    if has_compiler():
        return []
    native_target()
    return [zig.REQUIREMENT]


get_requires_for_build_editable = get_requires_for_build_wheel
