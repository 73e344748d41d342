// SPDX-License-Identifier: GPL-3.0-or-later
// Numbers are stored by state and action, never by sequence, so the solver's layout may change.
#include "config.h"

#include "store/saved.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "lab/cores.h"
#include "lab/locks.h"
#include "lab/must.h"
#include "lab/plots.h"
#include "learn/measure.h"
#include "learn/settings.h"
#include "learn/stepping.h"
#include "store/saved_game.h"
#include "store/wire.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

static const char magic[] = "\x89regretlab\r\n";
enum {
    FORMAT_VERSION = 2,
    MAGIC_BYTES = sizeof magic - 1,
    WORD_BYTES = 4,
    HEAD_BYTES = MAGIC_BYTES + WORD_BYTES
};
#define MOST_SAVED_BYTES ((size_t)4095 * RGL_MEGABYTE)
#define MOST_ITERATIONS (UINT64_C(1) << 62)

static size_t stored_length(const rgl_game *game, const rgl_array *array)
{
    return array->indexing == RGL_BY_SEQUENCE ? game->players + game->actions.count : array->length;
}

static double *stored_number(const rgl_game *game, const rgl_array *array, size_t i)
{
    if (array->indexing == RGL_BY_SLOT)
        return &(*array->numbers)[game->states.items[i].slot];
    if (array->indexing == RGL_FLAT)
        return &(*array->numbers)[i];
    if (i < game->players)
        return &(*array->numbers)[game->sides[i].root];
    return &(*array->numbers)[rgl_action_sequence(game, 0, (uint32_t)(i - game->players))];
}

static void put_saved_settings(rgl_buffer *out, const rgl_settings *settings)
{
    put_count(out, RGL_SETTINGS);
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        put_text(out, rgl_setting_table[i].name);
        put_text(out, rgl_setting_text(&rgl_setting_table[i], settings).text);
    }
}

static rgl_settings get_saved_settings(wire *in)
{
    rgl_settings settings = rgl_default_settings();
    for (size_t left = get_length(in, RGL_SETTINGS); left; left--) {
        const rgl_setting *setting = rgl_find_setting(get_text(in), NULL);
        in->damaged |= !setting || !rgl_setting_parse(setting, get_text(in), &settings, NULL);
    }
    if (in->version == 1 && settings.rate == 0.1)
        settings.rate = 0; /* its default, which auto now stands for */
    in->damaged |= !rgl_settings_check(&settings, NULL);
    return settings;
}

static void put_board(rgl_buffer *out, const board *shared)
{
    put_game(out, shared->game);
    put_added_attributes(out, shared->game);
    put_count(out, shared->followed + 1);
    put_count(out, shared->watch_count);
    for (size_t i = 0; i < shared->watch_count; i++)
        put_count(out, shared->watches[i]);
}

static size_t get_state_number(wire *in, const rgl_game *game)
{
    in->damaged |= !game->states.count;
    return get_count(in, game->states.count - 1);
}

static board *get_board(wire *in, const rgl_progress *progress, rgl_error *error)
{
    rgl_game *game = get_game(in, progress, error);
    if (!game)
        return NULL;
    if (in->version > 1)
        get_added_attributes(in, game);
    board *shared = board_new(game);
    shared->followed = (size_t)get_count(in, game->states.count) - 1;
    shared->watch_count = get_length(in, MOST_WATCHES);
    for (size_t i = 0; i < shared->watch_count; i++)
        shared->watches[i] = get_state_number(in, game);
    return shared;
}

static void put_run(rgl_buffer *out, const run *one)
{
    const rgl_solver *solver = one->solver;
    put_count(out, one->number);
    put_saved_settings(out, &one->settings);
    put_count(out, one->settings.attributes);
    put_count(out, one->locks.states.count);
    for (size_t i = 0; i < one->locks.states.count; i++) {
        const rgl_lock *lock = &one->locks.states.items[i];
        put_count(out, lock->state);
        for (size_t a = 0; a < rgl_game_actions(solver->game, lock->state); a++)
            put_real(out, one->locks.probabilities.items[lock->first + a]);
    }
    put_count(out, solver->tally.iteration);
    put_real(out, solver->tally.weight);
    for (size_t player = 0; player < solver->game->players; player++)
        put_real(out, solver->tally.error[player]);
    put_real(out, solver->tally.cumulative_error);
    put_real(out, solver->tally.touched);
    for (size_t k = 0; k < solver->arena.arrays.count; k++) {
        const rgl_array *array = &solver->arena.arrays.items[k];
        if (!array->name)
            continue;
        put_text(out, array->name);
        put_count(out, stored_length(solver->game, array));
        for (size_t i = 0; i < stored_length(solver->game, array); i++)
            put_real(out, *stored_number(solver->game, array, i));
    }
    put_text(out, "");
    put_count(out, METRICS);
    put_count(out, one->samples.count);
    for (size_t i = 0; i < one->samples.count; i++) {
        put_count(out, one->samples.items[i].iteration);
        for (size_t m = 0; m < METRICS; m++)
            put_real(out, one->samples.items[i].figure[m]);
    }
}

static double get_within(wire *in, double least, double most)
{
    const double number = get_real(in);
    in->damaged |= !(number >= least && number <= most);
    return in->damaged ? 0 : number;
}

static void get_locks(wire *in, const rgl_game *game, rgl_locks *locks)
{
    for (size_t left = get_length(in, game->states.count); left && !in->damaged; left--) {
        const size_t state = get_state_number(in, game), first = locks->probabilities.count;
        locks_add(locks, game, state, NULL);
        for (size_t i = first; i < locks->probabilities.count; i++)
            locks->probabilities.items[i] = get_within(in, 0, 1);
    }
}

/* False if the run keeps no such array. */
static bool get_array(wire *in, const rgl_solver *solver, const char *name)
{
    for (size_t k = 0; k < solver->arena.arrays.count; k++) {
        const rgl_array *array = &solver->arena.arrays.items[k];
        if (!array->name || strcmp(array->name, name) != 0)
            continue;
        const size_t length = stored_length(solver->game, array);
        in->damaged |= get_length(in, length) != length;
        for (size_t i = 0; i < length && !in->damaged; i++)
            *stored_number(solver->game, array, i) = get_within(in, -1e300, 1e300);
        return true;
    }
    return false;
}

/* Version 1 has no names, but those of these arrays that the run needs. Any other starts as zeros.
 */
static void get_arrays(wire *in, const rgl_solver *solver)
{
    static const char *const first_version[] = {"regret", "plan_sum", "predicted",  "swaps",
                                                "fitted", "estimate", "link_error", "joint"};
    for (size_t i = 0; in->version == 1 && i < RGL_COUNT(first_version); i++)
        get_array(in, solver, first_version[i]);
    for (const char *name; in->version > 1 && *(name = get_text(in));)
        in->damaged |= !get_array(in, solver, name);
}

static void get_progress(wire *in, run *one)
{
    rgl_solver *solver = one->solver;
    solver->tally.iteration = get_count(in, MOST_ITERATIONS);
    solver->tally.weight = get_within(in, solver->tally.iteration ? 1 : 0, 1e300);
    for (size_t player = 0; player < solver->game->players; player++)
        solver->tally.error[player] = get_within(in, 0, 1e300);
    solver->tally.cumulative_error = get_within(in, 0, 1e300);
    solver->tally.touched = in->version > 1 ? get_within(in, 0, 1e300) : 0;
    get_arrays(in, solver);
    rgl_solver_refresh(solver);
    const size_t metrics = get_count(in, METRICS);
    for (size_t left = get_length(in, SIZE_MAX); left && !in->damaged; left--) {
        sample stored = {.iteration = get_count(in, solver->tally.iteration)};
        for (size_t m = 0; m < METRICS; m++)
            stored.figure[m] = m < metrics ? get_real(in) : (double)NAN;
        if (in->version == 1) { /* its runs have these without their being stored */
            stored.figure[PARAMETERS] = rgl_estimator_parameters(&solver->estimator);
            stored.figure[TOUCHED] = rgl_histories_touched(solver) /
                                     (double)solver->tally.iteration * (double)stored.iteration;
        }
        MUST_PUSH(one->samples, stored);
    }
}

/* A board is stored with the first run on it. Later runs give that run's position. */
static bool get_run(wire *in, workspace *lab, const rgl_progress *progress, rgl_error *error)
{
    const size_t first_on_board = get_count(in, lab->runs.count);
    const bool own_board = first_on_board == lab->runs.count;
    board *shared =
        own_board ? get_board(in, progress, error) : lab->runs.items[first_on_board]->board;
    if (!shared)
        return false;
    const size_t number = get_count(in, lab->last_number);
    rgl_settings settings = get_saved_settings(in);
    settings.attributes =
        in->version > 1 ? (uint32_t)get_count(in, shared->game->attributes.count) : 0;
    rgl_locks locks = {0};
    get_locks(in, shared->game, &locks);
    in->damaged |= number == 0 || workspace_find(lab, number);
    run *one = in->damaged ? NULL : run_new(shared, &settings, &locks, error);
    locks_free(&locks);
    if (own_board)
        board_release(shared);
    if (!one)
        return false;
    one->number = number;
    get_progress(in, one);
    run_mark_saved(one);
    MUST_PUSH(lab->runs, one);
    return !in->damaged;
}

static void put_workspace(rgl_buffer *out, const workspace *lab)
{
    put_saved_settings(out, &lab->settings);
    put_real(out, lab->pace);
    put_count(out, lab->threads);
    put_count(out, lab->plot_count);
    for (size_t i = 0; i < lab->plot_count; i++)
        put_text(out, plot_name(lab->plots[i]));
    put_count(out, lab->last_number);
    put_count(out, lab->current ? lab->current->number : 0);
    put_count(out, lab->runs.count);
    for (size_t i = 0; i < lab->runs.count; i++) {
        size_t first = 0;
        while (lab->runs.items[first]->board != lab->runs.items[i]->board)
            first++;
        put_count(out, first);
        if (first == i)
            put_board(out, lab->runs.items[i]->board);
        put_run(out, lab->runs.items[i]);
    }
}

static size_t get_plot(wire *in)
{
    const char *name = get_text(in);
    for (size_t plot = 0; plot < PLOTS; plot++) {
        if (strcmp(plot_name(plot), name) == 0)
            return plot;
    }
    in->damaged = true;
    return 0;
}

bool workspace_decode(workspace *opened, const unsigned char *body, size_t length,
                      unsigned long version, const rgl_progress *progress, rgl_error *error)
{
    wire in = {body, body + length, version, false};
    opened->settings = get_saved_settings(&in);
    opened->pace = get_within(&in, 0, 1e9);
    opened->threads = version > 1 ? get_count(&in, MOST_THREADS) : 0;
    opened->plot_count = get_length(&in, MOST_PLOTS);
    for (size_t i = 0; i < opened->plot_count; i++)
        opened->plots[i] = get_plot(&in);
    opened->last_number = get_count(&in, UINT32_MAX);
    const size_t current = get_count(&in, opened->last_number);
    bool ok = true;
    for (size_t left = get_length(&in, MOST_RUNS); ok && left; left--)
        ok = get_run(&in, opened, progress, error);
    run *chosen = workspace_find(opened, current);
    if (chosen)
        workspace_use(opened, chosen);
    if (in.damaged ||
        (ok && (in.at != in.end || !opened->plot_count || (opened->runs.count && !chosen))))
        return RGL_FAIL(error, "the workspace is damaged");
    return ok;
}

static void put_fixed(rgl_buffer *out, unsigned long word)
{
    for (size_t i = 0; i < WORD_BYTES; i++)
        rgl_buffer_append(out, &(unsigned char){(unsigned char)(word >> 8 * i)}, 1);
}

static unsigned long get_fixed(const unsigned char *bytes)
{
    unsigned long word = 0;
    for (size_t i = 0; i < WORD_BYTES; i++)
        word |= (unsigned long)bytes[i] << 8 * i;
    return word;
}

bool workspace_save(const workspace *lab, const char *path, rgl_error *error)
{
    rgl_buffer out = {0};
    rgl_buffer_add(&out, magic);
    put_fixed(&out, FORMAT_VERSION);
    put_workspace(&out, lab);
    put_fixed(&out, crc32_z(0, (const unsigned char *)rgl_buffer_text(&out), out.length));
    const bool ok =
        out.length <= MOST_SAVED_BYTES
            ? rgl_write_file(path, &out, error)
            : RGL_FAIL(error, "the workspace is over the limit of 4 GB; drop some runs");
    rgl_buffer_free(&out);
    return ok;
}

static bool check_envelope(const unsigned char *bytes, size_t length, rgl_error *error)
{
    if (length < MAGIC_BYTES || memcmp(bytes, magic, MAGIC_BYTES) != 0)
        return RGL_FAIL(error, "not a saved workspace, or damaged at its start; 'load' reads games "
                               "and 'source' runs scripts");
    if (length < HEAD_BYTES + WORD_BYTES)
        return RGL_FAIL(error, "the workspace is damaged: it is cut off");
    const unsigned long version = get_fixed(bytes + MAGIC_BYTES);
    if (version > FORMAT_VERSION)
        return RGL_FAIL(
            error, "the workspace has format version %lu, which is newer than this regretlab's %d",
            version, FORMAT_VERSION);
    if (version == 0 ||
        crc32_z(0, bytes, length - WORD_BYTES) != get_fixed(bytes + length - WORD_BYTES))
        return RGL_FAIL(error, "the workspace is damaged or cut off: its checksum is wrong");
    return true;
}

bool workspace_open(workspace *opened, const char *path, const rgl_progress *progress,
                    rgl_error *error)
{
    rgl_buffer file = {0};
    if (!rgl_read_bytes(path, is_saved_workspace(path) ? MOST_SAVED_BYTES : RGL_MAX_TEXT_BYTES,
                        &file, error))
        return false;
    const unsigned char *bytes = (const unsigned char *)rgl_buffer_text(&file);
    const bool ok =
        check_envelope(bytes, file.length, error) &&
        workspace_decode(opened, bytes + HEAD_BYTES, file.length - HEAD_BYTES - WORD_BYTES,
                         get_fixed(bytes + MAGIC_BYTES), progress, error);
    if (!ok)
        rgl_error_prefix(error, "%s: ", path);
    rgl_buffer_free(&file);
    return ok;
}

bool is_saved_workspace(const char *path)
{
    char start[MAGIC_BYTES];
    FILE *stream = rgl_is_ordinary_file(path) ? fopen(path, "rb") : NULL;
    const bool saved = stream && fread(start, sizeof start, 1, stream) == 1 &&
                       memcmp(start, magic, sizeof start) == 0;
    if (stream)
        fclose(stream);
    return saved;
}
