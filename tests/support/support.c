// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "support.h"

#include "base/file_read.h"
#include "commands/commands.h"
#include "lab/numerics.h"
#include "learn/settings.h"
#include "shell/interpreter.h"
#include "shell/signals.h"

#include <ftw.h>
#include <locale.h>
#include <stdio.h>
#include <unistd.h>

static char scratch[] = "/tmp/regretlab-test-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void prepare_tests(void)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    prepare_numerics();
    if (!mkdtemp(scratch) || chdir(scratch) != 0 || setenv("XDG_STATE_HOME", scratch, 1) != 0)
        abort();
    atexit(remove_scratch);
}

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance * fmax(1, fabs(expected)))
        return;
    print_error("%s is %.17g, not %.17g\n", what, actual, expected);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    print_error("'%s' is not in: %s\n", part, text);
    _fail(file, line);
}

rgl_game *builtin_game(const char *spec)
{
    rgl_error error;
    rgl_game *game = rgl_game_builtin(spec, &error);
    if (!game)
        fail_msg("%s", error.message);
    return game;
}

rgl_settings settings_from(const char *pairs)
{
    rgl_settings settings = rgl_default_settings();
    rgl_error error;
    char *text = must_copy(pairs), *rest;
    for (const char *name = strtok_r(text, " ;", &rest); name; name = strtok_r(NULL, " ;", &rest)) {
        if (!rgl_settings_set(&settings, name, strtok_r(NULL, " ;", &rest), &error))
            fail_msg("%s", error.message);
    }
    free(text);
    return settings;
}

rgl_solver *solver_after(const rgl_game *game, const char *pairs, uint64_t iterations)
{
    const rgl_settings settings = settings_from(pairs);
    rgl_error error;
    rgl_solver *solver = rgl_solver_new(game, &settings, &error);
    if (!solver || !rgl_solver_step(solver, iterations, &error))
        fail_msg("%s: %s", pairs, error.message);
    return solver;
}

gsl_rng *seeded(unsigned long seed)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed + 1);
    return random;
}

void write_text(const char *path, const char *text)
{
    FILE *stream = fopen(path, "wb");
    assert_non_null(stream);
    fputs(text, stream);
    assert_int_equal(fclose(stream), 0);
}

char *read_text(const char *path)
{
    rgl_buffer text = {0};
    assert_true(rgl_read_bytes(path, RGL_MAX_TEXT_BYTES, &text, NULL));
    return take_text(&text);
}

char *source_path(const char *relative)
{
    const char *source = getenv("REGRETLAB_SOURCE");
    if (!source)
        fail_msg("REGRETLAB_SOURCE must name the source folder, as it does under 'make check'");
    return format_text("%s/%s", source, relative);
}

static void record_line(void *context, line_style style, const char *line)
{
    recorder *lab = context;
    /* The time is left out, so that outputs can be compared whole. */
    char *timeless = must_copy(line), *seconds = strstr(timeless, "\"seconds\":");
    if (seconds && strchr(seconds, ','))
        memmove(seconds, strchr(seconds, ',') + 1, strlen(strchr(seconds, ',')));
    line = timeless;
    rgl_buffer_printf(style == LINE_ERROR || style == LINE_ASIDE ? &lab->errors : &lab->output,
                      "%s\n", line);
    if (lab->sh.format == FORMAT_JSON && style != LINE_ERROR) {
        json_t *object = json_loads(line, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, NULL);
        if (!json_is_object(object))
            fail_msg("not one JSON object: %s", line);
        json_array_append_new(lab->records, object);
    }
    free(timeless);
}

static void count_pulse(void *context)
{
    recorder *lab = context;
    if (lab->pulses_until_interrupt && --lab->pulses_until_interrupt == 0)
        interrupt_requested = 1;
}

void recorder_open(recorder *lab, output_format format)
{
    *lab = (recorder){.records = json_array()};
    shell_open(&lab->sh,
               (host){.context = lab, .write = record_line, .pulse = count_pulse, .width = 80},
               format);
    add_all_commands(&lab->sh);
}

void recorder_close(recorder *lab)
{
    shell_close(&lab->sh);
    rgl_buffer_free(&lab->output);
    rgl_buffer_free(&lab->errors);
    json_decref(lab->records);
}

static bool attempt(recorder *lab, const char *commands)
{
    rgl_buffer_truncate(&lab->output, 0);
    rgl_buffer_truncate(&lab->errors, 0);
    json_array_clear(lab->records);
    shell_type(&lab->sh, commands);
    return shell_drain(&lab->sh);
}

const char *succeed(recorder *lab, const char *commands)
{
    if (!attempt(lab, commands))
        fail_msg("%s: %s", commands, rgl_buffer_text(&lab->errors));
    return rgl_buffer_text(&lab->output);
}

const char *refuse(recorder *lab, const char *commands)
{
    if (attempt(lab, commands))
        fail_msg("'%s' did not fail", commands);
    return rgl_buffer_text(&lab->errors);
}

json_t *record(const recorder *lab, const char *type, size_t index)
{
    for (size_t i = 0; i < json_array_size(lab->records); i++) {
        json_t *object = json_array_get(lab->records, i);
        if (strcmp(json_string_value(json_object_get(object, "type")), type) == 0 && index-- == 0)
            return object;
    }
    return NULL;
}

size_t count_records(const recorder *lab, const char *type)
{
    size_t count = 0;
    while (record(lab, type, count))
        count++;
    return count;
}

double number_in(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    if (!json_is_number(value) && !json_is_null(value))
        fail_msg("the record has no number %s", key);
    return json_is_null(value) ? (double)NAN : json_number_value(value);
}

double figure_after(recorder *lab, const char *commands, const char *key)
{
    succeed(lab, commands);
    succeed(lab, "status");
    return number_in(record(lab, "status", 0), key);
}

const char *text_in(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}
