/* What the kernel needs of the machine: atomics, a clock, alignment, and denormals flushed to zero. */
#ifndef RETROAUDIO_MACHINE_H
#define RETROAUDIO_MACHINE_H

#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#define NOGDI
#define NOUSER
#include <windows.h>
static inline double ra_now(void) {
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (double)count.QuadPart / (double)frequency.QuadPart;
}
#else
#include <time.h>
static inline double ra_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
#endif

/* Loads acquire and stores release. A shared value has one writer, but for the flag that ra_claim takes. */
#if defined(_MSC_VER)
static inline int64_t ra_load(int64_t *shared) { return ReadAcquire64(shared); }
static inline void ra_store(int64_t *shared, int64_t value) { WriteRelease64(shared, value); }
static inline int ra_claim(int64_t *flag) { return InterlockedExchange64(flag, 1) == 0; }
#else
static inline int64_t ra_load(int64_t *shared) { return __atomic_load_n(shared, __ATOMIC_ACQUIRE); }
static inline void ra_store(int64_t *shared, int64_t value) { __atomic_store_n(shared, value, __ATOMIC_RELEASE); }
static inline int ra_claim(int64_t *flag) { return __atomic_exchange_n(flag, 1, __ATOMIC_ACQUIRE) == 0; }
#endif
static inline void ra_increment(int64_t *shared) { ra_store(shared, ra_load(shared) + 1); }

#define RA_CACHE_LINE 64 /* bytes */
static inline size_t ra_cache_aligned(size_t bytes) {
    return (bytes + RA_CACHE_LINE - 1) / RA_CACHE_LINE * RA_CACHE_LINE;
}

/* A decaying filter or echo reaches denormal numbers, which many processors handle a hundred times slower. */
#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
static inline void ra_restore_denormals(uint64_t mode) { _mm_setcsr((unsigned)mode); }
static inline uint64_t ra_flush_denormals(void) {
    uint64_t mode = _mm_getcsr();
    ra_restore_denormals(mode | 0x8040);
    return mode;
}
#elif defined(__aarch64__) && !defined(_MSC_VER)
static inline void ra_restore_denormals(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
static inline uint64_t ra_flush_denormals(void) {
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    ra_restore_denormals(mode | 1u << 24);
    return mode;
}
#else
static inline void ra_restore_denormals(uint64_t mode) { (void)mode; }
static inline uint64_t ra_flush_denormals(void) { return 0; }
#endif

#endif
