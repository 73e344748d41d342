// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/running/narration.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "learn/settings.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/stops.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool quote_action(shell *sh, char *const words[3], rgl_buffer *text)
{
    static const char *const kinds[] = {"regret", "estimate", "current", "average"};
    size_t kind, state, action;
    if (!rgl_match_word(RGL_WORDS(kinds), "number", words[0], &kind, &sh->error) ||
        !parse_state(sh, words[1], &state) || !parse_action(sh, state, words[2], &action))
        return false;
    const rgl_solver *solver = sh->lab.current->solver;
    const rgl_action_view seen = rgl_view_action(solver, state, action);
    const double numbers[] = {seen.regret, seen.estimate, seen.current, seen.average};
    if (kind < 2)
        rgl_buffer_add(text,
                       isnan(numbers[kind]) ? "not available" : rounded(numbers[kind], 4).text);
    else
        rgl_buffer_printf(text, "%.3f", numbers[kind]);
    return true;
}

/* A run's name or number, or a count back from the latest: -1 is the one before it. */
static run *quoted_run(shell *sh, const char *word)
{
    double number;
    if (!word)
        return sh->lab.current;
    if (!rgl_parse_number(word, &number) || fabs(number) > UINT32_MAX)
        return find_run(&sh->lab, word);
    return workspace_find(
        &sh->lab, (size_t)fmax(number < 0 ? (double)sh->lab.last_number + number : number, 0));
}

static bool quote_figure(shell *sh, const char *name, run *one, rgl_buffer *text)
{
    if (!one)
        return FAIL(sh, "{%.60s} names a run that does not exist", name);
    const rgl_game *game = one->loaded->game;
    const char *const counted[] = {"iteration", "states", "histories"};
    const uint64_t counts[] = {run_iteration(one), game->states.count, (uint64_t)game->histories};
    const size_t length = text->length;
    for (size_t i = 0; i < RGL_COUNT(counted); i++)
        rgl_buffer_add(text, strcmp(name, counted[i]) == 0 ? rgl_grouped(counts[i]).text : "");
    for (metric m = 0; m < METRICS; m++)
        rgl_buffer_add(text, strcmp(name, rgl_figures[m]->name) == 0
                                 ? with_unit(game, m, run_now(one)->figure[m]).text
                                 : "");
    for (size_t i = 0; i < RGL_SETTINGS; i++)
        rgl_buffer_add(
            text, strcmp(name, rgl_setting_list[i]->name) == 0
                      ? rgl_setting_text(rgl_setting_list[i], rgl_solver_settings(one->solver)).text
                      : "");
    return text->length > length || FAIL(sh, "unknown number {%.60s}; 'help say' lists them", name);
}

static bool quote_number(shell *sh, char *request, rgl_buffer *text)
{
    char *rest, *words[3] = {strtok_r(request, " ", &rest)};
    words[1] = words[0] ? strtok_r(NULL, " ", &rest) : NULL;
    words[2] = words[1] ? strtok_r(NULL, "", &rest) : NULL;
    if (!sh->lab.current)
        return FAIL(sh, "no game is loaded, so there are no numbers to quote");
    return words[2] ? quote_action(sh, words, text)
                    : quote_figure(sh, words[0] ? words[0] : "", quoted_run(sh, words[1]), text);
}

char *fill_in(shell *sh, const char *words)
{
    char *source = must_copy(words);
    rgl_buffer text = {0};
    bool ok = true;
    for (char *at = source; ok && *at;) {
        char *close = *at == '{' ? strchr(at, '}') : NULL;
        if (close) {
            *close = '\0';
            ok = quote_number(sh, at + 1, &text);
        } else {
            rgl_buffer_append(&text, at, 1);
        }
        at = (close ? close : at) + 1;
    }
    free(source);
    if (ok)
        return take_text(&text);
    rgl_buffer_free(&text);
    return NULL;
}

static bool cmd_say(shell *sh, arguments args)
{
    char *source = join_arguments(args), *text = fill_in(sh, source);
    if (text)
        say(sh, "%s", text);
    const bool ok = text;
    free(text);
    free(source);
    return ok;
}

static bool cmd_pause(shell *sh, arguments args)
{
    (void)args;
    if (!sh->host.interactive)
        remark(sh, "%s", "");
    stop_script(sh, FOR_ENTER);
    return true;
}

static bool cmd_source(shell *sh, arguments args)
{
    char *path = input_path(sh, args);
    const bool ok = shell_push_file(sh, path, false);
    free(path);
    return ok;
}

const command narration_commands[] = {
    {"say", "TEXT", "narrate, in a script", cmd_say, 0, ANY_NUMBER,
     .details = "Braces quote live numbers: {exploitability} or any figure or setting, "
                "{exploitability 2} of run 2, {iteration}, {states}, and {regret STATE ACTION}, "
                "with estimate, current or average in place of regret.",
     .example = "load kuhn; step 100; say The value is {value}."},
    {"pause", "", "wait for Enter, in a script", cmd_pause, 0, 0,
     .details = "Commands work meanwhile. Without a prompt it does not wait.",
     .example = "say Look at the chart.; pause"},
    {"source", "FILE", "run a script", cmd_source, 1, ANY_NUMBER,
     "It stops at its first error. ';' separates commands, and '#' starts a comment.",
     .complete = complete_file, .example = "source lessons/1-regret.rgl"},
    {0}};
