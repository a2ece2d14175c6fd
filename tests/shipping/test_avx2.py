"""The kernel uses AVX2 wherever SDL finds it, whichever compiler built it."""

import os
import re
import sys
from pathlib import Path

import pygame
import pytest

from pygame_retroaudio.kernel.mixer.core import USES_AVX2

PACKAGE = Path(__file__).parents[2] / "pygame_retroaudio"


@pytest.mark.skipif("RETROAUDIO_PORTABLE" in os.environ, reason="RETROAUDIO_PORTABLE turns AVX2 off")
@pytest.mark.skipif(sys.maxsize < 2**32, reason="a 32-bit kernel has only the portable loops")
def test_avx2_is_on_if_the_processor_has_it():
    assert pygame.system.get_cpu_instruction_sets()["AVX2"] == USES_AVX2


def test_every_module_that_calls_a_loop_chooses_its_form():
    """Each has its own copy of the choice, and one that never makes it runs the portable loops."""
    headers = "".join(path.read_text("utf-8") for path in PACKAGE.rglob("*.h"))
    loops = re.findall(r"#define (\w+)\(\.\.\.\) RA_CHOOSE", headers)
    sources = {path.relative_to(PACKAGE): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")}
    callers = [path for path, code in sources.items() if any(f"{loop}(" in code for loop in loops)]
    assert callers
    assert [path for path in callers if "ra_choose_loops()" not in sources[path]] == []
