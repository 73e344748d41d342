// SPDX-License-Identifier: GPL-3.0-or-later
// GSL's own CBLAS makes a factorization several times slower than OpenBLAS. But linking OpenBLAS
// starts its threads before main(), and under a limit on memory it retries for ever. So the program
// defines the two routines that a factorization needs, and loads OpenBLAS when one is called.
#include "config.h"

#include "lab/numerics.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_errno.h>
#include <stdbool.h>
#include <stdlib.h>

#if defined(WITH_OPENBLAS) && defined(__ELF__)
#include <dlfcn.h>
#include <pthread.h>
#include <sys/resource.h>

static struct {
    void *library;
    const char *name;
} blas;

static bool is_limited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

static void load_blas(void)
{
    const bool limited = is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
    void *library = limited ? NULL : dlopen("libopenblas.so.0", RTLD_LAZY | RTLD_LOCAL);
    const bool usable = library && dlsym(library, "cblas_dtrsm");
    blas.library = usable ? library : RTLD_NEXT;
    blas.name = usable    ? "OpenBLAS"
                : limited ? "gslcblas, since OpenBLAS can hang under a limit on memory"
                          : "gslcblas";
}

const char *describe_blas(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_blas);
    return blas.name;
}

#define EXPORTED __attribute__((visibility("default")))
#define FORWARD(routine, ...)                                                                      \
    __typeof__(routine) *real;                                                                     \
    describe_blas();                                                                               \
    *(void **)&real = dlsym(blas.library, #routine);                                               \
    real(__VA_ARGS__)

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
EXPORTED void cblas_dtrsm(enum CBLAS_ORDER order, enum CBLAS_SIDE side, enum CBLAS_UPLO half,
                          enum CBLAS_TRANSPOSE turn, enum CBLAS_DIAG diagonal, int m, int n,
                          double alpha, const double *a, int lda, double *b, int ldb)
{
    FORWARD(cblas_dtrsm, order, side, half, turn, diagonal, m, n, alpha, a, lda, b, ldb);
}

EXPORTED void cblas_dsyrk(enum CBLAS_ORDER order, enum CBLAS_UPLO half, enum CBLAS_TRANSPOSE turn,
                          int n, int k, double alpha, const double *a, int lda, double beta,
                          double *c, int ldc)
{
    FORWARD(cblas_dsyrk, order, half, turn, n, k, alpha, a, lda, beta, c, ldc);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
#else
const char *describe_blas(void)
{
    return "gslcblas";
}
#endif

void prepare_numerics(void)
{
    gsl_set_error_handler_off();
    /* Sweeps have their own threads. */
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    setenv("OMP_NUM_THREADS", "1", 1);
}
