from libc.stdint cimport int16_t, int32_t, int64_t

from ..dsp.sinc cimport SincCache
from .protocol cimport QUEUE, SPAN, Command, Report, ReportType

cdef enum:
    WINDOW = 2048  # frames that a reader unpacks at once
    SLOW_RAMP = 4  # a change to a filter or an effect takes this many times as long as a change of level

# What every part of the kernel shares. The scratch buffers come first, where they are aligned.
cdef struct Context:
    float left[<int>SPAN]
    float right[<int>SPAN]
    float score_left[<int>SPAN]
    float score_right[<int>SPAN]
    float wave[<int>SPAN]
    float lane[<int>SPAN]
    float curve[<int>SPAN]
    float side_curve[<int>SPAN]
    float window_left[<int>WINDOW]
    float window_right[<int>WINDOW]
    int16_t planes[2][<int>WINDOW]
    double rate
    int ramp  # frames that a stop or a change of level takes
    int cry_ramp  # frames in which an exclusive cry fades the other sounds out, or back in
    int64_t time  # frames rendered
    # Two single-producer, single-consumer rings. The counters only grow.
    int64_t commands_written
    int64_t reports_read
    Command commands[<int>QUEUE]
    Report reports[<int>QUEUE]
    int64_t commands_read
    int64_t reports_written
    SincCache sinc

cdef Command* next_command(Context* context) noexcept nogil
cdef void finish_command(Context* context) noexcept nogil
cdef void report_voice(Context* context, ReportType type, int32_t voice) noexcept nogil
cdef void report_deck(Context* context, ReportType type, void* deck) noexcept nogil
cdef void report_progress(Context* context, ReportType type, void* deck, int64_t count) noexcept nogil
cdef void _report(Context* context, Report report, int64_t most_waiting) noexcept nogil
cdef int32_t to_frames(Context* context, double seconds) noexcept nogil
cdef int32_t to_ramp(Context* context, double seconds) noexcept nogil
cdef int32_t to_glide(Context* context, double seconds) noexcept nogil
