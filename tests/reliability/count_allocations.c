/* Preloaded into a process, this counts one thread's calls to glibc's allocator while a callback runs. */
#include <stddef.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t), __libc_free(void *);

static __thread __attribute__((tls_model("initial-exec"))) long calls;

void *malloc(size_t size) { return calls++, __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return calls++, __libc_calloc(count, size); }
void *realloc(void *old, size_t size) { return calls++, __libc_realloc(old, size); }
void *aligned_alloc(size_t alignment, size_t size) { return calls++, __libc_memalign(alignment, size); }
int posix_memalign(void **out, size_t alignment, size_t size) { return (*out = aligned_alloc(alignment, size)) ? 0 : 12; }
void free(void *old) { calls += old != NULL, __libc_free(old); }

long calls_during(void (*callback)(int, void *, int, void *), void *stream, int size, void *data) {
    long before = calls;
    callback(0, stream, size, data);
    return calls - before;
}
