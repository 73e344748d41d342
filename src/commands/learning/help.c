// SPDX-License-Identifier: GPL-3.0-or-later
// help and quit.
#include "config.h"

#include "commands/choosing/games.h"
#include "commands/choosing/settings.h"
#include "commands/commands.h"
#include "commands/learning/concepts.h"
#include "learn/settings.h"
#include "shell/output.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void print_pairs(shell *sh, const char *type, const char *const pairs[][2], size_t count)
{
    table rows = new_table(sh, type);
    for (size_t i = 0; i < count; i++) {
        put_word(&rows, type, type, pairs[i][0]);
        put_word(&rows, "description", "about", pairs[i][1]);
        end_row(&rows);
    }
    print_table(sh, &rows);
}

static void help_figures(shell *sh)
{

    const char *pairs[METRICS][2];
    for (size_t m = 0; m < METRICS; m++) {
        pairs[m][0] = rgl_figures[m]->name;
        pairs[m][1] = rgl_figures[m]->meaning;
    }
    print_pairs(sh, "figure", (const char *const(*)[2])pairs, METRICS);
    say(sh, "Under fit gradient the estimate is scaled by the rate, and error includes that.");
    say(sh, "The screen shows thousandths: of the big blind in poker (mbb/hand), and elsewhere of "
            "a payoff (milli-utils).");
}

static void help_keys(shell *sh)
{
    static const char *const keys[][2] = {
        {"Tab", "complete a command, setting, value, game, state or file"},
        {"Up, Down, Ctrl-R", "recall and search earlier commands"},
        {"PgUp, PgDn", "scroll the output, as the mouse wheel does; Enter pages on"},
        {"Esc, q", "close long output"},
        {"F2", "browse the states"},
        {"F5, F6, F7", "run or pause, step, go back"},
        {"Ctrl-C", "stop the work in hand, or clear the line"},
        {"Ctrl-L", "clear the output, and redraw"},
        {"Ctrl-D", "quit"},
    };
    print_pairs(sh, "key", keys, RGL_COUNT(keys));
}

static void list_commands(shell *sh)
{
    table rows = new_table(sh, "command");
    for (size_t i = 0; i < sh->commands.count; i++) {
        put_word(&rows, "command", "command", sh->commands.items[i].name);
        put_word(&rows, "usage", NULL, sh->commands.items[i].usage);
        put_word(&rows, "description", "about ('help COMMAND' says more)",
                 sh->commands.items[i].summary);
        put_word(&rows, "task", NULL, sh->commands.items[i].task);
        put_word(&rows, "example", NULL, sh->commands.items[i].example);
        end_row(&rows);
    }
    print_table(sh, &rows);
}

static void help_setting(shell *sh, const rgl_setting *setting)
{
    say_heading(sh, "set %s VALUE: %s", setting->name, setting->summary);
    const rgl_phrase condition = rgl_setting_condition(setting);
    say(sh, "It may be %s. The default is %s.%s", rgl_setting_range(setting).text, setting->initial,
        *condition.text ? rgl_phrase_of(" It takes effect with %s.", condition.text).text : "");
}

static void list_tasks(shell *sh)
{
    table rows = new_table(sh, "task");
    for (const command *one = sh->commands.items, *end = one + sh->commands.count; one < end;) {
        const char *task = one->task;
        rgl_phrase names = {""};
        for (; one < end && one->task == task; one++)
            rgl_phrase_join(&names, "  ", one->name);
        put_word(&rows, NULL, "to", task);
        put_word(&rows, NULL, "type", names.text);
        end_row(&rows);
    }
    print_table(sh, &rows);
    say(sh, "%s", "");
    say(sh, "Four are enough to begin with: load leduc; set link exp; run 1000; inspect Ks:r");
    say(sh, "'help run' explains a command, with an example, and 'help mbb' explains a word.");
    say(sh, "'help' also lists the concepts, commands, settings, figures and keys.");
}

static void help_command(shell *sh, const command *chosen)
{
    say_heading(sh, "%s%s%s: %s", chosen->name, *chosen->usage ? " " : "", chosen->usage,
                chosen->summary);
    say(sh, "%s", chosen->details);
    say(sh, "Example: %s", chosen->example);
}

static bool help_figure(shell *sh, const char *topic)
{
    for (size_t m = 0; m < METRICS; m++) {
        if (strcasecmp(topic, rgl_figures[m]->name) == 0 ||
            strcasecmp(topic, rgl_figures[m]->title) == 0) {
            say(sh, "%s: %s. 'plot %s' charts it.", rgl_figures[m]->name, rgl_figures[m]->meaning,
                rgl_figures[m]->name);
            return true;
        }
    }
    return false;
}

/* The one that has this name, or else this among its choices. */
static const rgl_setting *setting_about(const char *topic)
{
    const rgl_setting *found = NULL;
    for (size_t place = 0; place < RGL_SETTINGS; place++) {
        const rgl_setting *setting = rgl_setting_list[place];
        if (strcasecmp(setting->name, topic) == 0)
            return setting;
        for (size_t k = 0; !found && k < rgl_setting_choices(setting).count; k++)
            found =
                strcasecmp(rgl_word(rgl_setting_choices(setting), k), topic) == 0 ? setting : NULL;
    }
    return found;
}

/* A whole word gets all that it can mean. Failing that it is a prefix, or a command with more. */
static bool help_topic(shell *sh, const char *topic, const char *first_word)
{
    const command *chosen = find_command(sh, first_word, &sh->error);
    const rgl_setting *setting = setting_about(topic);
    const bool is_command = chosen && strcasecmp(chosen->name, topic) == 0;
    const bool is_word = help_concept(sh, topic) ||
                         (!is_command && (help_figure(sh, topic) || help_game(sh, topic)));
    if (is_command)
        help_command(sh, chosen);
    if (!is_command && !is_word && !setting && !chosen)
        setting = rgl_find_setting(first_word, NULL);
    if (setting)
        help_setting(sh, setting);
    else if (chosen && !is_command && !is_word)
        help_command(sh, chosen);
    if (is_word || setting || chosen)
        return true;
    if (!strstr(sh->error.message, "did you mean") && !strstr(sh->error.message, "ambiguous"))
        rgl_error_set(&sh->error,
                      "there is no help on '%.60s'; 'help' and 'help concepts' list the topics",
                      topic);
    return false;
}

static bool cmd_help(shell *sh, arguments args)
{
    char *topic = join_arguments(args);
    bool ok = true;
    if (!args.count && sh->format == FORMAT_TABLE)
        list_tasks(sh);
    else if (!args.count || strcasecmp(topic, "commands") == 0)
        list_commands(sh);
    else if (strcasecmp(topic, "concepts") == 0 || strcasecmp(topic, "glossary") == 0)
        list_concepts(sh);
    else if (strcasecmp(topic, "figures") == 0)
        help_figures(sh);
    else if (strcasecmp(topic, "keys") == 0)
        help_keys(sh);
    else if (strcasecmp(topic, "settings") == 0 || is_own_setting(topic))
        ok =
            cmd_show(sh, is_own_setting(topic) ? args : (arguments){1, &(char *){(char[]){"all"}}});
    else
        ok = help_topic(sh, topic, args.words[0]);
    free(topic);
    return ok;
}

static bool cmd_quit(shell *sh, arguments args)
{
    (void)args;
    sh->quitting = true;
    return true;
}

static bool complete_topic(const offers *to)
{
    if (to->before->count > 1)
        return false;
    offer_words(to, "", "", RGL_NAMES(to->sh->commands.items, to->sh->commands.count));
    offer_settings(to);
    offer_games(to, "");
    offer_concepts(to);
    offer_list(to, "commands concepts figures keys settings rules");
    return false;
}

const command help_commands[] = {
    {"help", "[TOPIC]", "explain a word, a command, a setting or a game", cmd_help, 0, ANY_NUMBER,
     "There are lists of 'concepts', 'commands', 'settings', 'figures' and 'keys'. The manual is "
     "'man regretlab'.",
     .always_heard = true, .complete = complete_topic, .alias = "?",
     .example = "help best response"},
    {"quit", "", "leave", cmd_quit, 0, 0, "So does Ctrl-D. Unsaved work is kept for 'recover'.",
     .always_heard = true, .alias = "exit", .example = "quit"},
    {0}};
