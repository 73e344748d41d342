// SPDX-License-Identifier: GPL-3.0-or-later
// Making and reading the picture of a regression.
#ifndef REGRETLAB_ESTIMATE_PICTURE_H
#define REGRETLAB_ESTIMATE_PICTURE_H

#include "estimate/estimator.h"

/* With zeros for its codes and weights. False if memory runs out. */
bool rgl_start_picture(rgl_picture *picture, size_t rows, size_t partitions, size_t columns);
/* The column's name is what is added to `names` next. */
void rgl_start_name(rgl_picture *picture, size_t column);
/* Starts it with the regression's own features, and names them. */
bool rgl_picture_features(const rgl_estimator *self, size_t part, rgl_picture *picture);
void rgl_free_picture(rgl_picture *picture);

static inline const char *rgl_column_name(const rgl_picture *picture, size_t column)
{
    return picture->names.bytes + picture->name_starts[column];
}

static inline double rgl_code_sign(uint32_t code)
{
    return code % 2 ? -1 : 1;
}

#endif
