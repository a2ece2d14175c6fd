/* The AVX2 forms of the loops in vector.h, which includes this file. */
#include <immintrin.h>

#if defined(_MSC_VER)
#include <intrin.h>
#define RA_AVX2 static inline
#define RA_AVX2_INLINE RA_INLINE
static inline int ra_has_avx2(void) {
    int basic[4], extended[4];
    __cpuid(basic, 1);
    __cpuidex(extended, 7, 0);
    return (basic[2] >> 27 & 3) == 3 && (_xgetbv(0) & 6) == 6 && (extended[1] >> 5 & 1);
}
#else
#include <cpuid.h>
#define RA_AVX2 static inline __attribute__((target("avx2")))
#define RA_AVX2_INLINE RA_INLINE __attribute__((target("avx2")))
/* The processor must have it, and the system must save its registers. Under zig, __builtin_cpu_supports is always 0. */
static inline int ra_has_avx2(void) {
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE) || !(c & bit_AVX)) return 0;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & 6) == 6 && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}
#endif

/* Each module that uses the loops has its own copy of this, and chooses when it is imported. */
static int ra_use_avx2;
static inline int ra_choose_loops(void) { return ra_use_avx2 = ra_has_avx2() && !getenv("RETROAUDIO_PORTABLE"); }

/* Each voice reads too short a run for the processor to see it coming, so this asks for the next block's sound.
 * It is a macro because GCC removes calls to a function that only prefetches. */
#define ra_prefetch_by(at, bytes) _mm_prefetch((const char *)((uintptr_t)(at) + (bytes)), _MM_HINT_T1)
#define ra_prefetch(at) ra_prefetch_by(at, 2048)

RA_AVX2 void ra_mix_avx2(float *left, float *right, const float *from_left, const float *from_right, float left_gain,
                         float right_gain, int count) {
    __m256 gains[2] = {_mm256_set1_ps(left_gain), _mm256_set1_ps(right_gain)};
    int mono = from_left == from_right;
    ptrdiff_t i = 0;
    for (; i + 16 <= count; i += 16) {
        for (int k = 0; k < 16; k += 8) {
            __m256 x = _mm256_loadu_ps(from_left + i + k), y = mono ? x : _mm256_loadu_ps(from_right + i + k);
            x = _mm256_mul_ps(x, gains[0]), y = _mm256_mul_ps(y, gains[1]);
            _mm256_storeu_ps(left + i + k, _mm256_add_ps(_mm256_loadu_ps(left + i + k), x));
            _mm256_storeu_ps(right + i + k, _mm256_add_ps(_mm256_loadu_ps(right + i + k), y));
        }
    }
    ra_mix_portable(left + i, right + i, from_left + i, from_right + i, left_gain, right_gain, count & 15);
}

/* Eight frames as their left and right sides. Integers stay unscaled, and stereo floats stay interleaved. */
RA_AVX2_INLINE void ra_load8(int layout, const char *at, __m256 *x, __m256 *y) {
    if (layout == RA_FLOAT_MONO) {
        *x = *y = _mm256_loadu_ps((const float *)at);
    } else if (layout == RA_FLOAT_STEREO) {
        *x = _mm256_loadu_ps((const float *)at), *y = _mm256_loadu_ps((const float *)at + 8);
    } else if (layout == RA_INT16_MONO) {
        *x = *y = _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_loadu_si128((const __m128i *)at)));
    } else {
        __m256i pairs = _mm256_loadu_si256((const __m256i *)at);
        *x = _mm256_cvtepi32_ps(_mm256_madd_epi16(pairs, _mm256_set1_epi32(1)));
        *y = _mm256_cvtepi32_ps(_mm256_srai_epi32(pairs, 16));
    }
}

RA_AVX2_INLINE void ra_deinterleave8(__m256 *a, __m256 *b) {
    __m256 x = _mm256_permute2f128_ps(*a, *b, 0x20), y = _mm256_permute2f128_ps(*a, *b, 0x31);
    *a = _mm256_shuffle_ps(x, y, 0x88), *b = _mm256_shuffle_ps(x, y, 0xdd);
}

/* Adds eight frames of each sound. For integers, `gains` has their scale in it. */
RA_AVX2_INLINE void ra_add8(int layout, int sounds, float *left, float *right, const char *const *from,
                            const __m256 *gains, ptrdiff_t i) {
    __m256 a = _mm256_loadu_ps(left + i), b = _mm256_loadu_ps(right + i), x, y;
    if (layout == RA_FLOAT_STEREO) { /* the sums are interleaved meanwhile, which takes fewer shuffles */
        x = _mm256_unpacklo_ps(a, b), y = _mm256_unpackhi_ps(a, b);
        a = _mm256_permute2f128_ps(x, y, 0x20), b = _mm256_permute2f128_ps(x, y, 0x31);
    }
    for (int k = 0; k < sounds; k++) {
        ra_load8(layout, from[k] + i * ra_frame_bytes(layout), &x, &y);
        a = _mm256_add_ps(a, _mm256_mul_ps(x, gains[2 * k]));
        b = _mm256_add_ps(b, _mm256_mul_ps(y, gains[2 * k + (layout != RA_FLOAT_STEREO)]));
    }
    if (layout == RA_FLOAT_STEREO) ra_deinterleave8(&a, &b);
    _mm256_storeu_ps(left + i, a);
    _mm256_storeu_ps(right + i, b);
}

RA_AVX2_INLINE void ra_mix_several(int layout, int sounds, float *left, float *right, void *const *from,
                                   const float *gains, int count) {
    const char *at[4];
    __m256 wide[8], scale = _mm256_set1_ps(layout < RA_INT16_MONO ? 1 : RA_INT16_UNIT);
    for (int k = 0; k < sounds; k++) {
        at[k] = (const char *)from[k];
        wide[2 * k] = _mm256_mul_ps(_mm256_set1_ps(gains[2 * k]), scale);
        wide[2 * k + 1] = _mm256_mul_ps(_mm256_set1_ps(gains[2 * k + 1]), scale);
        if (layout == RA_FLOAT_STEREO) wide[2 * k] = _mm256_unpacklo_ps(wide[2 * k], wide[2 * k + 1]);
    }
    ptrdiff_t i = 0, line = 64 / ra_frame_bytes(layout);
    for (; i + line <= count; i += line) {
        for (int k = 0; k < sounds; k++) ra_prefetch(at[k] + i * ra_frame_bytes(layout));
        for (ptrdiff_t j = 0; j < line; j += 8) ra_add8(layout, sounds, left, right, at, wide, i + j);
    }
    for (int k = 0; k < sounds; k++) ra_mix_one(layout, left, right, at[k], gains[2 * k], gains[2 * k + 1], i, count);
}

/* One sound at a time is bound by its stores, and four at a time make a quarter as many. */
RA_AVX2 void ra_mix_pcm_avx2(int layout, float *left, float *right, void *const *from, const float *gains, int sounds,
                             int count) {
    if (sounds == 4) RA_BY_LAYOUT(ra_mix_several, layout, 4, left, right, from, gains, count);
    else
        for (int k = 0; k < sounds; k++)
            RA_BY_LAYOUT(ra_mix_several, layout, 1, left, right, from + k, gains + 2 * k, count);
}

/* Scales integers, and does to floats what ra_finite does. */
RA_AVX2_INLINE __m256 ra_finish8(int layout, __m256 values) {
    if (layout >= RA_INT16_MONO) return _mm256_mul_ps(values, _mm256_set1_ps(RA_INT16_UNIT));
    values = _mm256_and_ps(values, _mm256_cmp_ps(values, values, _CMP_ORD_Q));
    return _mm256_max_ps(_mm256_min_ps(values, _mm256_set1_ps(RA_LOUDEST)), _mm256_set1_ps(-RA_LOUDEST));
}

RA_AVX2_INLINE void ra_unpack_by_eight(int layout, float *left, float *right, const char *from, int count) {
    ptrdiff_t i = 0, bytes = (ptrdiff_t)count * ra_frame_bytes(layout);
    for (; i + 8 <= count; i += 8, from += 8 * ra_frame_bytes(layout)) {
        __m256 x, y;
        ra_prefetch_by(from, bytes);
        ra_load8(layout, from, &x, &y);
        if (layout == RA_FLOAT_STEREO) ra_deinterleave8(&x, &y);
        _mm256_storeu_ps(left + i, ra_finish8(layout, x));
        if (ra_is_stereo(layout)) _mm256_storeu_ps(right + i, ra_finish8(layout, y));
    }
    ra_unpack_as(layout, left + i, right + i, from, count & 7);
}

RA_AVX2 void ra_unpack_avx2(int layout, float *left, float *right, const void *from, int count) {
    RA_BY_LAYOUT(ra_unpack_by_eight, layout, left, right, (const char *)from, count);
}

RA_AVX2 void ra_mix_ramped_avx2(float *__restrict out, const float *from, float target, float step, int remaining,
                                int count) {
    ra_mix_ramped_portable(out, from, target, step, remaining, count);
}

RA_AVX2 void ra_interleave_avx2(float *__restrict out, const float *left, const float *right, int count) {
    ra_interleave_portable(out, left, right, count);
}

RA_AVX2 void ra_deinterleave_avx2(float *__restrict left, float *__restrict right, const int16_t *from, float gain,
                                  int count) {
    ra_deinterleave_portable(left, right, from, gain, count);
}

RA_AVX2 float ra_peak_avx2(const float *from, int count) { return ra_peak_portable(from, count); }

RA_AVX2 __m256i ra_lanes(void) { return _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7); }

RA_AVX2 __m256 ra_fraction8(__m256i bits) {
    return _mm256_mul_ps(_mm256_cvtepi32_ps(_mm256_srli_epi32(bits, 8)), _mm256_set1_ps(RA_UNIT));
}

RA_AVX2 __m256 ra_lerp8(__m256 a, __m256 b, __m256i bits) {
    return _mm256_add_ps(a, _mm256_mul_ps(_mm256_sub_ps(b, a), ra_fraction8(bits)));
}

/* Interpolates at eight scattered places. Loading neighbours in pairs beats the gather instructions. */
RA_AVX2 __m256 ra_scattered8(const float *from, const uint32_t *at, __m256i bits) {
#define RA_PAIRS(j, k) _mm_loadh_pi(_mm_castsi128_ps(_mm_loadl_epi64((const __m128i *)(from + at[j]))), \
                                    (const __m64 *)(from + at[k]))
    __m256 x = _mm256_insertf128_ps(_mm256_castps128_ps256(RA_PAIRS(0, 1)), RA_PAIRS(4, 5), 1);
    __m256 y = _mm256_insertf128_ps(_mm256_castps128_ps256(RA_PAIRS(2, 3)), RA_PAIRS(6, 7), 1);
#undef RA_PAIRS
    return ra_lerp8(_mm256_shuffle_ps(x, y, 0x88), _mm256_shuffle_ps(x, y, 0xdd), bits);
}

/* Picks by indices of 0..15 from sixteen floats. */
RA_AVX2 __m256 ra_pick16(const float *from, __m256i index) {
    return _mm256_blendv_ps(_mm256_permutevar8x32_ps(_mm256_loadu_ps(from), index),
                            _mm256_permutevar8x32_ps(_mm256_loadu_ps(from + 8), index),
                            _mm256_castsi256_ps(_mm256_slli_epi32(index, 28)));
}

/* Eight outputs come from `reach` neighbouring inputs. Up to sixteen, shuffles fetch them. */
RA_AVX2_INLINE void ra_linear_within(int reach, float *out, const float *from, uint64_t position, uint64_t step,
                                     int count) {
    uint32_t wholes[8], at[8];
    for (int k = 0; k < 8; k++) wholes[k] = (uint32_t)(step * k >> 32);
    __m256i sign = _mm256_set1_epi32(INT32_MIN), whole = _mm256_loadu_si256((const __m256i *)wholes);
    __m256i part = _mm256_mullo_epi32(ra_lanes(), _mm256_set1_epi32((int32_t)step));
    __m256i bits = _mm256_add_epi32(part, _mm256_set1_epi32((int32_t)position));
    __m256i stride = _mm256_set1_epi32((int32_t)(step * 8)), signed_part = _mm256_xor_si256(part, sign);
    for (float *end = out + (count & ~7); out < end; out += 8, position += step * 8) {
        const float *near_by = from + (position >> 32);
        __m256i index = _mm256_sub_epi32(whole, _mm256_cmpgt_epi32(signed_part, _mm256_xor_si256(bits, sign)));
        ra_prefetch(near_by);
        if (reach == 8) {
            _mm256_storeu_ps(out, ra_lerp8(_mm256_permutevar8x32_ps(_mm256_loadu_ps(near_by), index),
                                              _mm256_permutevar8x32_ps(_mm256_loadu_ps(near_by + 1), index), bits));
        } else if (reach == 16) {
            _mm256_storeu_ps(out, ra_lerp8(ra_pick16(near_by, index), ra_pick16(near_by + 1, index), bits));
        } else {
            _mm256_storeu_si256((__m256i *)at, index);
            _mm256_storeu_ps(out, ra_scattered8(near_by, at, bits));
        }
        bits = _mm256_add_epi32(bits, stride);
    }
    ra_linear_portable(out, from, position, step, count & 7);
}

/* Each constant gets a loop of its own, with no branch in it. */
RA_AVX2 void ra_linear_avx2(float *out, const float *from, uint64_t position, uint64_t step, int count) {
    if (step <= 1ull << 32) ra_linear_within(8, out, from, position, step, count);
    else if (step <= 2ull << 32) ra_linear_within(16, out, from, position, step, count);
    else ra_linear_within(INT32_MAX, out, from, position, step, count);
}

RA_AVX2_INLINE __m256 ra_look_up8(const float *table, int bits, __m256i phases) {
    uint32_t at[8];
    __m256 rows[4], three = _mm256_set1_ps(3);
    _mm256_storeu_si256((__m256i *)at, _mm256_srlv_epi32(phases, _mm256_set1_epi32(32 - bits)));
    for (int k = 0; k < 4; k++)
        rows[k] = _mm256_insertf128_ps(_mm256_castps128_ps256(_mm_loadu_ps(table + at[k])),
                                       _mm_loadu_ps(table + at[k + 4]), 1);
    __m256 w = _mm256_unpacklo_ps(rows[0], rows[1]), x = _mm256_unpacklo_ps(rows[2], rows[3]);
    __m256 y = _mm256_unpackhi_ps(rows[0], rows[1]), z = _mm256_unpackhi_ps(rows[2], rows[3]);
    __m256 a = _mm256_shuffle_ps(w, x, 0x44), b = _mm256_shuffle_ps(w, x, 0xee);
    __m256 c = _mm256_shuffle_ps(y, z, 0x44), d = _mm256_shuffle_ps(y, z, 0xee);
    __m256 t = ra_fraction8(_mm256_sllv_epi32(phases, _mm256_set1_epi32(bits)));
    __m256 ends = _mm256_add_ps(a, c), twice = _mm256_add_ps(b, b);
    __m256 cubic = _mm256_add_ps(_mm256_sub_ps(d, a), _mm256_mul_ps(_mm256_sub_ps(b, c), three));
    __m256 slope = _mm256_add_ps(_mm256_sub_ps(c, a), _mm256_mul_ps(_mm256_sub_ps(ends, twice), t));
    slope = _mm256_add_ps(_mm256_mul_ps(slope, three), _mm256_mul_ps(cubic, _mm256_mul_ps(t, t)));
    return _mm256_add_ps(_mm256_add_ps(ends, _mm256_add_ps(twice, twice)), _mm256_mul_ps(slope, t));
}

RA_AVX2 void ra_wave_avx2(float *out, const float *table, int bits, uint32_t phase, uint32_t step, uint32_t chirp,
                          uint32_t width, int count) {
    uint32_t starts[8], strides[8], done = (uint32_t)count & ~7u;
    for (uint32_t k = 0; k < 8; k++) {
        starts[k] = phase + k * step + k * (k - 1) / 2 * chirp;
        strides[k] = 8 * step + (8 * k + 28) * chirp;
    }
    __m256i phases = _mm256_loadu_si256((const __m256i *)starts), stride = _mm256_loadu_si256((const __m256i *)strides);
    for (uint32_t i = 0; i < done; i += 8) {
        __m256 wave = ra_look_up8(table, bits, phases);
        __m256i delayed = _mm256_sub_epi32(phases, _mm256_set1_epi32((int32_t)width));
        if (width) wave = _mm256_sub_ps(wave, ra_look_up8(table, bits, delayed));
        _mm256_storeu_ps(out + i, wave);
        phases = _mm256_add_epi32(phases, stride);
        stride = _mm256_add_epi32(stride, _mm256_set1_epi32((int32_t)(64 * chirp)));
    }
    ra_wave_portable(out + done, table, bits, (uint32_t)_mm_cvtsi128_si32(_mm256_castsi256_si128(phases)),
                     step + done * chirp, chirp, width, count & 7);
}
