// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "kernels/kernels.h"

#include <stdlib.h>
#include <string.h>

#ifdef __x86_64__
#include <pmmintrin.h>
#endif

const rgl_kernels *rgl_supported_kernels(size_t index)
{
    const rgl_kernels *supported[3];
    size_t count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        supported[count++] = &rgl_avx512_kernels;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        supported[count++] = &rgl_avx2_kernels;
#endif
    supported[count++] = &rgl_portable_kernels;
    return index < count ? supported[index] : NULL;
}

const rgl_kernels *rgl_best_kernels(void)
{
    const char *wanted = getenv("REGRETLAB_KERNEL");
    for (size_t i = 0; wanted && rgl_supported_kernels(i); i++) {
        if (strcmp(rgl_supported_kernels(i)->name, wanted) == 0)
            return rgl_supported_kernels(i);
    }
    return rgl_supported_kernels(0);
}

unsigned rgl_flush_subnormals(void)
{
#ifdef __x86_64__
    const unsigned saved = _mm_getcsr();
    _mm_setcsr(saved | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
    return saved;
#else
    return 0;
#endif
}

void rgl_restore_subnormals(unsigned saved)
{
#ifdef __x86_64__
    _mm_setcsr(saved);
#else
    (void)saved;
#endif
}
