// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "store/saved.h"

#include "base/file_read.h"
#include "base/file_write.h"
#include "lab/cores.h"
#include "lab/must.h"
#include "lab/plots.h"
#include "measure/equilibrium.h"
#include "store/saved_game.h"
#include "store/saved_run.h"
#include "store/wire.h"

#include <string.h>
#include <zlib.h>

static const char magic[] = "\x89regretlab\r\n";
enum {
    FORMAT_VERSION = 3,
    MAGIC_BYTES = sizeof magic - 1,
    WORD_BYTES = 4,
    HEAD_BYTES = MAGIC_BYTES + WORD_BYTES
};
#define MOST_SAVED_BYTES ((size_t)4095 * RGL_MEGABYTE)

static void put_policy(rgl_buffer *out, const rgl_game *game, const double *policy)
{
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        for (size_t a = 0; a < state->width; a++)
            put_real(out, policy[rgl_sequence(state, a)]);
    }
}

static double *get_policy(wire *in, const rgl_game *game)
{
    if (!get_list(in, game))
        return NULL;
    double *policy = must_allocate_sequences(game);
    for (size_t i = 0; i < game->states.count; i++) {
        const rgl_state *state = &game->states.items[i];
        double total = 0;
        for (size_t a = 0; a < state->width; a++)
            total += policy[rgl_sequence(state, a)] = get_within(in, 0, 1 + 1e-9);
        in->damaged |= fabs(total - 1) > 1e-9;
    }
    return policy;
}

/* The exact one, and those that runs start from. */
static void put_policies(rgl_buffer *out, const loaded_game *shared)
{
    const rgl_game *game = shared->game;
    put_count(out, shared->exact != NULL);
    if (shared->exact)
        put_policy(out, game, shared->exact);
    put_count(out, game->starts.count);
    for (size_t i = 0; i < game->starts.count; i++) {
        put_text(out, game->starts.items[i].name);
        put_policy(out, game, game->starts.items[i].policy);
    }
}

static void get_policies(wire *in, loaded_game *shared)
{
    if (get_count(in, 1)) {
        shared->exact = get_policy(in, shared->game);
        in->damaged |= !rgl_can_solve(shared->game, NULL);
    }
    for (size_t left = get_length(in, SIZE_MAX); left && !in->damaged; left--) {
        char *name = must_copy(get_text(in));
        MUST_PUSH(shared->game->starts, ((rgl_start){name, get_policy(in, shared->game)}));
    }
}

static void put_loaded_game(rgl_buffer *out, const loaded_game *shared)
{
    put_game(out, shared->game);
    put_added_attributes(out, shared->game);
    put_count(out, shared->followed.count);
    for (size_t i = 0; i < shared->followed.count; i++)
        put_count(out, shared->followed.states[i]);
    put_count(out, shared->watch_count);
    for (size_t i = 0; i < shared->watch_count; i++)
        put_count(out, shared->watches[i]);
    put_policies(out, shared);
}

static loaded_game *get_loaded_game(wire *in, const rgl_progress *progress, rgl_error *error)
{
    rgl_game *game = get_game(in, progress, error);
    if (!game)
        return NULL;
    if (in->version > 1)
        get_added_attributes(in, game);
    loaded_game *shared = loaded_game_new(game);
    /* Version 1 has one state plus 1, or 0 for none. */
    const size_t followed = get_count(in, in->version > 1 ? MOST_FOLLOWED : game->states.count);
    shared->followed.count = in->version > 1 ? followed : followed > 0;
    for (size_t i = 0; i < shared->followed.count; i++)
        shared->followed.states[i] = in->version > 1 ? get_state_number(in, game) : followed - 1;
    shared->watch_count = get_length(in, MOST_WATCHES);
    for (size_t i = 0; i < shared->watch_count; i++)
        shared->watches[i] = get_state_number(in, game);
    if (in->version > 2)
        get_policies(in, shared);
    return shared;
}

/* A loaded game is stored with the first run on it. Later runs give that run's position. */
static bool add_run(wire *in, workspace *lab, const rgl_progress *progress, rgl_error *error)
{
    const size_t first_on_game = get_count(in, lab->runs.count);
    const bool own_game = first_on_game == lab->runs.count;
    loaded_game *shared =
        own_game ? get_loaded_game(in, progress, error) : lab->runs.items[first_on_game]->loaded;
    if (!shared)
        return false;
    run *one = get_run(in, lab, shared, error);
    if (own_game)
        loaded_game_release(shared);
    if (!one)
        return false;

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
    put_text(out, lab->strategy.text);
    put_text(out, lab->axes.x == METRICS ? "" : plot_name(lab->axes.x));
    for (size_t axis = 0; axis < 2; axis++) {
        put_count(out, lab->axes.scale[axis]);
        put_real(out, lab->axes.from[axis]);
        put_real(out, lab->axes.to[axis]);
    }
    put_count(out, lab->last_number);
    put_count(out, lab->current ? lab->current->number : 0);
    put_count(out, lab->runs.count);
    for (size_t i = 0; i < lab->runs.count; i++) {
        size_t first = 0;
        while (lab->runs.items[first]->loaded != lab->runs.items[i]->loaded)
            first++;
        put_count(out, first);
        if (first == i)
            put_loaded_game(out, lab->runs.items[i]->loaded);
        put_run(out, lab->runs.items[i]);
    }
    put_count(out, lab->sweeps.count);
    for (size_t i = 0; i < lab->sweeps.count; i++)
        put_text(out, lab->sweeps.items[i]);
    put_count(out, lab->last_sweep_has_file);
}

static size_t find_plot(wire *in, const char *name, size_t end)
{
    for (size_t plot = 0; plot < end; plot++) {
        if (strcmp(plot_name(plot), name) == 0)
            return plot;
    }
    in->damaged = true;
    return 0;
}

static void get_chart_options(wire *in, workspace *lab)
{
    lab->strategy = rgl_phrase_of("%s", get_text(in));
    const char *x = get_text(in);
    lab->axes.x = *x ? find_plot(in, x, METRICS) : METRICS;
    for (size_t axis = 0; axis < 2; axis++) {
        lab->axes.scale[axis] = (scale_choice)get_count(in, LOG_SCALE);
        lab->axes.from[axis] = get_within(in, -1e15, 1e15);
        lab->axes.to[axis] = get_within(in, lab->axes.from[axis], 1e15);
    }
}

static void get_sweeps(wire *in, workspace *lab)
{
    for (size_t left = get_length(in, MOST_SWEEPS); left; left--)
        string_list_add(&lab->sweeps, get_text(in));
    lab->last_sweep_has_file = get_count(in, lab->sweeps.count > 0);
}

bool workspace_decode(workspace *opened, const unsigned char *body, size_t length,
                      unsigned long version, const rgl_progress *progress, rgl_error *error)
{
    rgl_error why = {""};
    wire in = {body, body + length, version, false, &why};
    opened->settings = get_saved_settings(&in);
    opened->pace = get_within(&in, 0, 1e9);
    opened->threads = version > 1 ? get_count(&in, MOST_THREADS) : 0;
    opened->plot_count = get_length(&in, MOST_PLOTS);
    for (size_t i = 0; i < opened->plot_count; i++)
        opened->plots[i] = find_plot(&in, get_text(&in), PLOTS);
    if (version > 1)
        get_chart_options(&in, opened);
    opened->last_number = get_count(&in, UINT32_MAX);
    const size_t current = get_count(&in, opened->last_number);
    bool ok = true;
    for (size_t left = get_length(&in, MOST_RUNS); ok && left; left--)
        ok = add_run(&in, opened, progress, error);
    if (ok && version > 2)
        get_sweeps(&in, opened);
    run *chosen = workspace_find(opened, current);
    if (chosen)
        workspace_use(opened, chosen);
    if (in.damaged ||
        (ok && (in.at != in.end || !opened->plot_count || (opened->runs.count && !chosen))))
        return RGL_FAIL(error, "%s", *why.message ? why.message : "the workspace is damaged");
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
