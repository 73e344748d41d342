// SPDX-License-Identifier: GPL-3.0-or-later
// Arithmetic that a user types, such as max(r,0)^2+0.001/t. It is read into steps in postfix order,
// which kernels/expression_passes.h carries out.
#ifndef REGRETLAB_BASE_EXPRESSION_H
#define REGRETLAB_BASE_EXPRESSION_H

#include "base/text.h"

/* A link may use them all, and a schedule only the first. */
typedef enum rgl_variable { RGL_T, RGL_TAU, RGL_P, RGL_TOP, RGL_R, RGL_VARIABLES } rgl_variable;

/* In order of how many values each takes off the stack. A comparison gives 1 or 0. */
// clang-format off
typedef enum rgl_operation {
    RGL_OP_NUMBER, RGL_OP_VARIABLE,

    RGL_OP_NEGATE, RGL_OP_NOT, RGL_OP_ABS, RGL_OP_SIGN, RGL_OP_FLOOR, RGL_OP_CEIL, RGL_OP_SQRT,
    RGL_OP_EXP, RGL_OP_LOG, RGL_OP_LOG1P, RGL_OP_LOG2, RGL_OP_LOG10, RGL_OP_RELU, RGL_OP_SOFTPLUS,
    RGL_OP_SIGMOID, RGL_OP_TANH, RGL_OP_SIN, RGL_OP_COS,

    RGL_OP_ADD, RGL_OP_SUBTRACT, RGL_OP_MULTIPLY, RGL_OP_DIVIDE, RGL_OP_REMAINDER, RGL_OP_POWER,
    RGL_OP_MAX, RGL_OP_MIN, RGL_OP_LESS, RGL_OP_AT_MOST, RGL_OP_GREATER, RGL_OP_AT_LEAST,
    RGL_OP_EQUAL, RGL_OP_UNEQUAL, RGL_OP_AND, RGL_OP_OR,

    RGL_OP_IF, RGL_OP_CLAMP,
} rgl_operation;
// clang-format on

static inline size_t rgl_operands(rgl_operation operation)
{
    if (operation < RGL_OP_ADD)
        return operation < RGL_OP_NEGATE ? 0 : 1;
    return operation < RGL_OP_IF ? 2 : 3;
}

typedef struct rgl_step {
    rgl_operation operation;
    rgl_variable variable;
    double number;
} rgl_step;

enum { RGL_EXPRESSION_BYTES = 256, RGL_DEEPEST_STACK = 24 };

typedef struct rgl_expression {
    char text[RGL_EXPRESSION_BYTES]; /* in lower case and ASCII, without spaces */
    size_t count;
    rgl_step steps[RGL_EXPRESSION_BYTES];
} rgl_expression;

/* It may use the first `variables`. An error says only what is wrong, not with which text. */
bool rgl_read_expression(const char *typed, size_t variables, rgl_expression *result,
                         rgl_error *error);
/* `text` is that of an rgl_expression. */
bool rgl_uses_variable(const char *text, rgl_variable variable);
rgl_words rgl_function_names(void);
/* Of the expression that the text starts with, which may have spaces beside its signs. */
size_t rgl_expression_length(const char *text);

#endif
