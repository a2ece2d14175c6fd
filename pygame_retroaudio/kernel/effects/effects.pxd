from libc.stdint cimport int32_t

from ..shared.context cimport Context
from ..dsp.filter cimport Filter, FilterState
from ..shared.protocol cimport Command
from ..dsp.ramp cimport Ramp, Stereo

cdef enum:
    FILTERS = 5  # high-pass, low-pass, and the equaliser's three bands

cdef struct GlidingFilter:
    bint on
    Ramp shape[5]  # a Filter's five numbers
    FilterState left
    FilterState right

cdef struct Echo:
    float* line  # interleaved; the game side owns it
    int frames
    int written  # how much of the line holds sound since the echo was turned on
    int head
    int delay
    int old_delay  # a change of delay crossfades from the old one
    int next_delay
    Ramp old_part
    Ramp feedback
    Ramp volume

cdef struct Crusher:
    Ramp wet
    float quantum
    double step
    double phase
    float left
    float right

cdef struct Effects:
    GlidingFilter filters[<int>FILTERS]
    Crusher crusher
    Echo echo

cdef void effects_obey(Effects* effects, Context* context, Command* command, int32_t glide) noexcept nogil
cdef bint effects_on(Effects* effects) noexcept nogil
cdef void effects_run(Effects* effects, Context* context, Stereo data, int32_t count) noexcept nogil
cdef void _set_filter(GlidingFilter* gliding, double* values, int32_t glide) noexcept nogil
cdef void _run_filter(GlidingFilter* gliding, Stereo data, int32_t count) noexcept nogil
cdef void _run_crusher(Crusher* crusher, Stereo data, int32_t count) noexcept nogil
cdef float _echo_tap(Echo* echo, int32_t delay, int32_t side) noexcept nogil
cdef void _run_echo(Echo* echo, Context* context, Stereo data, int32_t count) noexcept nogil
