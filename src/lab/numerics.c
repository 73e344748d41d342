// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "lab/numerics.h"

#include <gsl/gsl_errno.h>

#ifdef HAVE_OPENBLAS
void openblas_set_num_threads(int threads);
#endif

void prepare_numerics(void)
{
    gsl_set_error_handler_off();
#ifdef HAVE_OPENBLAS
    /* Sweeps have their own threads, and a factorization's bits must not depend on the cores. */
    openblas_set_num_threads(1);
#endif
}
