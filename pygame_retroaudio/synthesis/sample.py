"""A sample as a clip."""

from ..formats.sample import Sample, pcm_of
from ..kernel.dsp.clip import make_pcm_clip
from ..kernel.shared.blocks import Block


def sample_clip(sample: Sample) -> Block:
    """The clip shares the sample's memory, and takes no longer to make for a long sample."""
    return make_pcm_clip(pcm_of(sample), sample.sample_rate, checked=True)
