/* The loops of FM, the duty sweep and the resonant filter. The rules of vector.h hold here too.
 *
 * Each is written once, plainly enough for a compiler to vectorise, and compiled both with and without AVX2.
 * They work on whole groups of RA_GROUP frames, so every array must have room up to the end of its last group. */
#ifndef RETROAUDIO_VECTOR_SYNTH_H
#define RETROAUDIO_VECTOR_SYNTH_H

#include "vector.h"

#define RA_GROUP 8
#define RA_PER_RADIAN 2670176.9f /* a depth of modulation has 2^24 to the turn */

RA_INLINE int ra_whole_groups(int count) { return (count + RA_GROUP - 1) & -RA_GROUP; }

/* Within 7e-6 of the sine. A phase has 2^32 to the turn. */
RA_INLINE float ra_sine(uint32_t phase) {
    float x = (float)(int32_t)phase * (1.0f / 4294967296.0f), square = x * x;
    float inner = (25.132169f - 64.792739f * square) + (66.238884f - 32.609196f * square) * (square * square);
    return x * (0.25f - square) * inner;
}

RA_INLINE uint32_t ra_shifted(uint32_t phase, float wave, float depth) {
    return phase + ((uint32_t)(int32_t)(wave * depth) << 8);
}

/* The phases of a wave whose step grows by `chirp` each frame. */
RA_INLINE void ra_phases_portable(uint32_t *__restrict out, uint32_t phase, uint32_t step, uint32_t chirp, int count) {
    uint32_t end = (uint32_t)ra_whole_groups(count);
    if (chirp)
        for (uint32_t i = 0; i < end; i++) out[i] = phase + i * step + (i * (i - 1) >> 1) * chirp;
    else
        for (uint32_t i = 0; i < end; i++, phase += step) out[i] = phase;
}

RA_INLINE void ra_sines_portable(float *__restrict out, const uint32_t *phases, int count) {
    for (int i = 0, end = ra_whole_groups(count); i < end; i++) out[i] = ra_sine(phases[i]);
}

/* Replaces `wave` with the sine that it modulates. The depth is ramped, as the gain is in ra_mix_ramped. */
RA_INLINE void ra_operator_portable(float *__restrict wave, const uint32_t *phases, float target, float step,
                                    int remaining, int count) {
    int end = ra_whole_groups(count);
    if (step)
        for (int i = 0; i < end; i++)
            wave[i] = ra_sine(ra_shifted(phases[i], wave[i], target - step * (float)(remaining - i)));
    else
        for (int i = 0; i < end; i++) wave[i] = ra_sine(ra_shifted(phases[i], wave[i], target));
}

/* Shifts `phases` by `wave`, for a carrier that is not a sine. */
RA_INLINE void ra_modulate_portable(uint32_t *__restrict phases, const float *wave, float target, float step,
                                    int remaining, int count) {
    for (int i = 0, end = ra_whole_groups(count); i < end; i++)
        phases[i] = ra_shifted(phases[i], wave[i], target - step * (float)(remaining - i));
}

/* Reads a wave table. A `width`, which grows by `widening` each frame, subtracts a second, later reading. */
RA_INLINE void ra_read_portable(float *__restrict out, const float *table, int bits, const uint32_t *phases,
                                uint32_t width, uint32_t widening, int count) {
    for (uint32_t i = 0; i < (uint32_t)count; i++)
        out[i] = ra_look_up(table, bits, phases[i]) -
                 (width ? ra_look_up(table, bits, phases[i] - width - i * widening) : 0);
}

/* A two-pole filter over one group, as a matrix, so that no frame has to wait for the one before it.
 * The first index is the cause: one of the group's frames, and then the two values of the state before it. */
typedef struct {
    float to_frames[RA_GROUP + 2][RA_GROUP];
    float to_state[RA_GROUP + 2][2];
} ra_group_filter;

/* Filters in place. The state moves on only over whole groups. */
RA_INLINE void ra_filter_portable(const ra_group_filter *filter, float *state, float *data, int count) {
    for (; count > 0; count -= RA_GROUP, data += RA_GROUP) {
        float causes[RA_GROUP + 2], sums[RA_GROUP] = {0}, next[2] = {0};
        memcpy(causes, data, RA_GROUP * sizeof(float));
        memcpy(causes + RA_GROUP, state, sizeof next);
        for (int k = 0; k < RA_GROUP + 2; k++) {
            for (int i = 0; i < RA_GROUP; i++) sums[i] += filter->to_frames[k][i] * causes[k];
            for (int i = 0; i < 2; i++) next[i] += filter->to_state[k][i] * causes[k];
        }
        memcpy(data, sums, sizeof sums);
        if (count >= RA_GROUP) memcpy(state, next, sizeof next);
    }
}

#ifdef RA_AVX2
RA_AVX2 void ra_phases_avx2(uint32_t *out, uint32_t phase, uint32_t step, uint32_t chirp, int count) {
    ra_phases_portable(out, phase, step, chirp, count);
}

RA_AVX2 void ra_sines_avx2(float *out, const uint32_t *phases, int count) { ra_sines_portable(out, phases, count); }

RA_AVX2 void ra_operator_avx2(float *wave, const uint32_t *phases, float target, float step, int remaining, int count) {
    ra_operator_portable(wave, phases, target, step, remaining, count);
}

RA_AVX2 void ra_modulate_avx2(uint32_t *phases, const float *wave, float target, float step, int remaining, int count) {
    ra_modulate_portable(phases, wave, target, step, remaining, count);
}

RA_AVX2 void ra_read_avx2(float *out, const float *table, int bits, const uint32_t *phases, uint32_t width,
                          uint32_t widening, int count) {
    __m256i growth = _mm256_mullo_epi32(_mm256_set1_epi32((int32_t)widening), ra_lanes());
    __m256i widths = _mm256_add_epi32(_mm256_set1_epi32((int32_t)width), growth);
    for (int i = 0; i < count; i += RA_GROUP) {
        __m256i at = _mm256_loadu_si256((const __m256i *)(phases + i));
        __m256 wave = ra_look_up8(table, bits, at);
        if (width) wave = _mm256_sub_ps(wave, ra_look_up8(table, bits, _mm256_sub_epi32(at, widths)));
        _mm256_storeu_ps(out + i, wave);
        widths = _mm256_add_epi32(widths, _mm256_set1_epi32((int32_t)(RA_GROUP * widening)));
    }
}

RA_AVX2_INLINE __m128 ra_load_pair(const float *from) {
    return _mm_castsi128_ps(_mm_loadl_epi64((const __m128i *)from));
}

RA_AVX2 void ra_filter_avx2(const ra_group_filter *filter, float *state, float *data, int count) {
    __m128 now = ra_load_pair(state);
    for (; count > 0; count -= RA_GROUP, data += RA_GROUP) {
        __m256 sums = _mm256_setzero_ps();
        __m128 next = _mm_setzero_ps();
        for (int k = 0; k < RA_GROUP + 2; k++) {
            __m256 cause = k < RA_GROUP ? _mm256_broadcast_ss(data + k)
                                        : _mm256_broadcastss_ps(k == RA_GROUP ? now : _mm_movehdup_ps(now));
            sums = _mm256_add_ps(sums, _mm256_mul_ps(_mm256_loadu_ps(filter->to_frames[k]), cause));
            next = _mm_add_ps(next, _mm_mul_ps(ra_load_pair(filter->to_state[k]), _mm256_castps256_ps128(cause)));
        }
        _mm256_storeu_ps(data, sums);
        if (count >= RA_GROUP) now = next;
    }
    _mm_storel_epi64((__m128i *)state, _mm_castps_si128(now));
}
#endif

#define ra_phases(...) RA_CHOOSE(ra_phases, (__VA_ARGS__))
#define ra_sines(...) RA_CHOOSE(ra_sines, (__VA_ARGS__))
#define ra_operator(...) RA_CHOOSE(ra_operator, (__VA_ARGS__))
#define ra_modulate(...) RA_CHOOSE(ra_modulate, (__VA_ARGS__))
#define ra_read(...) RA_CHOOSE(ra_read, (__VA_ARGS__))
#define ra_filter(...) RA_CHOOSE(ra_filter, (__VA_ARGS__))

#endif
