from libc.math cimport floor
from libc.stdint cimport int64_t

# Relates the seconds of a score or a tune to the frames that have been rendered of it. Every event's frame is
# worked out from one anchor, so rounding never accumulates.
cdef struct Timeline:
    int64_t frame
    double anchor_frame
    double anchor_time
    double frames_per_second

cdef inline double timeline_time(Timeline* timeline) noexcept nogil:
    return timeline.anchor_time + (timeline.frame - timeline.anchor_frame) / timeline.frames_per_second

# The millionth settles which way an exact half rounds, whatever the arithmetic's last bit.
cdef inline double timeline_frames_until(Timeline* timeline, double time) noexcept nogil:
    cdef double due = timeline.anchor_frame + (time - timeline.anchor_time) * timeline.frames_per_second
    return floor(due + 0.500001) - timeline.frame

cdef inline void timeline_set_rate(Timeline* timeline, double frames_per_second) noexcept nogil:
    timeline.anchor_time = timeline_time(timeline)
    timeline.anchor_frame = timeline.frame
    timeline.frames_per_second = frames_per_second

# The time is `start` from the exact moment, which may lie between two frames, at which it reaches `end`.
cdef inline void timeline_jump(Timeline* timeline, double end, double start) noexcept nogil:
    timeline.anchor_frame += (end - timeline.anchor_time) * timeline.frames_per_second
    timeline.anchor_time = start
