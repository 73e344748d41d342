// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/interpreter.h"

#include "lab/clock.h"
#include "shell/command.h"
#include "shell/job.h"
#include "shell/output.h"
#include "shell/own_choices.h"
#include "shell/shell.h"
#include "shell/signals.h"
#include "shell/stops.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A line that could be a guess is taken for one. Where any guess will do, that leaves only a few
 * commands, spelled out, and q. */
static bool is_command_at_question(const shell *sh, const char *line)
{
    const question *asked = &top_frame(sh)->asked;
    const rgl_phrase first = rgl_phrase_of("%.*s", (int)strcspn(line, " ;"), line);
    const command *named = *line ? find_command(sh, first.text, NULL) : NULL;
    if (!named)
        return false;
    const bool is_spelled_out = strcasecmp(named->name, first.text) == 0 ||
                                (named->alias && strcmp(named->alias, first.text) == 0);
    const char *rest = line + strlen(first.text);
    /* "play it safe" is a guess, and "play 2" is not. */
    const bool is_sentence =
        named->needs_game && isalpha((unsigned char)rest[strspn(rest, " ")]) && !strchr(rest, '=');
    if (!asked->answer)
        return named->always_heard && !is_sentence && (is_spelled_out || strcmp(line, "q") == 0);
    const bool is_choice =
        asked->choices.count &&
        rgl_match_word(string_list_words(&asked->choices), "choice", line, &(size_t){0}, NULL);
    return !is_choice && (is_spelled_out || !is_guess(asked, line));
}

void shell_type(shell *sh, const char *line)
{
    char *text = must_copy(line);
    const char *trimmed = rgl_trim(text);
    if (shell_waiting(sh) == FOR_ANSWER && !sh->dialogue && !is_command_at_question(sh, trimmed))
        take_guess(sh, trimmed);
    else if (*trimmed)
        shell_push_text(sh, NULL, must_copy(line), 1, true);
    else if (shell_waiting(sh) == FOR_ENTER)
        top_frame(sh)->wait = NOT_WAITING;
    free(text);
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
    if (ok && words.count) {
        keep_own_choices(sh);
        ok = dispatch_beside_job(sh, &words);
    } else if (ok) {
        report_score(sh);
        pop_frame(sh);
    }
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
            sh->progress.report(sh, "running",
                                sh->job.target == UINT64_MAX
                                    ? 0
                                    : (double)(run_iteration(sh->job.running) - sh->job.first) /
                                          length);
        }
    }
    return ok;
}
