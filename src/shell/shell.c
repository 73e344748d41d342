// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/shell.h"

#include "base/file_read.h"
#include "chart/glyphs.h"
#include "lab/clock.h"
#include "shell/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FRAMES = 32, MOST_SCRIPT_BYTES = 16 * RGL_MEGABYTE };

static bool report_progress(void *context, const char *task, double fraction)
{
    shell *sh = context;
    if (!task)
        return !interrupt_requested && !exit_signal;
    activity *doing = &sh->activity;
    const double now = seconds_now();
    if (strncmp(doing->task, task, 5) != 0) {
        snprintf(doing->task, sizeof doing->task, "%s", task);
        doing->started = doing->pulsed = now;
    }
    if (now - doing->pulsed >= 0.015) {
        const double elapsed = now - doing->started;
        const bool predictable = elapsed > 1 && fraction > 0;
        snprintf(doing->text, sizeof doing->text, "%.40s%.8s%s%.24s%s", task,
                 fraction > 0 ? rgl_phrase_of(", %.0f%%", 100 * fraction).text : "",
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
    *sh = (shell){.lab = workspace_new(),
                  .host = front,
                  .format = format,
                  .newer_commands = "",
                  .progress = {report_progress, sh}};
}

frame *top_frame(const shell *sh)
{
    return sh->frames.count ? &sh->frames.items[sh->frames.count - 1] : NULL;
}

void pop_frame(shell *sh)
{
    frame *top = &sh->frames.items[--sh->frames.count];
    free(top->name);
    free(top->text);
    rgl_buffer_free(&top->marks);
    forget_question(&top->asked);
}

frame *borrowing_frame(const shell *sh)
{
    for (size_t i = sh->frames.count; i-- > 0;) {
        frame *script = &sh->frames.items[i];
        if (script->borrows || script->root)
            return script->borrows ? script : NULL;
    }
    return NULL;
}

bool shell_replaying(const shell *sh)
{
    const frame *script = borrowing_frame(sh);
    return script && script->stops < script->replayed;
}

void forget_question(question *asked)
{
    free(asked->answer);
    free(asked->why);
    free(asked->source);
    free(asked->text);
    free(asked->hint);
    string_list_free(&asked->choices);
    *asked = (question){0};
}

void shell_forget_ranking(shell *sh)
{
    while (sh->ranking.count)
        free(sh->ranking.items[--sh->ranking.count].game);
}

void shell_close(shell *sh)
{
    while (sh->frames.count)
        pop_frame(sh);
    free(sh->frames.items);
    free(sh->commands.items);

    shell_end_dialogue(sh);
    workspace_free(&sh->lab);
    free_charts(&sh->report);
    shell_forget_ranking(sh);
    free(sh->ranking.items);
    string_list_free(&sh->inputs);
    rgl_buffer_free(&sh->csv_header);
}

bool shell_push_text(shell *sh, const char *name, char *text, size_t first_line, bool root)
{
    size_t nested = 0;
    while (nested < sh->frames.count && !sh->frames.items[sh->frames.count - 1 - nested].root)
        nested++;
    if (!root && nested >= MOST_FRAMES) {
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
    if (shell_waiting(sh) != NOT_WAITING && !sh->dialogue)
        return prompts[shell_waiting(sh)];
    return sh->dialogue ? sh->dialogue->prompt : "regretlab> ";
}

void finish_frame(frame *script)
{
    script->in.at += strlen(script->in.at);
    script->wait = NOT_WAITING;
    script->stops = script->replayed = 0; /* so that it gets no score */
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

bool shell_end_dialogue(shell *sh)
{
    const dialogue *ended = sh->dialogue;
    if (ended)
        ended->end(sh->dialogue_state);
    sh->dialogue = NULL;
    return ended != NULL;
}
