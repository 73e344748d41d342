// SPDX-License-Identifier: GPL-3.0-or-later
// How libregretlab reports a failure. See libregretlab(3).
#ifndef REGRETLAB_ERROR_H
#define REGRETLAB_ERROR_H

/* A function that can fail returns false or NULL and describes the cause here, in one line.
 * The pointer to it may be NULL. */
typedef struct rgl_error {
    char message[512];
} rgl_error;

#endif
