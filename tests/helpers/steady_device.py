"""Lets a live game outlast a busy machine, which can hold up any of its threads for seconds."""

from unittest.mock import patch

from pygame_retroaudio.native.pygame_mixer import mixer
from pygame_retroaudio.outputs import queue
from pygame_retroaudio.outputs.channel import ChannelOutput

LONGEST_CHUNK = queue._MAX_CHUNK


def _frames_behind(output, real=ChannelOutput._frames_behind):
    if not mixer.get_init():
        return real(output)
    output._restart_clock()
    return 0


waiting_for_the_device = patch.object(ChannelOutput, "_frames_behind", _frames_behind)
"""The engine waits for an open mixer however slow it is. Otherwise it goes on unheard after a second."""

longest_chunks = patch.object(queue, "_MIN_CHUNK", LONGEST_CHUNK)
"""The queue keeps as far ahead as it can, so that a late visit makes no gap."""
