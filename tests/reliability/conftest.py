import sys
from pathlib import Path

import pytest

from pygame_retroaudio.native import openmpt_api

# For the helpers beside this file, and for benchmarks/.
sys.path += [str(Path(__file__).parent), str(Path(__file__).parents[2])]


@pytest.fixture(params=["openmpt", "xmp"])
def tracker(request):
    if request.param == "openmpt" and not openmpt_api.functions():
        pytest.skip("libopenmpt is not installed")
    return request.param
