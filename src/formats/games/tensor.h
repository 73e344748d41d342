// SPDX-License-Identifier: GPL-3.0-or-later
// The value of an expression in a matrix's code: a number, a row, a matrix, or two of those. Its
// numbers are never changed, so tensors may share them.
#ifndef REGRETLAB_FORMATS_GAMES_TENSOR_H
#define REGRETLAB_FORMATS_GAMES_TENSOR_H

#include "formats/games/payoff_matrix.h"

enum { RGL_MOST_AXES = 3 };

typedef struct rgl_tensor {
    size_t rank, shape[RGL_MOST_AXES];
    const double *numbers;  /* with the last axis changing fastest */
    const char **labels[2]; /* of a row, or of a matrix's rows and columns; or NULL */
    /* Three axes may be a matrix of pairs or a matrix for each player. */
    enum { RGL_EITHER_WAY, RGL_OF_PAIRS, RGL_OF_MATRICES } layout;
    const char *names[2]; /* of those two matrices, or NULL */
    bool is_tuple;        /* its innermost brackets were round */
    bool is_bare;         /* a list, which in Python repeats when it is multiplied */
} rgl_tensor;

size_t rgl_tensor_size(const rgl_tensor *tensor);
/* "a number", "a row of 3" or "a 2×3 matrix". */
rgl_phrase rgl_tensor_shape(const rgl_tensor *tensor);

/* Each of these may write its result over an operand, and reports a mistake at `line`. */

/* Lays tensors of one shape along a new first axis. `lines` has one for each. */
bool rgl_stack(rgl_reader *reader, const rgl_tensor *items, const size_t *lines, size_t count,
               rgl_tensor *stacked);
bool rgl_transpose(rgl_reader *reader, size_t line, rgl_tensor *tensor);
/* Deals the numbers into rows, or else into columns. A size of 0 follows from the other. */
bool rgl_reshape(rgl_reader *reader, size_t line, size_t rows, size_t columns, bool by_rows,
                 rgl_tensor *tensor);
/* + - * or /, where that works on each entry alone. */
bool rgl_combine(rgl_reader *reader, size_t line, const char *sign, rgl_tensor left,
                 rgl_tensor right, rgl_tensor *result);
bool rgl_tensor_payoffs(rgl_reader *reader, size_t line, rgl_reading reading,
                        const rgl_tensor *tensor, rgl_payoffs *payoffs);
/* Settles which way three axes are read, where their sizes allow both. */
bool rgl_settle_layout(rgl_reader *reader, size_t line, rgl_reading reading, rgl_tensor *tensor);

#endif
