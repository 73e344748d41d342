// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/slips.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "games/builtin.h"
#include "learn/settings.h"
#include "shell/command.h"

static const struct {
    const char *words, *hint;
} hints[] = {
    {" undo rewind prev previous ", "'back' undoes an iteration; after 'set' or 'load', 'runs' and "
                                    "'use' return to an earlier run"},
    {" redo next iterate ", "'step' does an iteration"},
    {" go train continue begin ", "'run' iterates, and Ctrl-C stops it"},
    {" restart ", "'reset' goes back to iteration 0, and 'set defaults' restores the settings"},
    {" ls dir list ", "'games', 'runs', 'states' and 'show' list things, and Tab lists files"},
    {" cd pwd ", "files are named from the folder where regretlab was started"},
    {" rm delete remove ", "'drop' removes runs"},
    {" policy policies ", "'strategy' draws the policy, and 'inspect STATE' shows one state"},
    {" chart graph draw ", "'plot' chooses the charts"},
    {" print info result results ", "'status' shows the run's figures"},
    {" settings options config ", "'show' lists the settings"},
    {" man manual -h --help ", "'help' lists the commands"},
    {" import read ", "'load' reads a game, 'open' a workspace and 'source' a script"},
    {" write ", "'save' writes the workspace, and 'export' a curve, policy or chart"},
    {" history ", "Up and Ctrl-R recall earlier commands"},
    {" resume tutorial course ",
     "'lesson' lists the lessons, and 'lesson resume' goes on with the last"},
    {" regretlab ", "this is regretlab already; type the command alone"},
};

static bool is_setting(const char *name)
{
    const rgl_setting *setting = rgl_find_setting(name, NULL);
    return strcasecmp(name, "pace") == 0 || strcasecmp(name, "threads") == 0 ||
           (setting &&
            (strcasecmp(setting->name, name) == 0 || strcmp(setting->name, "temperature") == 0));
}

/* Empty if there is none. */
static rgl_phrase hint_for(const shell *sh, const char *word, const char *line)
{
    for (size_t i = 0; i < RGL_COUNT(hints); i++) {
        if (strcasestr(hints[i].words, rgl_phrase_of(" %s ", word).text))
            return rgl_phrase_of("%s", hints[i].hint);
    }
    for (size_t m = 0; m < METRICS; m++) {
        if (strcasecmp(word, rgl_figures[m]->name) == 0)
            return rgl_phrase_of("'status' shows it, and 'plot %s' charts it",
                                 rgl_figures[m]->name);
    }
    for (size_t place = 0; place < RGL_SETTINGS; place++) {
        const rgl_setting *setting = rgl_setting_list[place];
        for (size_t k = 0; k < rgl_setting_choices(setting).count; k++) {
            if (strcasecmp(word, rgl_word(rgl_setting_choices(setting), k)) == 0)
                return rgl_phrase_of("try 'set %s %s'", setting->name, word);
        }
    }
    const char *verb =
        rgl_game_type_of(word)                                                         ? "load"
        : rgl_ends_with(word, ".rgl")                                                  ? "source"
        : rgl_ends_with(word, ".lab")                                                  ? "open"
        : sh->lab.current && rgl_game_find_state(current_game(sh), word, &(size_t){0}) ? "inspect"
                                                                                       : NULL;
    return verb ? rgl_phrase_of("try '%s %.80s'", verb, line) : (rgl_phrase){""};
}

bool mend_slip(shell *sh, size_t count, char *const *words)
{
    const arguments all = {count, words};
    const char *word = words[0];
    const rgl_phrase name = rgl_phrase_of("%.*s", (int)strcspn(word, "="), word);
    const bool has_value = count > 1 || strchr(word, '=');
    const command *named = find_command(sh, word, NULL);
    if (is_setting(name.text) && (strlen(name.text) > 2 || has_value) &&
        (!named || strcasecmp(named->name, name.text) == 0))
        return find_command(sh, has_value ? "set" : "show", NULL)->function(sh, all);
    if (named)
        return false;
    if (strcasecmp(word, "clear") == 0 || strcasecmp(word, "cls") == 0) {
        if (sh->host.clear)
            sh->host.clear(sh->host.context);
        return sh->host.clear || !sh->host.interactive || FAIL(sh, "Ctrl-L clears the terminal");
    }
    char *line = join_arguments(all);
    const rgl_phrase hint = hint_for(sh, word, line);
    free(line);
    return *hint.text && FAIL(sh, "unknown command '%.60s'; %s", word, hint.text);
}
