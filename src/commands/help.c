// SPDX-License-Identifier: GPL-3.0-or-later
// help and quit.
#include "config.h"

#include "commands/commands.h"
#include "commands/games.h"
#include "commands/settings.h"
#include "learn/settings.h"
#include "shell/output.h"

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
        pairs[m][0] = metric_table[m].name;
        pairs[m][1] = metric_table[m].meaning;
    }
    print_pairs(sh, "figure", (const char *const(*)[2])pairs, METRICS);
    say(sh,
        "The screen shows thousandths of a payoff: mbb/hand in poker, and milli-utils elsewhere.");
}

static void help_keys(shell *sh)
{
    static const char *const keys[][2] = {
        {"Tab", "complete a command, setting, value, game, state or file"},
        {"Up, Down, Ctrl-R", "recall and search earlier commands"},
        {"PgUp, PgDn", "scroll the output; Enter on an empty line pages on"},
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
        end_row(&rows);
    }
    print_table(sh, &rows);
}

static void help_setting(shell *sh, const rgl_setting *setting)
{
    say_heading(sh, "set %s VALUE: %s", setting->name, setting->summary);
    say(sh, "It is %s, and at first %s.%s%s%s", rgl_setting_range(setting).text, setting->initial,
        setting->condition ? " It takes effect with " : "",
        setting->condition ? setting->condition : "", setting->condition ? "." : "");
}

static bool cmd_help(shell *sh, arguments args)
{
    const char *topic = args.count ? args.words[0] : "commands";
    const rgl_setting *setting = rgl_find_setting(topic, NULL);
    const command *chosen = find_command(sh, topic, &sh->error);
    const bool names_setting = setting && strcasecmp(setting->name, topic) == 0;
    if (strcasecmp(topic, "commands") == 0) {
        list_commands(sh);
    } else if (strcasecmp(topic, "figures") == 0) {
        help_figures(sh);
    } else if (strcasecmp(topic, "keys") == 0) {
        help_keys(sh);
    } else if (strcasecmp(topic, "settings") == 0 || is_own_setting(topic)) {
        return cmd_show(sh, is_own_setting(topic) ? args : (arguments){0});
    } else if (help_game(sh, topic)) {
        return true;
    } else if (!chosen && !setting) {
        return false;
    } else {
        if (chosen && (!names_setting || strcasecmp(chosen->name, topic) == 0)) {
            say_heading(sh, "%s%s%s: %s", chosen->name, *chosen->usage ? " " : "", chosen->usage,
                        chosen->summary);
            say(sh, "%s", chosen->details);
        }
        if (setting && (names_setting || !chosen))
            help_setting(sh, setting);
    }
    return true;
}

static bool cmd_quit(shell *sh, arguments args)
{
    (void)args;
    sh->quitting = true;
    return true;
}

static bool complete_topic(const offers *to)
{
    offer_words(to, "", "", RGL_NAMES(to->sh->commands.items, to->sh->commands.count));
    offer_settings(to);
    offer_games(to, "");
    offer_list(to, "figures keys settings rules");
    return false;
}

const command help_commands[] = {
    {"help", "[TOPIC]", "explain a command, setting, 'figures' or 'keys'", cmd_help, 0, 1,
     "The manual is 'man regretlab'.", .complete = complete_topic, .alias = "?"},
    {"quit", "", "leave", cmd_quit, 0, 0, "So does Ctrl-D. Unsaved work is kept for 'recover'.",
     .leaves = true, .alias = "exit"},
    {0}};
