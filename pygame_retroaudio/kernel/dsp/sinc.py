"""Kaiser-windowed sinc filters, one for each range of steps.

Level 0 serves steps of up to 1, and cuts off at half the clip's rate. Each later level is stretched for a faster
step, and cuts off below half the output's rate. A filter is built when it is first needed, in memory set aside.
"""

import cython
from cython import NULL, bint, cast, double, p_float, p_void, pointer, size_t, sizeof, void
from cython.cimports.libc.math import M_PI, ceil, cos, exp2, fabs, log2, sin
from cython.cimports.libc.stdint import int16_t, int32_t, uint64_t
from cython.cimports.libc.stdlib import abs as magnitude
from cython.cimports.libc.string import memset
from cython.cimports.pygame_retroaudio.kernel.machine.foreign import (
    RA_EXACT_TAPS,
    RA_SECTION_TAPS,
    float32,
    ra_cache_aligned,
    ra_sinc_section,
)

# Kaiser's beta for a stop band at -89 dB, and the width of the transition band times the taps that goes with it.
_BETA = cython.declare(double, 8.9)
_TRANSITION = cython.declare(double, 5.75)
_PASSBAND = cython.declare(double, 0.4)  # of the output's rate, at the least
_PLAIN_TAPS = cython.declare(int32_t, 32)  # at level 0
_STRETCHED_TAPS = cython.declare(double, 56)  # for each unit of stretch
_ROWS = cython.declare(double, 112)  # at a stretch of 1; a stretched filter is smoother and needs fewer


def sinc_level(step: uint64_t) -> int32_t:
    if step <= cast(uint64_t, 1) << 32:
        return 0
    return min(cast(int32_t, ceil(LEVELS_AN_OCTAVE * log2(step / 4294967296.0))), SINC_LEVELS - 1)


def sinc_taps(level: int32_t) -> int32_t:
    if level == EXACT_LEVEL:
        return RA_EXACT_TAPS
    return 16 * cast(int32_t, ceil(_STRETCHED_TAPS * _stretch(level) / 16)) if level else _PLAIN_TAPS


def sinc_filter(cache: pointer[SincCache], level: int32_t) -> pointer[ra_sinc_section]:
    """The first of its sections. They stay valid until the next call."""
    if cache.filters[level] != NULL:
        return cache.filters[level]
    exact: bint = level == EXACT_LEVEL
    taps: int32_t = sinc_taps(level)
    rows: int32_t = EXACT_ROWS if exact else _rows(level)
    tap_bytes: size_t = sizeof(int16_t) * rows * (1 if exact else 2)
    if cache.used + taps * tap_bytes + 128 * (taps // RA_SECTION_TAPS + 1) > SINC_MEMORY:
        memset(cache.filters, 0, sizeof(cache.filters))
        cache.used = 0
    _draw_curve(cache.curve, taps // 2 * rows, _cutoff(level), rows, exact)
    link: pointer[pointer[ra_sinc_section]] = cache.filters + level
    first: int32_t = 0
    while first < taps:
        section: pointer[ra_sinc_section] = cast(
            pointer[ra_sinc_section], _allocate(cache, sizeof(ra_sinc_section))
        )
        section.taps, section.rows, section.exact = min(taps - first, RA_SECTION_TAPS), rows, exact
        section.weights = cast(pointer[int16_t], _allocate(cache, section.taps * tap_bytes))
        section.next = NULL
        _fill_section(section, cache.curve, first + 1 - taps // 2)
        link[0] = section
        link = cython.address(section.next)
        first += section.taps
    return cache.filters[level]


def _stretch(level: int32_t) -> double:
    """The fastest step that the level serves."""
    return 1 if level == EXACT_LEVEL else exp2(level / cast(double, LEVELS_AN_OCTAVE))


def _rows(level: int32_t) -> int32_t:
    """A long filter gets an even number: half way between two rows, its many small weights would round alike."""
    rows: int32_t = cast(int32_t, ceil(_ROWS / _stretch(level)))
    return rows + rows % 2 if sinc_taps(level) > RA_SECTION_TAPS else rows


def _cutoff(level: int32_t) -> double:
    """In cycles a frame of the clip. The stop band starts at half the output's rate if the passband allows it."""
    if level == 0 or level == EXACT_LEVEL:
        return 0.5
    half_width: double = _TRANSITION / 2 / sinc_taps(level)
    return max(0.5 / _stretch(level) - half_width, _PASSBAND / _stretch(level - 1) + half_width)


def _bessel(quarter_square: double) -> double:
    """I0(x), given x * x / 4."""
    total: double = 1
    k: int32_t
    for k in range(16, 0, -1):
        total = 1 + total * (quarter_square * (1.0 / (k * k)))
    return total


def _draw_curve(curve: p_float, points: int32_t, cutoff: double, rows: int32_t, exact: bint) -> void:
    """The filter from its centre to its edge, at `rows` points a frame."""
    peak: double = _BETA * _BETA / 4
    scale: double = rows / (M_PI * _bessel(peak))
    turn: double = 2 * M_PI * cutoff / rows
    twice_cosine: double = 2 * cos(turn)
    sine: double = sin(turn)
    last_sine: double = 0
    i: int32_t
    # The audio thread waits for this, so the window has a loop that vectorises, and the sines come by recurrence.
    for i in range(1, points):
        part: double = i / cast(double, points)
        curve[i] = scale / i * _bessel(peak * (1 - part * part))
    for i in range(1, points):
        curve[i] *= sine
        sine, last_sine = twice_cosine * sine - last_sine, sine
    curve[0] = 2 * cutoff
    curve[points] = 0
    if not exact:
        # Straight lines between rows cut the curve's corners. Pushing the rows outwards halves that error.
        before: float32 = curve[1]
        for i in range(points):
            bend: float32 = before - 2 * curve[i] + curve[i + 1]
            before = curve[i]
            curve[i] -= bend / 16


def _fill_section(section: pointer[ra_sinc_section], curve: p_float, first: int32_t) -> void:
    """Its first tap weighs the frame `first` after the current one."""
    taps: int32_t = section.taps
    rows: int32_t = section.rows
    width: int32_t = taps if section.exact else 2 * taps
    lane: int32_t
    row: int32_t
    pair: int32_t
    tap: int32_t
    for lane in range(8):
        # No weight may pass 16 bits, and no sum of a lane's products 32.
        bound: float32 = 1e-9
        for row in range(rows + 1):
            total: float32 = 0
            for pair in range(taps // 16):
                for tap in range(16 * pair + 2 * lane, 16 * pair + 2 * lane + 2):
                    size: float32 = fabs(curve[magnitude((first + tap) * rows - row)])
                    bound = max(bound, size)
                    total += size
            bound = max(bound, total / 2)
        section.scales[lane] = bound / 32700
    for tap in range(taps):
        factor: double = 1.0 / section.scales[tap // 2 % 8]
        weight: pointer[int16_t] = section.weights + tap
        for row in range(rows + 1):
            value: int32_t = (
                cast(int32_t, curve[magnitude((first + tap) * rows - row)] * factor + 32768.5) - 32768
            )
            if row and not section.exact:
                weight[taps - width] = value - weight[-width]
            if row < rows:
                weight[0] = value
                weight += width


def _allocate(cache: pointer[SincCache], size: size_t) -> p_void:
    """Takes memory from the cache's own, on a cache line's boundary."""
    start: size_t = ra_cache_aligned(cast(size_t, cast(p_void, cache.memory))) + cache.used
    cache.used += ra_cache_aligned(size)
    return cast(p_void, start)
