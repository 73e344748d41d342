// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "estimate/picture.h"

#include <stdlib.h>
#include <string.h>

bool rgl_start_picture(rgl_picture *picture, size_t rows, size_t partitions, size_t columns)
{
    *picture = (rgl_picture){{rows, partitions, rgl_allocate(rows * partitions, sizeof(uint32_t))},
                             columns,
                             rgl_allocate(columns, sizeof(double)),
                             .name_starts = rgl_allocate(columns, sizeof(size_t))};
    return picture->features.codes && picture->weights && picture->name_starts;
}

void rgl_start_name(rgl_picture *picture, size_t column)
{
    rgl_buffer_append(&picture->names, "", 1);
    picture->name_starts[column] = picture->names.length;
}

static void name_combinations(const rgl_estimator *self, const rgl_regression *regression,
                              rgl_picture *picture)
{
    const rgl_codes *features = &regression->features;
    const char *term = self->settings->features;
    for (size_t k = 0; k < features->partitions; k++, term += strcspn(term, "+") + 1) {
        rgl_selection chosen;
        rgl_select_attributes(self->targets->game, self->settings->attributes, term,
                              strcspn(term, "+"), &chosen, NULL);
        for (size_t row = 0; row < features->rows; row++) {
            const size_t column = features->codes[row * features->partitions + k] / 2;
            if (!picture->name_starts[column]) {
                rgl_start_name(picture, column);
                rgl_describe_group(self->targets->game, &chosen, regression->states[row],
                                   &picture->names);
            }
        }
    }
}

bool rgl_picture_features(const rgl_estimator *self, size_t part, rgl_picture *picture)
{
    const rgl_regression *regression = &self->model->regressions.items[part];
    const rgl_codes *features = &regression->features;
    if (!rgl_start_picture(picture, features->rows, features->partitions, regression->columns))
        return false;
    memcpy(picture->features.codes, features->codes,
           features->rows * features->partitions * sizeof *features->codes);
    if (!regression->buckets)
        name_combinations(self, regression, picture);
    for (size_t column = 0; regression->buckets && column < regression->columns; column++) {
        rgl_start_name(picture, column);
        if (features->partitions > 1)
            rgl_buffer_printf(&picture->names, "partition %zu, ", column / regression->buckets + 1);
        rgl_buffer_printf(&picture->names, "bucket %zu", column % regression->buckets + 1);
    }
    return !picture->names.failed;
}

void rgl_free_picture(rgl_picture *picture)
{
    free(picture->features.codes);
    free(picture->weights);
    free(picture->name_starts);
    rgl_buffer_free(&picture->names);
}
