// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/choosing/settings.h"

#include "commands/choosing/start.h"
#include "commands/commands.h"
#include "commands/running/plot.h"
#include "lab/cores.h"
#include "lab/label.h"
#include "lab/suiting.h"
#include "learn/settings.h"
#include "shell/output.h"
#include "shell/own_choices.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void announce_new_run(shell *sh, size_t before)
{
    if (sh->lab.current && sh->lab.current->number != before) {
        say(sh, "run %zu stays on the charts; run %zu starts at iteration 0", before,
            sh->lab.current->number);
        free_charts(&sh->report);
    }
    follow_plotted_state(sh);
}

void remark_on_no_table(shell *sh, setting_mask named)
{
    const rgl_settings *own = &sh->lab.settings;
    if (own->table == RGL_TABLE_ON)
        return;
    if (named & (setting_bit("table") | setting_bit("sampling")) && !own->sampling)
        say(sh, "Without a table the run has to sample, so it takes sampling external.");
    if (!sh->lab.current || !(named & (setting_bit("table") | setting_bit("features"))) ||
        !rgl_takes_usual_features(own))
        return;
    const rgl_settings *taken = rgl_solver_settings(sh->lab.current->solver);
    if (*taken->features)
        say(sh, "It takes this game's usual features, %s; 'set features' chooses others.",
            taken->features);
    else
        say(sh, "The game suggests no features, so it takes %u random partitions.",
            taken->partitions);
}

void remark_on_features(shell *sh, const rgl_game *game, const rgl_settings *settings)
{
    if (!rgl_estimator_type_of(settings)->plan || game->public_tree)
        return;
    uint16_t *players =
        must_allocate(rgl_intern_count(&game->labels), sizeof *players); /* by identity */
    bool shared = false;
    for (size_t i = 0; i < game->actions.count; i++) {
        const rgl_action *action = &game->actions.items[i];
        const unsigned own = 1U << game->states.items[action->state].player;
        shared |= (players[action->identity] & own) != 0;
        players[action->identity] |= (uint16_t)own;
    }
    free(players);
    if (!shared)
        say(sh,
            "Features cannot matter in %s: no two of a player's states have the same action, so "
            "none share an estimator.",
            game->name);
}

void remark_on_idle_settings(shell *sh)
{
    const rgl_settings defaults = rgl_default_settings(); /* a lesson may well put one back */

    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        const rgl_setting *setting = rgl_setting_list[i];
        if (sh->just_set >> i & 1 && !rgl_setting_matters(setting, &sh->lab.settings) &&
            (!borrowing_frame(sh) || rgl_setting_compare(setting, &sh->lab.settings, &defaults)))
            say(sh, "%s takes effect only with %s", setting->name,
                rgl_setting_condition(setting).text);
    }
    sh->just_set = 0;
}

void remark_on_settings(shell *sh)
{
    const rgl_settings defaults = rgl_default_settings();
    rgl_phrase kept = {""};
    for (size_t place = 0; place < RGL_SETTINGS; place++) {
        const rgl_setting *setting = rgl_setting_list[place];
        if (rgl_setting_compare(setting, &sh->lab.settings, &defaults))
            rgl_phrase_join(&kept, ", ",
                            rgl_phrase_of("%s %s", setting->name,
                                          rgl_setting_text(setting, &sh->lab.settings).text)
                                .text);
    }
    if (sh->lab.pace > 0)
        rgl_phrase_join(&kept, ", ", rgl_phrase_of("pace %g", sh->lab.pace).text);
    if (*kept.text && !borrowing_frame(sh))
        say(sh, "with %s; 'set defaults' undoes that", kept.text);
}

/* Also frees them. */
static void say_notes(shell *sh, string_list *notes)
{
    for (size_t i = 0; i < notes->count; i++)
        say(sh, "%s", notes->items[i]);
    string_list_free(notes);
}

bool suit_settings(shell *sh, rgl_game *game, rgl_settings *settings, setting_mask named)
{
    if (!take_start(sh, game, (policy_options){0}, settings)) {
        if (named & setting_bit("start") || rgl_progress_stopped(&sh->progress))
            return false;
        say(sh, "start %s steps aside for uniform: %s", settings->typed.start, sh->error.message);
        *settings->typed.start = '\0';
    }
    string_list notes = {0};
    suit_partitions(settings, named, &notes);
    suit_game(game, settings, named, &notes);
    say_notes(sh, &notes);
    return true;
}

bool change_run(shell *sh, const rgl_settings *settings, const rgl_locks *locks)
{
    const size_t before = sh->lab.current ? sh->lab.current->number : 0;
    if (!workspace_change(&sh->lab, settings, locks, &sh->error))
        return false;
    announce_new_run(sh, before);
    return true;
}

/* These belong to the workbench and not to a run, so they are not in the library's table. */
enum { PACE, THREADS, OWN_SETTINGS };
static const struct own_setting {
    const char *name, *summary, *range;
    size_t shortest; /* prefix that no setting of a run has */
    double most;
} bench_settings[OWN_SETTINGS] = {
    {"pace", "iterations a second in a live run; 0 is full speed",
     "iterations a second, up to 1e9, or 0 for full speed", 3, 1e9},
    {"threads", "for a large run or a sweep; 0 is every core",
     "a whole number up to 1,024, or 0 for every core", 2, MOST_THREADS},
};

/* OWN_SETTINGS if it is none of them. */
static size_t find_own_setting(const char *name)
{
    size_t i = 0;
    while (i < OWN_SETTINGS && (strlen(name) < bench_settings[i].shortest ||
                                strncasecmp(bench_settings[i].name, name, strlen(name)) != 0))
        i++;
    return i;
}

bool is_own_setting(const char *name)
{
    return find_own_setting(name) < OWN_SETTINGS;
}

typedef struct changes {
    rgl_settings settings;
    double own[OWN_SETTINGS];
    setting_mask named;
    bool from_defaults;
} changes;

static bool apply_own(shell *sh, size_t which, const char *value, double *number)
{
    static const char *const zeros[] = {"off", "full", "auto", "all"};
    for (size_t i = 0; value && i < RGL_COUNT(zeros); i++)
        value = strcasecmp(value, zeros[i]) != 0 ? value : which == THREADS && i == 0 ? "1" : "0";
    const struct own_setting *own = &bench_settings[which];
    return (value && rgl_parse_typed_number(value, number) && *number >= 0 &&
            *number <= own->most && (which == PACE || *number == floor(*number))) ||
           FAIL(sh, "%s must be %s", own->name, own->range);
}

static bool apply_pair(shell *sh, const char *name, const char *value, changes *made)
{
    const size_t own = find_own_setting(name);
    if (own < OWN_SETTINGS)
        return apply_own(sh, own, value, &made->own[own]);
    const rgl_setting *setting = rgl_find_setting(name, &sh->error);
    if (!setting && (strcasecmp(name, "game") == 0 || strcasecmp(name, "iterations") == 0))
        return FAIL(sh, "that is no setting; try '%s %.60s'",
                    tolower(*name) == 'g' ? "load" : "run", value ? value : "");
    if (!setting)
        return false;
    if (value)
        return parse_setting(sh->lab.current ? current_game(sh) : NULL, setting, value,
                             &made->settings, &made->named, &sh->error);
    return FAIL(sh, "%s needs a value: %s", setting->name, rgl_setting_range(setting).text);
}

/* A file's name is one argument, whatever is in it. 0 if none starts the text. */
static size_t file_name_length(arguments args, const char *text)
{
    for (size_t i = 0; i < args.count; i++) {
        const char *word =
            option_value(args.words[i], "start") ? strchr(args.words[i], '=') + 1 : args.words[i];
        if (strchr(word, '.') && rgl_starts_with(text, word))
            return strlen(word);
    }
    return 0;
}

static const char *take_value(arguments args, const char *name, char **rest)
{
    const rgl_setting *setting = rgl_find_setting(name, NULL);
    size_t length = 0;
    if (*rest && setting && setting->kind == RGL_FORMULA)
        length = rgl_formula_length(*rest);
    else if (*rest && setting && strcmp(setting->name, "start") == 0)
        length = file_name_length(args, *rest);
    else if (*rest && setting && setting->typed_offset)
        length = rgl_expression_length(*rest);
    if (!length)
        return strtok_r(NULL, " =", rest);
    char *formula = *rest;
    *rest += length + (formula[length] != '\0');
    formula[length] = '\0';
    return formula + strspn(formula, " =");
}

/* NAME VALUE, NAME=VALUE and NAME = VALUE are all the same. */
static bool apply_pairs(shell *sh, arguments args, changes *made)
{
    char *text = join_arguments(args), *rest;
    bool ok = true;
    for (const char *name = strtok_r(text, " =", &rest); ok && name;
         name = strtok_r(NULL, " =", &rest)) {
        if (strcasecmp(name, "defaults") == 0)
            *made = (changes){rgl_default_settings(), .own[THREADS] = made->own[THREADS],
                              .from_defaults = true};
        else
            ok = apply_pair(sh, name, take_value(args, name, &rest), made);
    }
    free(text);
    return ok;
}

static void finish_changes(shell *sh, const changes *made)
{
    const bool pace_changed = sh->lab.pace != made->own[PACE];
    sh->lab.pace = made->own[PACE];
    adopt_settings(sh, made->from_defaults ? ALL_SETTINGS : made->named,
                   made->from_defaults || pace_changed);
    workspace_set_threads(&sh->lab, (size_t)made->own[THREADS]);
    sh->just_set |= made->named;
    /* Putting partitions away to make room for other features is no slip. */
    if (!made->settings.partitions && made->named & (setting_bit("features") | setting_bit("fit")))
        sh->just_set &= ~setting_bit("partitions");
    if (!top_frame(sh)->name)
        remark_on_idle_settings(sh);
}

static bool borrow_settings(shell *sh)
{
    if (!top_frame(sh)->name)
        return FAIL(sh,
                    "'set local' is for a script, whose settings then last until the next 'load'");
    top_frame(sh)->borrows |= !borrowing_frame(sh);
    keep_own_choices(sh);
    return true;
}

static bool cmd_set(shell *sh, arguments args)
{
    if (!args.count)
        return cmd_show(sh, args);
    if (strcasecmp(args.words[0], "local") == 0) {
        if (!borrow_settings(sh))
            return false;
        args = skip_arguments(args, 1);
    }
    changes made = {.settings = sh->lab.settings, .own = {sh->lab.pace, (double)sh->lab.threads}};
    const rgl_settings before = sh->lab.settings;
    policy_options options;
    if (!take_policy_options(sh, &args, &options) || !apply_pairs(sh, args, &made))
        return false;
    const bool names_start = made.named & setting_bit("start");
    if (!names_start && (options.missing_is_uniform || options.sheet))
        return FAIL(sh, "missing= and sheet= go with 'set start FILE'");
    if (names_start && !take_start(sh, sh->lab.current ? sh->lab.current->loaded->game : NULL,
                                   options, &made.settings))
        return false;
    string_list notes = {0};
    suit_partitions(&made.settings, made.named, &notes);
    if (!change_run(sh, &made.settings, sh->lab.current ? &sh->lab.current->locks : NULL)) {
        string_list_free(&notes);
        return false;
    }
    say_notes(sh, &notes);
    if (made.named & setting_bit("features") && !before.partitions &&
        rgl_has_partitions(&made.settings) && !top_frame(sh)->lesson)
        remark(sh, "These are %u random partitions of %u buckets; 'set partitions N' changes that.",
               made.settings.partitions, made.settings.buckets);
    if (sh->lab.current && !rgl_same_model(&before, &made.settings))
        remark_on_features(sh, current_game(sh), &made.settings);
    remark_on_no_table(sh, made.named);
    finish_changes(sh, &made);
    return true;
}

static bool cmd_fork(shell *sh, arguments args)
{
    const run *parent = sh->lab.current;
    if (run_iteration(parent) == 0)
        return cmd_set(sh, args);
    changes made = {.settings = *run_settings_at(parent, run_iteration(parent)),
                    .own = {sh->lab.pace, (double)sh->lab.threads}};
    if (!apply_pairs(sh, args, &made) || !rgl_settings_check(&made.settings, &sh->error) ||
        !workspace_fork(&sh->lab, &made.settings, &sh->error))
        return false;
    say(sh, "run %zu stays on the charts; run %zu goes on from iteration %s", parent->number,
        sh->lab.current->number, rgl_grouped(run_iteration(parent)).text);
    free_charts(&sh->report);
    follow_plotted_state(sh);
    finish_changes(sh, &made);
    return true;
}

static void add_setting_row(table *rows, const rgl_setting *setting, const rgl_settings *settings)
{
    put_word(rows, "setting", "setting", setting->name);
    const bool matters = rgl_setting_matters(setting, settings);
    if (!rgl_holds_number(setting, settings) || rows->format == FORMAT_TABLE)
        put_word(rows, "value", "value",
                 rows->format == FORMAT_TABLE ? show_setting(setting, settings).text
                                              : rgl_setting_text(setting, settings).text);
    else
        put_number(rows, "value", NULL, rgl_setting_number(setting, settings));
    put_word(rows, "description", "about",
             rgl_phrase_of("%s%s", setting->summary, matters ? "" : " (not in use)").text);
    end_row(rows);
}

static bool bears_on_run(const rgl_setting *setting, const rgl_settings *settings)
{
    const bool names_features =
        setting->kind == RGL_FORMULA || strcmp(setting->name, "partitions") == 0;
    return rgl_setting_matters(setting, settings) && !(names_features && is_plain_table(settings));
}

bool cmd_show(shell *sh, arguments args)
{
    const bool wants_all = args.count && strcasecmp(args.words[0], "all") == 0,
               lists_all = wants_all || sh->format != FORMAT_TABLE;
    args.count -= wants_all;
    const size_t own = args.count ? find_own_setting(args.words[0]) : OWN_SETTINGS;
    const rgl_setting *only =
        args.count && own == OWN_SETTINGS ? rgl_find_setting(args.words[0], &sh->error) : NULL;
    if (args.count && own == OWN_SETTINGS && !only) {
        const command *meant = find_command(sh, args.words[0], NULL);
        return meant && FAIL(sh, "'show' is for settings; try '%s'", meant->name);
    }
    rgl_settings settings = rgl_settings_resolved(&sh->lab.settings);
    if (sh->lab.current)
        rgl_adopt_features(&settings, rgl_solver_settings(sh->lab.current->solver));
    table rows = new_table(sh, "setting");
    for (size_t i = 0; i < RGL_SETTINGS; i++) {
        if (args.count ? only == rgl_setting_list[i]
                       : lists_all || bears_on_run(rgl_setting_list[i], &settings))
            add_setting_row(&rows, rgl_setting_list[i], &settings);
    }
    const double values[OWN_SETTINGS] = {sh->lab.pace, (double)sh->lab.threads};
    for (size_t i = 0; i < OWN_SETTINGS; i++) {
        if (args.count && i != own)
            continue;
        put_word(&rows, "setting", "setting", bench_settings[i].name);
        put_word(&rows, NULL, "value", rgl_exact(values[i]).text);
        put_number(&rows, "value", NULL, values[i]);
        put_word(&rows, "description", "about", bench_settings[i].summary);
        end_row(&rows);
    }
    print_table(sh, &rows);
    if (!args.count && !lists_all)
        remark(sh, "%s'show all' adds the settings that do not bear on this run.",
               is_plain_table(&settings)
                   ? "To estimate the regrets, set partitions, features or fit. "
                   : "");
    return true;
}

void offer_settings(const offers *to)
{
    offer_words(to, "", "", rgl_setting_names((const char *[RGL_SETTINGS]){0}));
    offer_words(to, "", "", RGL_NAMES(bench_settings, OWN_SETTINGS));
}

/* For the name that the word ends in. */
static void offer_functions(const offers *to)
{
    size_t start = strlen(to->word);
    while (start && isalnum((unsigned char)to->word[start - 1]))
        start--;
    const rgl_phrase before = rgl_phrase_of("%.*s", (int)start, to->word);
    /* Alone, a letter or two are more likely the start of a link's name. */
    if (start ? to->word[start] != '\0' : strlen(to->word) > 2 && !rgl_starts_with(to->word, "exp"))
        offer_words(to, before.text, "(", rgl_function_names());
}

static bool complete_setting(const offers *to)
{
    const rgl_setting *setting = rgl_find_setting(to->previous, NULL);
    if (to->before->count % 2)
        offer_settings(to);
    else if (setting && setting->kind == RGL_CHOICE)
        offer_words(to, "", "", rgl_setting_choices(setting));
    else if (setting)
        offer(to, setting->initial);
    if (setting && strcmp(setting->name, "start") == 0 && to->before->count % 2 == 0)
        return complete_policy(to);
    if (setting && setting->typed_offset && to->before->count % 2 == 0 && *to->word)
        offer_functions(to);
    if (setting && setting->kind == RGL_FORMULA && to->before->count % 2 == 0)
        offer_formulas(to, 0);
    return false;
}

static bool complete_change(const offers *to)
{
    offer_list(to, to->before->count % 2 ? "defaults" : "");
    return complete_setting(to);
}

const command settings_commands[] = {
    {"set", "[local] NAME VALUE... | defaults", "change settings", cmd_set, 0, ANY_NUMBER,
     "As in 'set link exp tau 0.5', or with a formula, 'set link softplus(10*r)'. If the run has "
     "iterations, a new run starts "
     "at 0 and the old one stays on the charts. After 'set local' a script only borrows the "
     "settings, as a lesson does.",
     .complete = complete_change, .routine = true, .example = "set link exp temperature 0.5"},
    {"fork", "NAME VALUE...", "go on from here with other settings", cmd_fork, 1, ANY_NUMBER,
     "The new run has this one's past, and stands beside it on the charts. The link and its "
     "parameter can change, as can the update order and the numbers of an algorithm, a fit or a "
     "sampler.",
     .complete = complete_setting, .needs_game = true, .routine = true,
     .example = "load leduc partitions=30; step 300; fork link exp; step 300"},
    {"show", "[NAME|all]", "list the settings", cmd_show, 0, 1,
     "Alone, it lists those that bear on the run. 'help NAME' gives a setting's range.",
     .keywords = "all", .complete = complete_setting, .example = "show link"},
    {0}};
