// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "kernels/kernels.h"

#include "base/text.h"

#include <stdlib.h>
#include <strings.h>

const rgl_kernels *rgl_supported_kernels(size_t index)
{
    const rgl_kernels *supported[3];
    size_t count = 0;
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f"))
        supported[count++] = &rgl_avx512_kernels;
    if (__builtin_cpu_supports("avx2"))
        supported[count++] = &rgl_avx2_kernels;
#elif defined(__aarch64__)
    supported[count++] = &rgl_neon_kernels;
#endif
    supported[count++] = &rgl_portable_kernels;
    return index < count ? supported[index] : NULL;
}

const rgl_kernels *rgl_choose_kernels(rgl_error *error)
{
    const char *wanted = getenv("REGRETLAB_KERNEL"), *names[3];
    size_t count = 0;
    for (const rgl_kernels *set; (set = rgl_supported_kernels(count)); names[count++] = set->name) {
        if (!wanted || !*wanted || strcasecmp(set->name, wanted) == 0)
            return set;
    }
    rgl_error_set(error, "REGRETLAB_KERNEL is '%.40s', but on this processor it must be %s", wanted,
                  rgl_list_words((rgl_words){names, count, sizeof *names}).text);
    return NULL;
}

#if defined(__x86_64__)
enum { FLUSH_BITS = 0x8040 }; /* MXCSR: flush results, and read operands as zero */
#define READ_CONTROL(word) __asm__ volatile("stmxcsr %0" : "=m"(word))
#define WRITE_CONTROL(word) __asm__ volatile("ldmxcsr %0" : : "m"(word))
#elif defined(__aarch64__)
enum { FLUSH_BITS = 1 << 24 }; /* FPCR: FZ does both */
#define READ_CONTROL(word) __asm__ volatile("mrs %x0, fpcr" : "=r"(word))
#define WRITE_CONTROL(word) __asm__ volatile("msr fpcr, %x0" : : "r"((uint64_t)(word)))
#else
enum { FLUSH_BITS = 0 };
#define READ_CONTROL(word) ((word) = 0)
#define WRITE_CONTROL(word) (void)(word)
#endif

unsigned rgl_flush_subnormals(void)
{
    unsigned saved;
    READ_CONTROL(saved);
    rgl_restore_subnormals(saved | FLUSH_BITS);
    return saved;
}

void rgl_restore_subnormals(unsigned saved)
{
    WRITE_CONTROL(saved);
}

unsigned rgl_allow_subnormals(void)
{
    unsigned saved;
    READ_CONTROL(saved);
    rgl_restore_subnormals(saved & ~(unsigned)FLUSH_BITS);
    return saved;
}
