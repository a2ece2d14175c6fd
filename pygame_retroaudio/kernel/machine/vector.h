/* The innermost loops, each in a portable form and an AVX2 form that is chosen at run time.
 *
 * Both forms do the same operations in the same order, with no fused multiply-add, so they agree to the bit.
 * Indices that are multiplied are ptrdiff_t: Python builds with -fwrapv, under which an int stops vectorising.
 * Positions are 32.32 fixed point. RETROAUDIO_PORTABLE in the environment turns AVX2 off. */
#ifndef RETROAUDIO_VECTOR_H
#define RETROAUDIO_VECTOR_H

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define RA_OVERREAD 16    /* ra_linear may read this many frames past the last that it needs */
#define RA_UNIT (1.0f / 16777216)
#define RA_INT16_UNIT (1.0f / 32768)
#define RA_LOUDEST 16.0f

/* How frames lie in memory. The stereo layouts are interleaved. */
enum { RA_FLOAT_MONO, RA_FLOAT_STEREO, RA_INT16_MONO, RA_INT16_STEREO };

#if defined(_MSC_VER)
#define RA_INLINE static __forceinline
#define RA_UNROLL
#else
#define RA_INLINE static inline __attribute__((always_inline))
#define RA_UNROLL _Pragma("GCC unroll 8")
#endif

/* The top 24 bits, as 0..1. */
RA_INLINE float ra_fraction(uint32_t bits) { return (float)(int32_t)(bits >> 8) * RA_UNIT; }
RA_INLINE float ra_lerp(const float *at, float fraction) { return at[0] + (at[1] - at[0]) * fraction; }

/* A wave table has the 2^bits + 3 control points of a cubic B-spline, each divided by 6. */
RA_INLINE float ra_look_up(const float *table, int bits, uint32_t phase) {
    const float *at = table + (phase >> (32 - bits));
    float t = ra_fraction(phase << bits), ends = at[0] + at[2], twice = at[1] + at[1];
    float cubic = (at[3] - at[0]) + (at[1] - at[2]) * 3;
    return (ends + twice * 2) + (((at[2] - at[0]) + (ends - twice) * t) * 3 + cubic * (t * t)) * t;
}

RA_INLINE void ra_mix_portable(float *__restrict left, float *__restrict right, const float *from_left,
                               const float *from_right, float left_gain, float right_gain, int count) {
    for (ptrdiff_t i = 0; i < count; i++) {
        left[i] += from_left[i] * left_gain;
        right[i] += from_right[i] * right_gain;
    }
}

RA_INLINE int ra_is_stereo(int layout) { return layout == RA_FLOAT_STEREO || layout == RA_INT16_STEREO; }
RA_INLINE int ra_frame_bytes(int layout) { return (layout < RA_INT16_MONO ? 4 : 2) << ra_is_stereo(layout); }

RA_INLINE float ra_sample(int layout, const void *from, ptrdiff_t frame, int channel) {
    ptrdiff_t index = ra_is_stereo(layout) ? 2 * frame + channel : frame;
    return layout < RA_INT16_MONO ? ((const float *)from)[index] : ((const int16_t *)from)[index] * RA_INT16_UNIT;
}

/* Calls a loop with its layout as a constant, so that each layout gets a loop with no branch in it. */
#define RA_BY_LAYOUT(loop, layout, ...)                          \
    ((layout) == RA_FLOAT_MONO     ? loop(RA_FLOAT_MONO, __VA_ARGS__)   \
     : (layout) == RA_FLOAT_STEREO ? loop(RA_FLOAT_STEREO, __VA_ARGS__) \
     : (layout) == RA_INT16_MONO   ? loop(RA_INT16_MONO, __VA_ARGS__)   \
                                   : loop(RA_INT16_STEREO, __VA_ARGS__))

RA_INLINE void ra_mix_one(int layout, float *__restrict left, float *__restrict right, const void *from,
                          float left_gain, float right_gain, ptrdiff_t first, ptrdiff_t end) {
    for (ptrdiff_t i = first; i < end; i++) {
        left[i] += ra_sample(layout, from, i, 0) * left_gain;
        right[i] += ra_sample(layout, from, i, 1) * right_gain;
    }
}

/* Adds up to four sounds of one layout, in order. `gains` holds left, right, left, right... */
RA_INLINE void ra_mix_pcm_portable(int layout, float *left, float *right, void *const *from, const float *gains,
                                   int sounds, int count) {
    for (int k = 0; k < sounds; k++)
        RA_BY_LAYOUT(ra_mix_one, layout, left, right, from[k], gains[2 * k], gains[2 * k + 1], 0, count);
}

/* NaN becomes 0, and the rest is clamped. It works on the bits, since compilers vectorise integer comparisons. */
RA_INLINE float ra_finite(float value) {
    const float loudest = RA_LOUDEST;
    int32_t bits, limit;
    memcpy(&bits, &value, sizeof bits);
    memcpy(&limit, &loudest, sizeof limit);
    int32_t size = bits & 0x7fffffff;
    bits = size > 0x7f800000 ? 0 : (bits & INT32_MIN) | (size < limit ? size : limit);
    memcpy(&value, &bits, sizeof value);
    return value;
}

RA_INLINE void ra_unpack_as(int layout, float *__restrict left, float *__restrict right, const void *from, int count) {
    for (ptrdiff_t i = 0; i < count; i++) {
        float first = ra_sample(layout, from, i, 0), second = ra_sample(layout, from, i, 1);
        left[i] = layout < RA_INT16_MONO ? ra_finite(first) : first;
        if (ra_is_stereo(layout)) right[i] = layout < RA_INT16_MONO ? ra_finite(second) : second;
    }
}

/* Makes finite floats of any frames, an array a channel. Mono leaves `right` alone. */
RA_INLINE void ra_unpack_portable(int layout, float *left, float *right, const void *from, int count) {
    RA_BY_LAYOUT(ra_unpack_as, layout, left, right, from, count);
}

/* Adds under a gain that is `target - step * remaining` now, and reaches `target` after the `remaining` frames. */
RA_INLINE void ra_mix_ramped_portable(float *__restrict out, const float *from, float target, float step, int remaining,
                                      int count) {
    for (int i = 0; i < count; i++) out[i] += from[i] * (target - step * (float)(remaining - i));
}

RA_INLINE void ra_interleave_portable(float *__restrict out, const float *left, const float *right, int count) {
    for (ptrdiff_t i = 0; i < count; i++) {
        out[2 * i] = left[i];
        out[2 * i + 1] = right[i];
    }
}

RA_INLINE void ra_deinterleave_portable(float *__restrict left, float *__restrict right, const int16_t *from,
                                        float gain, int count) {
    for (ptrdiff_t i = 0; i < count; i++) {
        left[i] = from[2 * i] * gain;
        right[i] = from[2 * i + 1] * gain;
    }
}

/* Magnitudes order as their bit patterns do, and compilers vectorise an integer maximum. */
RA_INLINE float ra_peak_portable(const float *from, int count) {
    int32_t most = 0, bits;
    float peak;
    for (ptrdiff_t i = 0; i < count; i++) {
        memcpy(&bits, from + i, sizeof bits);
        bits &= 0x7fffffff;
        most = bits > most ? bits : most;
    }
    memcpy(&peak, &most, sizeof peak);
    return peak;
}

RA_INLINE void ra_linear_portable(float *__restrict out, const float *from, uint64_t position, uint64_t step,
                                  int count) {
    for (int i = 0; i < count; i++, position += step)
        out[i] = ra_lerp(from + (position >> 32), ra_fraction((uint32_t)position));
}

/* A wave table read with a step that grows by `chirp` each frame. A `width` subtracts a second, later reading. */
RA_INLINE void ra_wave_portable(float *__restrict out, const float *table, int bits, uint32_t phase,
                                uint32_t step, uint32_t chirp, uint32_t width, int count) {
    for (int i = 0; i < count; i++, phase += step, step += chirp)
        out[i] = ra_look_up(table, bits, phase) - (width ? ra_look_up(table, bits, phase - width) : 0);
}

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#include "vector_avx2.h"
#define RA_CHOOSE(name, arguments) (ra_use_avx2 ? name##_avx2 arguments : name##_portable arguments)
#else
static inline int ra_choose_loops(void) { return 0; }
#define RA_CHOOSE(name, arguments) name##_portable arguments
#endif

#define ra_mix(...) RA_CHOOSE(ra_mix, (__VA_ARGS__))
#define ra_mix_pcm(...) RA_CHOOSE(ra_mix_pcm, (__VA_ARGS__))
#define ra_unpack(...) RA_CHOOSE(ra_unpack, (__VA_ARGS__))
#define ra_mix_ramped(...) RA_CHOOSE(ra_mix_ramped, (__VA_ARGS__))
#define ra_interleave(...) RA_CHOOSE(ra_interleave, (__VA_ARGS__))
#define ra_deinterleave(...) RA_CHOOSE(ra_deinterleave, (__VA_ARGS__))
#define ra_peak(...) RA_CHOOSE(ra_peak, (__VA_ARGS__))
#define ra_linear(...) RA_CHOOSE(ra_linear, (__VA_ARGS__))
#define ra_wave(...) RA_CHOOSE(ra_wave, (__VA_ARGS__))

#endif
