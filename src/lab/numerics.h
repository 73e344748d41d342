// SPDX-License-Identifier: GPL-3.0-or-later
// The state of GSL and its CBLAS, which belongs to the whole process.
#ifndef REGRETLAB_LAB_NUMERICS_H
#define REGRETLAB_LAB_NUMERICS_H

/* Call it once, before any solver. */
void prepare_numerics(void);

const char *describe_blas(void);

#endif
