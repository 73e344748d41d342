// SPDX-License-Identifier: GPL-3.0-or-later
// runs, use, name and drop.
#include "config.h"

#include "base/number.h"
#include "commands/choosing/game_spec.h"
#include "commands/choosing/games.h"
#include "commands/choosing/start.h"
#include "commands/commands.h"
#include "commands/running/plot.h"
#include "game/identity.h"
#include "lab/replay.h"
#include "lab/run_label.h"
#include "shell/completion.h"
#include "shell/job.h"
#include "shell/output.h"
#include "shell/own_choices.h"
#include "shell/position.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static bool cmd_runs(shell *sh, arguments args)
{
    (void)args;
    table rows = new_table(sh, "run");
    bool blinds = false;
    for (size_t i = 0; i < sh->lab.runs.count; i++)
        blinds |= sh->lab.runs.items[i]->loaded->game->big_blind > 1;
    for (size_t i = 0; i < sh->lab.runs.count; i++) {
        run *one = sh->lab.runs.items[i];
        const sample *now = sh->host.interactive ? run_glance(one) : run_now(one);
        put_word(&rows, NULL, "", one == sh->lab.current ? ">" : "");
        put_whole(&rows, "run", "run", one->number);
        put_whole(&rows, "current", NULL, one == sh->lab.current);
        put_word(&rows, "game", NULL, one->loaded->game->name);
        put_word(&rows, NULL, "game", rgl_base_name(one->loaded->game->name));
        put_whole(&rows, "iteration", "iteration", run_iteration(one));
        put_milli(&rows, "exploitability", blinds ? "mbb or ×1000" : "exploit.×1000",
                  one->loaded->game->big_blind, now ? now->figure[EXPLOITABILITY] : (double)NAN);
        put_word(&rows, "label", "settings", unique_label(&sh->lab, one).text);
        put_settings(&rows, &one->settings, true);
        put_word(&rows, "name", NULL, one->name);
        end_row(&rows);
    }
    print_table(sh, &rows);
    if (!sh->lab.runs.count)
        say(sh, "There are no runs yet; 'load kuhn' starts one.");
    return true;
}

static run *parse_run(shell *sh, const char *text)
{
    run *found = find_run(&sh->lab, text);
    if (!found)
        rgl_error_set(&sh->error, "there is no run '%.60s'; 'runs' lists them", text);
    return found;
}

static bool is_on_ranked_game(const run *one, const ranked_run *wanted)
{
    return wanted->identity ? one->loaded->identity == wanted->identity
                            : strcmp(one->loaded->game->name, wanted->game) == 0;
}

/* NULL if the game has to be loaded. A file may be gone or changed, so a copy here comes first. */
static run *run_on_ranked_game(const workspace *lab, const ranked_run *wanted)
{
    if (lab->current && is_on_ranked_game(lab->current, wanted))
        return lab->current;
    for (size_t i = lab->runs.count; wanted->identity && i-- > 0;) {
        if (!lab->runs.items[i]->loaded->game->builtin &&
            is_on_ranked_game(lab->runs.items[i], wanted))
            return lab->runs.items[i];
    }
    return NULL;
}

static bool start_beside(shell *sh, run *neighbour, rgl_settings *settings)
{
    if (!take_start(sh, neighbour->loaded->game, (policy_options){0}, settings))
        return false;
    workspace *lab = &sh->lab;
    run *before = lab->current;
    const size_t number = neighbour->number;
    workspace_use(lab, neighbour);
    if (!workspace_change(lab, settings, &(rgl_locks){0}, &sh->error) ||
        (lab->current->number == number && run_iteration(lab->current) &&
         !workspace_repeat(lab, &sh->error))) {
        workspace_use(lab, before);
        return false;
    }
    if (neighbour != before)
        shell_end_dialogue(sh);
    return true;
}

static bool load_ranked_game(shell *sh, const ranked_run *wanted, rgl_settings *settings)
{
    rgl_game *game = open_game(sh, wanted->game);
    if (!game)
        return false;
    if (wanted->identity && rgl_game_identity(game) != wanted->identity)
        rgl_error_set(&sh->error,
                      "%.200s has changed since it was swept, so the ranking is of another game; "
                      "sweep it again",
                      wanted->game);
    else if (take_start(sh, game, (policy_options){0}, settings))
        return start_game(sh, game, settings);
    rgl_game_free(game);
    return false;
}

/* A sweep keeps only curves, so the run is made again, which gives the same bits. */
static bool reopen(shell *sh, const ranked_run *wanted)
{
    rgl_settings settings = wanted->settings;
    settings.bounds = sh->lab.settings.bounds;
    run *neighbour = run_on_ranked_game(&sh->lab, wanted);
    if (!(neighbour ? start_beside(sh, neighbour, &settings)
                    : load_ranked_game(sh, wanted, &settings)))
        return false;
    free_charts(&sh->report);
    follow_plotted_state(sh);
    sh->lab.unsaved = true;
    adopt_settings(sh, ALL_SETTINGS, false);
    end_borrowing(sh);
    return run_go_to(sh->lab.current, wanted->iterations, &sh->progress, &sh->error);
}

/* For whatever the results could not tell beforehand. A spreadsheet may have rounded them. */
static void remark_on_mismatch(shell *sh, const ranked_run *wanted)
{
    const double now = run_now(sh->lab.current)->figure[EXPLOITABILITY];
    const double big_blind = current_game(sh)->big_blind;
    if (fabs(now - wanted->exploitability) > 1e-6 * fabs(now) + 1e-12)
        say(sh,
            "This is not the run that was ranked, which had %.4g %s. The game or its attributes "
            "have changed, or that run was locked, forked or made by another release.",
            wanted->exploitability * milli_scale(big_blind), milli_unit(big_blind > 0));
}

/* Where several games were swept, the current one's ranking counts, or else the first's. */
static bool use_ranked(shell *sh, arguments args)
{
    const char *place = args.count > 1 ? args.words[1] : option_value(args.words[0], "rank");
    if (strncasecmp(args.words[0], "rank", 4) != 0 && strcasecmp(args.words[0], "best") != 0)
        return FAIL(sh, "too many arguments; usage: use RUN | best | rank N");
    if (!sh->ranking.count)
        return FAIL(sh, "there is no ranking yet; 'sweep' or 'report' makes one");
    const ranked_run *first = sh->ranking.items, *end = first + sh->ranking.count;
    for (const ranked_run *one = end; sh->lab.current && one-- > sh->ranking.items;)
        first = strcmp(one->game, current_game(sh)->name) == 0 ? one : first;
    uint64_t rank = 1, count = 0;
    while (first + count < end && strcmp(first[count].game, first->game) == 0)
        count++;
    if ((place && !parse_count(sh, "the rank", place, 1, count, &rank)) ||
        !reopen(sh, &first[rank - 1]))
        return false;
    say(sh, "rank %" PRIu64 " in %s is %s", rank, first->game, describe_run(sh->lab.current).text);
    report_position(sh, "is at");
    remark_on_mismatch(sh, &first[rank - 1]);
    return true;
}

static bool cmd_name(shell *sh, arguments args)
{
    run *named = args.count > 1 ? parse_run(sh, args.words[0]) : sh->lab.current;
    const char *name = args.words[args.count - 1];
    if (!named)
        return false;
    if (!*name || strlen(name) > LONGEST_RUN_NAME || strchr("0123456789-+.", *name) ||
        strpbrk(name, " {}=/") || !rgl_utf8_valid(name) ||
        strcasestr(" best rank others ", rgl_phrase_of(" %s ", name).text))
        return FAIL(sh,
                    "a name is one word of up to %d bytes that does not start like a number, and "
                    "is not best, rank or others",
                    LONGEST_RUN_NAME);
    run *holder = find_run(&sh->lab, name);
    /* A lesson may be taken twice. */
    if (holder && borrowing_frame(sh))
        *holder->name = '\0';
    else if (holder && holder != named)
        return FAIL(sh, "run %zu has that name already", holder->number);
    snprintf(named->name, sizeof named->name, "%s", name);
    say(sh, "run %zu is called %s", named->number, name);
    return true;
}

static bool cmd_use(shell *sh, arguments args)
{
    if (args.count > 1 || strcasecmp(args.words[0], "best") == 0 ||
        option_value(args.words[0], "rank"))
        return use_ranked(sh, args);
    run *chosen = parse_run(sh, args.words[0]);
    if (!chosen)
        return false;
    if (chosen->loaded != sh->lab.current->loaded)
        shell_end_dialogue(sh);
    workspace_use(&sh->lab, chosen);
    free_charts(&sh->report);
    follow_plotted_state(sh);
    report_position(sh, "is at");
    return true;
}

static bool cmd_drop(shell *sh, arguments args)
{
    workspace *lab = &sh->lab;
    const bool others = args.count == 1 && strcasecmp(args.words[0], "others") == 0;
    bool dropped[MOST_RUNS + 1] = {0};
    for (size_t i = 0; i < lab->runs.count; i++)
        dropped[i] = others && lab->runs.items[i] != lab->current;
    for (size_t k = 0; !others && k < args.count; k++) {
        const run *named = parse_run(sh, args.words[k]);
        if (!named)
            return false;
        for (size_t i = 0; i < lab->runs.count; i++)
            dropped[i] |= lab->runs.items[i] == named;
    }
    for (size_t i = lab->runs.count; i-- > 0;) {
        if (dropped[i] && lab->runs.items[i] == lab->current) {
            job_stop(sh);
            shell_end_dialogue(sh);
        }
        if (dropped[i] && !workspace_drop(lab, lab->runs.items[i], &sh->error))
            return false;
    }
    follow_plotted_state(sh);
    say(sh, "%zu run%s left; run %zu is current, at iteration %s", lab->runs.count,
        lab->runs.count == 1 ? " is" : "s are", lab->current->number,
        rgl_grouped(run_iteration(lab->current)).text);
    return true;
}

const command runs_commands[] = {

    {"runs", "", "list the runs", cmd_runs, 0, 0,
     .details = "The charts show the latest eight since the game was loaded.",
     .example = "load kuhn; step; set p 3; runs"},
    {"use", "RUN | best | rank N", "switch to a run, or to a sweep's best", cmd_use, 1, 2,
     "Its game and settings become the current ones. 'best' and 'rank N' run that line of the last "
     "ranking again, with its best seed. They refuse if the game's file has changed since.",
     .keywords = "best rank", .complete = complete_run,
     .example = "load kuhn; step; set p 3; use 1"},
    {"name", "[RUN] NAME", "name a run", cmd_name, 1, 2,
     "The name then works wherever the run's number does, and labels it on the charts.",
     .routine = true, .complete = complete_run, .needs_game = true,
     .example = "load kuhn; name plain"},
    {"drop", "N... | others", "remove runs", cmd_drop, 1, ANY_NUMBER,
     "'drop others' keeps only the current run.", .keywords = "others", .complete = complete_run,
     .needs_game = true, .example = "load kuhn; step; set p 3; drop others"},
    {0}};
