// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "base/file_read.h"
#include "chart/glyphs.h"
#include "lab/clock.h"
#include "shell/command.h"
#include "shell/shell.h"
#include "shell/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FRAMES = 32, MOST_SCRIPT_BYTES = 16 * RGL_MEGABYTE };

static bool report_progress(void *context, const char *task, double fraction)
{
    shell *sh = context;
    activity *doing = &sh->activity;
    const double now = seconds_now();
    if (strncmp(doing->task, task, 5) != 0) {
        snprintf(doing->task, sizeof doing->task, "%s", task);
        doing->started = doing->pulsed = now;
    }
    if (now - doing->pulsed >= 0.015) {
        const double elapsed = now - doing->started;
        const bool predictable = elapsed > 1 && fraction > 0;
        snprintf(doing->text, sizeof doing->text, "%.40s, %.0f%%%s%.24s%s", task, 100 * fraction,
                 predictable ? ", " : "",
                 predictable ? duration(elapsed * (1 - fraction) / fraction).text : "",
                 predictable ? " left" : "");
        sh->host.pulse(sh->host.context);
        doing->pulsed = seconds_now();
    }
    return !interrupt_requested && !exit_signal;
}

void shell_announce(shell *sh, const char *task)
{
    sh->activity = (activity){.started = seconds_now()};
    snprintf(sh->activity.text, sizeof sh->activity.text, "%s", task);
    sh->host.pulse(sh->host.context);
}

void shell_open(shell *sh, host front, output_format format)
{
    *sh = (shell){
        .lab = workspace_new(), .host = front, .format = format, .progress = {report_progress, sh}};
}

static frame *top_frame(const shell *sh)
{
    return sh->frames.count ? &sh->frames.items[sh->frames.count - 1] : NULL;
}

static void pop_frame(shell *sh)
{
    frame *top = &sh->frames.items[--sh->frames.count];
    free(top->name);
    free(top->text);
}

void shell_close(shell *sh)
{
    while (sh->frames.count)
        pop_frame(sh);
    free(sh->frames.items);
    leave_play(sh);
    workspace_free(&sh->lab);
    free_charts(&sh->report);
    rgl_buffer_free(&sh->last_sweep);
    rgl_buffer_free(&sh->csv_header);
}

bool shell_push_text(shell *sh, const char *name, char *text, size_t first_line, bool root)
{
    if (!root && sh->frames.count >= MOST_FRAMES) {
        free(text);
        return FAIL(sh, "scripts are nested more than %d deep; does one source itself?",
                    MOST_FRAMES);
    }
    const frame added = {.name = name ? must_copy(name) : NULL,
                         .text = text,
                         .in = {text, first_line, first_line},
                         .root = root};
    MUST_PUSH(sh->frames, added);
    return true;
}

bool shell_push_file(shell *sh, const char *path, bool root)
{
    rgl_buffer text = {0};
    return rgl_read_text(path, MOST_SCRIPT_BYTES, &text, &sh->error) &&
           shell_push_text(sh, path, take_text(&text), 1, root);
}

waiting shell_waiting(const shell *sh)
{
    return sh->frames.count ? top_frame(sh)->wait : NOT_WAITING;
}

const char *shell_prompt(const shell *sh)
{
    static const char *const prompts[] = {
        [FOR_ENTER] = "Enter goes on> ", [FOR_ANSWER] = "your guess> "};
    if (shell_waiting(sh) != NOT_WAITING)
        return prompts[shell_waiting(sh)];
    return sh->play ? "your move> " : "regretlab> ";
}

void shell_type(shell *sh, const char *line)
{
    char *text = must_copy(line);
    const char *trimmed = rgl_trim(text);
    const bool leaves = strcmp(trimmed, "stop") == 0 || strcmp(trimmed, "quit") == 0;
    if (*trimmed && (shell_waiting(sh) != FOR_ANSWER || leaves))
        shell_push_text(sh, NULL, must_copy(line), 1, true);
    else if (sh->frames.count)
        top_frame(sh)->wait = NOT_WAITING;
    free(text);
}

static void finish_frame(frame *script)
{
    script->in.at += strlen(script->in.at);
    script->wait = NOT_WAITING;
}

void shell_abandon(shell *sh, size_t depth)
{
    for (; depth > 0 && sh->frames.items[depth - 1].wait == NOT_WAITING; depth--) {
        frame *script = &sh->frames.items[depth - 1];
        if (script->lesson && sh->host.interactive && *script->in.at) {
            script->wait = FOR_ENTER;
            return;
        }
        finish_frame(script);
    }
}

bool shell_leave_lessons(shell *sh)
{
    bool left = false;
    for (size_t i = sh->frames.count; i-- > 0;) {
        left |= sh->frames.items[i].wait != NOT_WAITING;
        if (left)
            finish_frame(&sh->frames.items[i]);
    }
    return left;
}

void shell_interrupt(shell *sh)
{
    interrupt_requested = 0;
    job_stop(sh);
    shell_abandon(sh, sh->frames.count);
}

bool shell_command_ready(const shell *sh)
{
    const size_t blocked = sh->job.running ? sh->job.depth : 0;
    return sh->frames.count > blocked && top_frame(sh)->wait == NOT_WAITING;
}

bool shell_busy(const shell *sh)
{
    return !sh->quitting && (sh->job.running || shell_command_ready(sh));
}

/* The frame at `depth` has the command that failed. */
static void fail_frames(shell *sh, size_t depth)
{
    const frame *failed = &sh->frames.items[depth - 1];
    if (failed->name)
        rgl_error_prefix(&sh->error, "%s:%zu: ", failed->name, failed->in.command_line);
    say_error(sh, sh->error.message);
    while (depth > 1 && !sh->frames.items[depth - 1].root)
        finish_frame(&sh->frames.items[--depth]);
    finish_frame(&sh->frames.items[depth - 1]);
}

/* A command that changes or moves the running run takes over from the job. */
static bool dispatch_beside_job(shell *sh, const string_list *words)
{
    const job before = sh->job;
    const uint64_t iteration = before.running ? run_iteration(before.running) : 0;
    const size_t number = before.running ? before.running->number : 0;
    const bool ok = dispatch(sh, words);
    const bool replaced = sh->job.depth != before.depth;
    if (!before.running || !sh->job.running)
        return ok;
    if (replaced || sh->lab.current != before.running ||
        run_iteration(before.running) != iteration) {
        if (!replaced) {
            sh->job.running = NULL;
            say(sh, "run %zu stopped", number);
        }
        shell_abandon(sh, before.depth);
    }
    return ok;
}

static bool run_next_command(shell *sh)
{
    string_list words = {0};
    const size_t depth = sh->frames.count;
    bool ok = next_command(&top_frame(sh)->in, &words, &sh->error);
    if (ok && words.count)
        ok = dispatch_beside_job(sh, &words);
    else if (ok)
        pop_frame(sh);
    if (!ok)
        fail_frames(sh, depth);
    string_list_free(&words);
    return ok;
}

bool shell_work(shell *sh)
{
    bool ok = true;
    if (shell_command_ready(sh)) {
        ok = run_next_command(sh);
    } else if (sh->job.running && !job_advance(sh)) {
        fail_frames(sh, sh->job.depth);
        ok = false;
    }
    if (!sh->job.running)
        sh->activity = (activity){0};
    return ok;
}

bool shell_drain(shell *sh)
{
    bool ok = true;
    while (shell_busy(sh)) {
        ok &= shell_work(sh);
        if (interrupt_requested || exit_signal) {
            shell_interrupt(sh);
            ok = false;
        } else if (sh->job.running && !shell_command_ready(sh)) {
            sleep_seconds(job_delay(sh));
            const double length = (double)(sh->job.target - sh->job.first);
            report_progress(sh, "running",
                            sh->job.target == UINT64_MAX
                                ? 0
                                : (double)(run_iteration(sh->job.running) - sh->job.first) /
                                      length);
        }
    }
    return ok;
}
