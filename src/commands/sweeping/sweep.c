// SPDX-License-Identifier: GPL-3.0-or-later
// sweep.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/choosing/game_spec.h"
#include "commands/choosing/settings.h"
#include "commands/choosing/start.h"
#include "commands/commands.h"
#include "commands/sweeping/left_out.h"
#include "commands/sweeping/report.h"
#include "lab/clock.h"
#include "lab/cores.h"
#include "lab/suiting.h"
#include "shell/completion.h"
#include "shell/output.h"
#include "shell/overwrite.h"
#include "shell/own_choices.h"
#include "shell/paths.h"
#include "sweep/sweep.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct request {
    grid plan;
    uint64_t threads, shard, shards;
    char *out;
    RGL_ARRAY(rgl_game *) games;
    bool timed;
    bool borrows_game; /* the workspace's */
} request;

static bool parse_shard(shell *sh, const char *text, request *asked)
{
    const char *slash = strchr(text, '/');
    const bool ok =
        slash &&
        rgl_parse_count(rgl_phrase_of("%.*s", (int)(slash - text), text).text, &asked->shard) &&
        rgl_parse_count(slash + 1, &asked->shards) && asked->shard >= 1 &&
        asked->shard <= asked->shards && asked->shards <= MOST_SWEEP_RUNS;
    return ok || FAIL(sh, "shard must be I/N with I from 1 to N, such as 2/8, not '%.60s'", text);
}

static bool parse_word(shell *sh, const char *word, request *asked)
{
    const char *equals = strchr(word, '=');
    if (!equals)
        return FAIL(sh, "'%.60s' is not KEY=VALUES; write a list without spaces, as in p=1.5,2",
                    word);
    if (option_value(word, "threads"))
        return parse_count(sh, "threads", equals + 1, 1, MOST_THREADS, &asked->threads);
    if (option_value(word, "timed")) {
        asked->timed = strcasecmp(equals + 1, "on") == 0;
        return asked->timed || strcasecmp(equals + 1, "off") == 0 ||
               FAIL(sh, "timed must be on or off");
    }
    if (option_value(word, "shard"))
        return parse_shard(sh, equals + 1, asked);
    if (option_value(word, "out")) {
        free(asked->out);
        asked->out = expand_home(equals + 1);
        return equals[1] ? keeps_promise(sh, asked->out, ".csv")
                         : FAIL(sh, "out= needs a file's name");
    }
    const rgl_phrase key = rgl_phrase_of("%.*s", (int)(equals - word), word);
    if (grid_add_axis(&asked->plan, key.text, equals + 1, &sh->error))
        return true;
    if (strchr(word, '(') && !strchr(strrchr(word, '('), ')'))
        return FAIL(
            sh, "'%.60s' has a bracket that is never closed; a formula with spaces needs quotes",
            word);
    return false;
}

static bool open_games(shell *sh, request *asked)
{
    string_list *names = &asked->plan.games;
    if (!names->count) {
        if (!sh->lab.current)
            return FAIL(sh, "no game is loaded; load one, or add game=NAME");
        if (sh->lab.current->locks.states.count)
            return FAIL(sh, "a sweep cannot have locked policies; 'unlock' first");
        asked->borrows_game = true;
        MUST_PUSH(asked->games, sh->lab.current->loaded->game);
        string_list_add(names, current_game(sh)->name);
    }
    for (size_t i = asked->games.count; i < names->count; i++) {
        rgl_game *game = open_game(sh, names->items[i]);
        if (!game)
            return false;
        MUST_PUSH(asked->games, game);
        free(names->items[i]);
        names->items[i] = must_copy(game->name);
        for (size_t k = 0; k < i; k++) {
            if (strcmp(names->items[k], game->name) == 0)
                return FAIL(sh, "game %s is listed twice", game->name);
        }
    }
    return true;
}

static const rgl_game *const *games_of(const request *asked)
{
    return (const rgl_game *const *)asked->games.items;
}

/* As `set partitions` does, if any run has some. */
static void suit_partitions_axis(const grid *plan, rgl_settings *base, string_list *notes)
{
    const rgl_settings defaults = rgl_default_settings();
    const rgl_setting *partitions = rgl_find_setting("partitions", NULL);
    const string_list *values = &plan->values[rgl_setting_index(partitions)];
    copy_settings(base, &defaults, plan->named); /* their axes replace them anyway */
    for (size_t i = 0; i < values->count && !base->partitions; i++)
        rgl_setting_parse(partitions, values->items[i], base, NULL);
    suit_partitions(base, plan->named, notes);
}

/* As `load` does, if the game would have no run at all. True if the base has changed. */
static bool suit_swept_game(const request *asked, size_t game, rgl_settings *base,
                            string_list *notes)
{
    const grid_run *const first = asked->plan.runs.items, *const end =
                                                              first + asked->plan.runs.count;
    for (const grid_run *planned = first; planned < end; planned++) {
        if (planned->game == game && !planned->obstacle)
            return false;
    }
    setting_mask aside = 0;
    for (const grid_run *planned = first; !aside && planned < end; planned++) {
        rgl_settings suited = planned->settings;
        if (planned->game == game)
            aside = suit_game(asked->games.items[game], &suited, asked->plan.named, notes);
        copy_settings(base, &suited, aside);
    }
    return aside != 0;
}

/* Gives it to each game that it suits. The runs of the others are left out later. */
static bool take_swept_start(shell *sh, const request *asked, rgl_settings *settings)
{
    bool suits_any = false;
    for (size_t game = 0; game < asked->games.count; game++)
        suits_any |= take_start(sh, asked->games.items[game], (policy_options){0}, settings);
    return suits_any;
}

static bool take_start_axis(shell *sh, request *asked)
{
    const rgl_setting *start = rgl_find_setting("start", NULL);
    string_list *values = &asked->plan.values[rgl_setting_index(start)];
    for (size_t i = 0; i < values->count; i++) {
        rgl_settings settings = {0};
        rgl_setting_parse(start, values->items[i], &settings, NULL);
        if (!take_swept_start(sh, asked, &settings))
            return false;
        free(values->items[i]);
        values->items[i] = must_copy(rgl_setting_text(start, &settings).text);
    }
    return true;
}

static bool plan_runs(shell *sh, request *asked)
{
    rgl_settings base = asked->borrows_game ? sh->lab.settings : own_settings(sh);
    base.bounds = RGL_OFF;
    if (!take_start_axis(sh, asked))
        return false;
    take_swept_start(sh, asked, &base);
    string_list notes = {0};
    suit_partitions_axis(&asked->plan, &base, &notes);
    bool ok, changed;
    do {
        ok = grid_expand(&asked->plan, &base, &sh->error);
        if (ok)
            leave_out_unsuited(&asked->plan, games_of(asked));
        changed = false;
        for (size_t game = 0; ok && !changed && game < asked->games.count; game++)
            changed = !asked->borrows_game && suit_swept_game(asked, game, &base, &notes);
    } while (changed);
    ok = ok && grid_is_possible(&asked->plan, &sh->error);
    for (size_t i = 0; ok && i < notes.count; i++)
        say_anyway(sh, notes.items[i]);
    string_list_free(&notes);
    return ok;
}

static void remark_on_plan(shell *sh, const request *asked)
{
    const grid *plan = &asked->plan;
    name_left_out(sh, plan, 0);
    for (size_t game = 0; game < asked->games.count; game++) {
        size_t k = 0;
        while (k + 1 < plan->runs.count &&
               !rgl_estimator_type_of(&plan->runs.items[k].settings)->plan)
            k++;
        remark_on_features(sh, asked->games.items[game], &plan->runs.items[k].settings);
    }
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        const string_list *values = &plan->values[i];
        bool ignored = plan->named >> i & 1 &&
                       (values->count > 1 || strcmp(*values->items, setting->initial) != 0);
        for (size_t k = 0; ignored && k < plan->runs.count; k++)
            ignored = !rgl_setting_matters(setting, &plan->runs.items[k].settings);
        if (ignored)
            say(sh, "%s takes effect only with %s", setting->name,
                rgl_setting_condition(setting).text);
    }
}

static bool carry_out(shell *sh, request *asked)
{
    const size_t named_obstacles = rgl_intern_count(&asked->plan.obstacles);
    sweep_log log;
    sweep work = {.plan = &asked->plan,
                  .games = games_of(asked),
                  .threads = asked->threads,
                  .shard = asked->shard - 1,
                  .shards = asked->shards,
                  .log = &log,
                  .progress = &sh->progress,
                  .timed = asked->timed || !asked->out,
                  .preview = sh->host.browse ? preview_results : NULL,
                  .context = sh};
    const double start = seconds_now();
    /* A stream cannot resume, so it gets the results at the end. */
    const bool streams = asked->out && rgl_is_stream(asked->out);
    if (streams && !may_overwrite(sh, asked->out, OTHER_FILE))
        return false;
    sweep_file file = {.descriptor = -1};
    work.file = asked->out && !streams ? &file : NULL;
    sweep_log_open(&log, &asked->plan, games_of(asked));
    bool ok = !work.file || sweep_file_open(&file, asked->out, &log, &sh->error);
    if (ok && log.biased)
        say(sh, "%zu run%s in %s had a biased average, and will be done again.", log.biased,
            log.biased == 1 ? "" : "s", asked->out);
    ok = ok && sweep_run(&work, &sh->error);
    free_charts(&sh->preview);
    if (ok || work.finished) {
        rgl_buffer text = sweep_log_text(&log);
        ok = (!streams || rgl_write_file(asked->out, &text, &sh->error)) && ok;
        if (workspace_add_sweep(&sh->lab, take_text(&text), asked->out))
            say(sh, "The workspace keeps %d sweeps, so its oldest is gone.", MOST_SWEEPS);
        take_up_last_sweep(sh);
    }
    sweep_file_close(&file);
    sweep_log_close(&log);
    if (!ok)
        return false;
    name_left_out(sh, &asked->plan, named_obstacles);
    say(sh, "sweep: %zu run%s in %s%s%s", work.finished, work.finished == 1 ? "" : "s",
        duration(seconds_now() - start).text, asked->out ? ", written to " : "",
        asked->out ? asked->out : "");
    if (work.resumed)
        say(sh, "%zu of its %zu runs were there already", work.resumed, work.assigned);
    /* With no file, the ranking is the only result that the user would see. */
    return asked->out || !work.assigned || report_new_sweep(sh);
}

static bool cmd_sweep(shell *sh, arguments args)
{
    request asked = {
        .threads = sh->lab.threads ? sh->lab.threads : available_cores(), .shard = 1, .shards = 1};

    bool ok = true;
    for (size_t i = 0; ok && i < args.count; i++)
        ok = parse_word(sh, args.words[i], &asked);
    mute_if_standard_output(sh, asked.out);
    sh->just_set = 0;
    ok = ok && open_games(sh, &asked) && plan_runs(sh, &asked);
    if (ok)
        remark_on_plan(sh, &asked);
    ok = ok && carry_out(sh, &asked);
    for (size_t i = 0; !asked.borrows_game && i < asked.games.count; i++)
        rgl_game_free(asked.games.items[i]);
    free(asked.games.items);
    free(asked.out);
    grid_free(&asked.plan);
    return ok;
}

/* After an equals sign or a comma, the next value of the list. */
static bool complete_axis(const offers *to)
{
    const char *equals = strchr(to->word, '='), *comma = strrchr(to->word, ',');
    for (size_t i = 0; !equals && i < RGL_SETTINGS; i++)
        offer_joined(to, rgl_setting_list[i]->name, "=", "");
    if (!equals)
        return false;
    const rgl_phrase key = rgl_phrase_of("%.*s", (int)(equals - to->word), to->word);
    char *prefix = format_text("%.*s", (int)((comma ? comma : equals) + 1 - to->word), to->word);
    const rgl_setting *setting = rgl_find_setting(key.text, NULL);
    if (strcasecmp(key.text, "game") == 0)
        offer_games(to, prefix);
    else if (setting && setting->kind == RGL_FORMULA)
        offer_formulas(to, strlen(prefix));
    else if (setting)
        offer_words(to, prefix, "", rgl_setting_choices(setting));
    if (setting && strcmp(setting->name, "start") == 0)
        offer_joined(to, prefix, "", "exact");
    free(prefix);
    return false;
}

const command sweep_commands[] = {
    {"sweep", "KEY=A,B... iterations=N [threads=K] [shard=I/N] [out=FILE]",
     "run a grid of settings on all cores", cmd_sweep, 1, ANY_NUMBER,
     "KEY is game or any setting, and 1..5, 10..50:10 and 0.01..10:log7 are ranges. p and "
     "temperature vary only under a link that uses them. A comma inside a formula's brackets "
     "separates nothing. Impossible runs are named and left out. "
     "Without out=, 'save' keeps the results. With it, the same command resumes an interrupted "
     "sweep. shard=2/8 does the second of eight parts, and timed=on writes seconds to the file.",
     .keywords = "game= iterations= threads= shard= out= timed=on", .complete = complete_axis,
     .example = "sweep game=kuhn link=exp tau=0.01..10:log7 iterations=1k"},
    {0}};
