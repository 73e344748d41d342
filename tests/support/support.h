// SPDX-License-Identifier: GPL-3.0-or-later
// What the tests share: cmocka, games, solvers, a shell that records, and scratch files.
#ifndef REGRETLAB_TESTS_SUPPORT_SUPPORT_H
#define REGRETLAB_TESTS_SUPPORT_SUPPORT_H

#include "learn/solver.h"
#include "learn/view.h"
#include "shell/command.h"
#include "shell/table.h"

#include <gsl/gsl_rng.h>
#include <jansson.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(void **unused __attribute__((unused)))
#define RUN_TESTS(tests) (prepare_tests(), cmocka_run_group_tests(tests, NULL, NULL))

/* Also moves to a scratch folder, which goes at exit. */
void prepare_tests(void);

/* Within `tolerance` times the larger of 1 and the expected size. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

rgl_game *builtin_game(const char *spec);
/* From "link exp; temperature 0.1". */
rgl_settings settings_from(const char *pairs);
rgl_solver *solver_after(const rgl_game *game, const char *pairs, uint64_t iterations);
gsl_rng *seeded(unsigned long seed);
/* A tree with chance, hidden moves and perfect recall. */
rgl_game *random_game(unsigned long seed, bool constant_sum);
rgl_game *random_game_of(size_t players, unsigned long seed, bool constant_sum);

void write_text(const char *path, const char *text);
/* These two are for the caller to free. */
char *read_text(const char *path);
char *source_path(const char *relative);

typedef struct recorder {
    shell sh;
    rgl_buffer output, errors;
    json_t *records;
    size_t pulses_until_interrupt; /* 0 for never */
} recorder;

void recorder_open(recorder *lab, output_format format);
void recorder_close(recorder *lab);
/* Each gives the output, or the error, which lasts until the next call. */
const char *succeed(recorder *lab, const char *commands);
const char *refuse(recorder *lab, const char *commands);
/* In JSON, the records of a type that the last commands gave. */
size_t count_records(const recorder *lab, const char *type);
json_t *record(const recorder *lab, const char *type, size_t index);
double number_in(const json_t *object, const char *key);
const char *text_in(const json_t *object, const char *key);
/* Runs the commands, and then reads a figure from `status`. */
double figure_after(recorder *lab, const char *commands, const char *key);

#endif
