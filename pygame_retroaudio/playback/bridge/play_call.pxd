from .voice_table cimport VoiceTable

cdef class PlayCall:
    cdef VoiceTable table
    cdef int slots
    cdef dict clips
    cdef dict scores
    cdef dict sounds
    cdef object resolve_and_start
