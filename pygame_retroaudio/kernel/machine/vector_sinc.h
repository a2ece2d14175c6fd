/* Band-limited interpolation, in a portable and an AVX2 form that agree to the bit.
 *
 * Frames and weights are 16-bit integers, which take half the loads that floats would. Taps 2k and 2k + 1 of every
 * sixteen are summed in lane k. Each lane has its own scale, so the small weights far from the centre lose nothing. */
#ifndef RETROAUDIO_VECTOR_SINC_H
#define RETROAUDIO_VECTOR_SINC_H

#include "vector.h"

#define RA_SINC_MAX_COUNT 512 /* outputs in one call */
#define RA_SECTION_TAPS 128   /* at most */
#define RA_EXACT_TAPS 64      /* in a section that is exact */

/* A run of a filter's taps, at `rows` evenly spaced places between two frames. */
typedef struct ra_sinc_section {
    float scales[8];
    int taps; /* a multiple of 16 */
    int rows; /* under 256 */
    int exact; /* every position falls on a row; otherwise each row is followed by its differences from the next */
    int16_t *weights;
    struct ra_sinc_section *next;
} ra_sinc_section;

/* Two planes of frames that are filtered alike. Each is added to its `out` under its gain. */
typedef struct {
    int count; /* 1 or 2 */
    int16_t *frames[2];
    float *out[2];
    float gains[2];
} ra_planes;

RA_INLINE void ra_deinterleave_int16_portable(int16_t *__restrict left, int16_t *__restrict right, const int16_t *from,
                                              int count) {
    for (ptrdiff_t i = 0; i < count; i++) left[i] = from[2 * i], right[i] = from[2 * i + 1];
}

/* Floats that came from 16-bit samples, as those samples. */
RA_INLINE void ra_to_int16(int16_t *__restrict out, const float *from, int count) {
    for (ptrdiff_t i = 0; i < count; i++) {
        int32_t value = (int32_t)(from[i] * 32768);
        out[i] = (int16_t)(value < -32768 ? -32768 : value > 32767 ? 32767 : value);
    }
}

/* Floats within RA_LOUDEST, as `high` / 2^10 + `low` / 2^25. */
RA_INLINE void ra_split_high_low_portable(int16_t *__restrict high, int16_t *__restrict low, const float *from,
                                          int count) {
    for (ptrdiff_t i = 0; i < count; i++) {
        int32_t value = (int32_t)(from[i] * 33554432.0f);
        high[i] = (int16_t)((value + 16384) >> 15);
        low[i] = (int16_t)(value - high[i] * 32768);
    }
}

/* GCC unrolls a short loop whole, and then fails to vectorise it. */
#if defined(__GNUC__) && !defined(__clang__)
#define RA_KEEP_LOOP _Pragma("GCC unroll 2")
#else
#define RA_KEEP_LOOP
#endif

RA_INLINE float ra_dot(const int16_t *frames, const int16_t *weights, const float *scales, ptrdiff_t taps) {
    int32_t sums[16] = {0};
    float lanes[8];
    for (ptrdiff_t tap = 0; tap < taps; tap += 16)
        RA_KEEP_LOOP for (ptrdiff_t k = 0; k < 16; k++) sums[k] += frames[tap + k] * weights[tap + k];
    RA_KEEP_LOOP for (ptrdiff_t k = 0; k < 8; k++) lanes[k] = (float)(sums[2 * k] + sums[2 * k + 1]) * scales[k];
    return ((lanes[0] + lanes[2]) + (lanes[1] + lanes[3])) + ((lanes[4] + lanes[6]) + (lanes[5] + lanes[7]));
}

/* The first tap lies at `position`, which is under one frame. `out` has room for `count` rounded up to eight. */
RA_INLINE void ra_sinc_portable(const ra_planes *planes, const ra_sinc_section *section, uint64_t position,
                                uint64_t step, int count) {
    int16_t between[RA_SECTION_TAPS];
    ptrdiff_t taps = section->taps;
    for (ptrdiff_t i = 0; i < count; i++, position += step) {
        uint32_t place = ((uint32_t)position >> 8) * (uint32_t)section->rows;
        const int16_t *weights = between;
        if (section->exact) {
            weights = section->weights + ((place + (1 << 23)) >> 24) * taps;
        } else {
            const int16_t *row = section->weights + (place >> 24) * 2 * taps;
            int16_t fraction = (int16_t)((place >> 9 & 0x7fff) | 1); /* odd, since ties would all round up */
            for (ptrdiff_t k = 0; k < taps; k++)
                between[k] = (int16_t)(row[k] + (((row[taps + k] * fraction >> 14) + 1) >> 1));
        }
        for (int k = 0; k < planes->count; k++)
            planes->out[k][i] +=
                ra_dot(planes->frames[k] + (position >> 32), weights, section->scales, taps) * planes->gains[k];
    }
}

#ifdef RA_AVX2

#define RA_LOAD(at) _mm256_loadu_si256((const __m256i *)(at))
#define RA_STORE(at, vector) _mm256_storeu_si256((__m256i *)(at), vector)
#define RA_ALL(value) _mm256_set1_epi32((int32_t)(value))

/* GCC would otherwise put the additions off, and run out of registers. */
#if defined(__GNUC__)
#define RA_KEEP_IN_REGISTER(vector) __asm__("" : "+x"(vector))
#else
#define RA_KEEP_IN_REGISTER(vector)
#endif

RA_AVX2 void ra_deinterleave_int16_avx2(int16_t *__restrict left, int16_t *__restrict right, const int16_t *from,
                                        int count) {
    ra_deinterleave_int16_portable(left, right, from, count);
    for (ptrdiff_t i = 0; i < count; i += 16) ra_prefetch_by(from + 2 * i, 4 * (ptrdiff_t)count);
}

RA_AVX2 void ra_split_high_low_avx2(int16_t *__restrict high, int16_t *__restrict low, const float *from, int count) {
    ra_split_high_low_portable(high, low, from, count);
}

/* For each output: its first frame, the start of its row, and its fraction of a row in both halves of a word. */
typedef struct {
    uint32_t frames[RA_SINC_MAX_COUNT], rows[RA_SINC_MAX_COUNT], fractions[RA_SINC_MAX_COUNT];
} ra_places;

/* Outputs that only fill up the last eight read the last output's frames. */
RA_AVX2_INLINE void ra_find_places(int exact, ra_places *places, const ra_sinc_section *section, uint64_t position,
                                   uint64_t step, int count) {
    uint32_t wholes[8], parts[8];
    for (int k = 0; k < 8; k++) {
        wholes[k] = (uint32_t)((position + step * k) >> 32);
        parts[k] = (uint32_t)(position + step * k);
    }
    __m256i whole = RA_LOAD(wholes), part = RA_LOAD(parts), sign = RA_ALL(INT32_MIN);
    __m256i whole_stride = RA_ALL(step * 8 >> 32), stride = RA_ALL(step * 8);
    __m256i last = RA_ALL((position + step * (count - 1)) >> 32);
    __m256i rows = RA_ALL(section->rows), width = RA_ALL(section->taps * (exact ? 1 : 2));
    for (ptrdiff_t i = 0; i < count; i += 8) {
        __m256i place = _mm256_mullo_epi32(_mm256_srli_epi32(part, 8), rows);
        if (exact) {
            place = _mm256_add_epi32(place, RA_ALL(1 << 23));
        } else {
            __m256i fraction = _mm256_or_si256(_mm256_srli_epi32(_mm256_slli_epi32(place, 8), 17), RA_ALL(1));
            RA_STORE(places->fractions + i, _mm256_or_si256(fraction, _mm256_slli_epi32(fraction, 16)));
        }
        RA_STORE(places->rows + i, _mm256_madd_epi16(_mm256_srli_epi32(place, 24), width));
        RA_STORE(places->frames + i, _mm256_min_epi32(whole, last));
        part = _mm256_add_epi32(part, stride);
        __m256i carry = _mm256_cmpgt_epi32(_mm256_xor_si256(stride, sign), _mm256_xor_si256(part, sign));
        whole = _mm256_sub_epi32(_mm256_add_epi32(whole, whole_stride), carry);
    }
}

typedef float ra_fours[2][2 * RA_SINC_MAX_COUNT];

/* Sums the lanes of four outputs, but for the two halves. */
RA_AVX2_INLINE __m256 ra_sum4(const __m256i *sums, __m256 scales) {
    __m256 lanes[4];
    for (int k = 0; k < 4; k++) lanes[k] = _mm256_mul_ps(_mm256_cvtepi32_ps(sums[k]), scales);
    __m256 a = _mm256_add_ps(_mm256_unpacklo_ps(lanes[0], lanes[1]), _mm256_unpackhi_ps(lanes[0], lanes[1]));
    __m256 b = _mm256_add_ps(_mm256_unpacklo_ps(lanes[2], lanes[3]), _mm256_unpackhi_ps(lanes[2], lanes[3]));
    return _mm256_add_ps(_mm256_shuffle_ps(a, b, 0xe4), _mm256_shuffle_ps(a, b, 0x4e));
}

RA_AVX2_INLINE __m256i ra_weights16(int exact, const int16_t *row, ptrdiff_t taps, __m256i fraction) {
    return exact ? RA_LOAD(row) : _mm256_add_epi16(_mm256_mulhrs_epi16(fraction, RA_LOAD(row + taps)), RA_LOAD(row));
}

/* Leaves a vector in `fours` for each plane and four outputs. */
RA_AVX2_INLINE void ra_filter_with(int exact, ptrdiff_t taps, int plane_count, ra_fours fours, const ra_planes *planes,
                                   const ra_sinc_section *section, const ra_places *places, int count) {
    const int16_t *table = section->weights, *frames[2] = {planes->frames[0], planes->frames[1]};
    __m256 scales = _mm256_loadu_ps(section->scales);
    for (ptrdiff_t i = 0; i < count; i += 4) {
        __m256i sums[2][4];
        if (plane_count == 1) ra_prefetch(frames[0] + places->frames[i]);
        RA_UNROLL for (int k = 0; k < 4; k++) {
            const int16_t *row = table + places->rows[i + k];
            ptrdiff_t first = places->frames[i + k];
            __m256i fraction = RA_ALL(exact ? 0 : places->fractions[i + k]);
            __m256i weights = ra_weights16(exact, row, taps, fraction);
            for (int p = 0; p < plane_count; p++) sums[p][k] = _mm256_madd_epi16(weights, RA_LOAD(frames[p] + first));
            for (ptrdiff_t tap = 16; tap < taps; tap += 16) {
                weights = ra_weights16(exact, row + tap, taps, fraction);
                for (int p = 0; p < plane_count; p++) {
                    __m256i sum = _mm256_madd_epi16(weights, RA_LOAD(frames[p] + first + tap));
                    sum = _mm256_add_epi32(sums[p][k], sum);
                    RA_KEEP_IN_REGISTER(sum);
                    sums[p][k] = sum;
                }
            }
        }
        for (int p = 0; p < plane_count; p++) _mm256_storeu_ps(fours[p] + 2 * i, ra_sum4(sums[p], scales));
    }
}

/* Finishing the sums in a pass of their own keeps a long chain of additions out of the filter's loop. */
RA_AVX2_INLINE void ra_add_fours(float *out, const float *fours, float gain, int count) {
    for (ptrdiff_t i = 0; i < count; i += 8) {
        __m256 a = _mm256_loadu_ps(fours + 2 * i), b = _mm256_loadu_ps(fours + 2 * i + 8);
        __m256 eight = _mm256_add_ps(_mm256_blend_ps(a, b, 0xf0), _mm256_permute2f128_ps(a, b, 0x21));
        _mm256_storeu_ps(out + i, _mm256_add_ps(_mm256_loadu_ps(out + i), _mm256_mul_ps(eight, _mm256_set1_ps(gain))));
    }
}

/* The common sizes get loops of their own, with the taps unrolled. */
RA_AVX2 void ra_sinc_avx2(const ra_planes *planes, const ra_sinc_section *section, uint64_t position, uint64_t step,
                          int count) {
    ra_places places;
    ra_fours fours;
    int padded = (count + 7) & ~7;
#define RA_FILTER_WITH(exact, taps)                                                               \
    (planes->count == 1 ? ra_filter_with(exact, taps, 1, fours, planes, section, &places, padded) \
                        : ra_filter_with(exact, taps, 2, fours, planes, section, &places, padded))
    if (section->exact) {
        ra_find_places(1, &places, section, position, step, count);
        RA_FILTER_WITH(1, RA_EXACT_TAPS);
    } else {
        ra_find_places(0, &places, section, position, step, count);
        switch (section->taps) {
            case 32: RA_FILTER_WITH(0, 32); break;
            case 64: RA_FILTER_WITH(0, 64); break;
            case 80: RA_FILTER_WITH(0, 80); break;
            case 96: RA_FILTER_WITH(0, 96); break;
            case 112: RA_FILTER_WITH(0, 112); break;
            case 128: RA_FILTER_WITH(0, 128); break;
            default: RA_FILTER_WITH(0, section->taps);
        }
    }
#undef RA_FILTER_WITH
    for (int p = 0; p < planes->count; p++) ra_add_fours(planes->out[p], fours[p], planes->gains[p], count);
}

#endif

#define ra_deinterleave_int16(...) RA_CHOOSE(ra_deinterleave_int16, (__VA_ARGS__))
#define ra_split_high_low(...) RA_CHOOSE(ra_split_high_low, (__VA_ARGS__))
#define ra_sinc(...) RA_CHOOSE(ra_sinc, (__VA_ARGS__))

#endif
