// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "tui/prompt.h"

#include "shell/completion.h"
#include "shell/output.h"
#include "store/recovery.h"

#include <readline/history.h>
#include <readline/readline.h>
#include <stdlib.h>
#include <string.h>

enum { HISTORY_LINES = 1000 };

static struct {
    shell *sh;
    char *history_path;
    string_list queue, matches;
    bool offers_files;
} prompt;

/* Each line is written as it comes, so a crash or a second workbench loses none. */
static void remember(const char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!line[strspn(line, " \t")] || (last && strcmp(last->line, line) == 0) ||
        shell_waiting(prompt.sh) == FOR_ANSWER)
        return;
    add_history(line);
    if (prompt.history_path && append_history(1, prompt.history_path) != 0)
        write_history(prompt.history_path);
}

static void take_line(char *line)
{
    if (line)
        remember(line);
    prompt_queue(line ? line : "quit");
    free(line);
    if (rl_redisplay_function ==
        rl_redisplay) /* or Readline would prompt again before the output */
        rl_callback_handler_remove();
}

/* Readline calls this until it gives NULL. First come the shell's offers, and then files. */
static char *next_match(const char *word, int calls)
{
    if ((size_t)calls < prompt.matches.count)
        return must_copy(prompt.matches.items[calls]);
    if (!prompt.offers_files)
        return NULL;
    char *file = rl_filename_completion_function(word, calls - (int)prompt.matches.count);
    if (!file && (size_t)calls == prompt.matches.count)
        rl_filename_completion_desired = 0;
    return file;
}

static char **complete(const char *word, int start, int end)
{
    (void)end;
    char *before = format_text("%.*s", start, rl_line_buffer);
    prompt.offers_files = shell_complete(prompt.sh, before, word, &prompt.matches);
    char **matches = rl_completion_matches(word, next_match);
    if (matches && !matches[1] && rgl_ends_with(matches[0], "="))
        rl_completion_suppress_append = 1;
    rl_attempted_completion_over = 1;
    string_list_free(&prompt.matches);
    free(before);
    return matches;
}

void prompt_open(shell *sh, FILE *output)
{
    static char word_breaks[] = " \t;\"";
    prompt.sh = sh;
    rl_readline_name = "regretlab";
    rl_outstream = output;
    rl_catch_signals = rl_change_environment = 0;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = word_breaks;
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = " ;#";
    rl_initialize();
    /* Several pasted lines must arrive as several lines. */
    rl_variable_bind("enable-bracketed-paste", "off");
    rl_bind_keyseq_if_unbound("\033[3~", rl_delete);

    prompt.history_path = state_file("history", true);
    using_history();
    if (prompt.history_path) {
        history_truncate_file(prompt.history_path, HISTORY_LINES);
        read_history(prompt.history_path);
    }
}

void prompt_close(void)
{
    rl_callback_handler_remove();
    string_list_free(&prompt.queue);
    free(prompt.history_path);
}

void prompt_begin(void)
{
    rl_callback_handler_install(shell_prompt(prompt.sh), take_line);
}

void prompt_cancel(void)
{
    rl_callback_sigcleanup();
    rl_free_line_state();
    rl_callback_handler_remove();
}

void prompt_queue(const char *line)
{
    string_list_add(&prompt.queue, line);
}

size_t prompt_queued(void)
{
    return prompt.queue.count;
}

char *prompt_take(void)
{
    if (!prompt.queue.count)
        return NULL;
    char *line = prompt.queue.items[0];
    memmove(prompt.queue.items, prompt.queue.items + 1, --prompt.queue.count * sizeof line);
    return line;
}

const char *prompt_newest(void)
{
    return prompt.queue.count ? prompt.queue.items[prompt.queue.count - 1] : "";
}

void prompt_forget_queue(void)
{
    string_list_free(&prompt.queue);
}

void greet(shell *sh, bool newcomer)
{
    static const char *const starts[][2] = {
        {"demo", "watch two links race, and better features beat both"},
        {"lesson", "learn CFR, one guided lesson at a time"},
        {"load kuhn", "load a game of your choice; 'games' lists them"},
        {"step", "do one iteration, or 'run' to iterate live"},
        {"inspect K:", "look inside an information state"},
        {"help", "list the commands, or explain a word: 'help regret'"},
    };
    if (newcomer && sh->format == FORMAT_TABLE) {
        say(sh, "%s",
            "regretlab " PACKAGE_VERSION ", a workbench for counterfactual regret minimization");
        say(sh, "%s", "");
        table rows = new_table(sh, "start");
        for (size_t i = 0; i < RGL_COUNT(starts); i++) {
            put_word(&rows, NULL, "type", starts[i][0]);
            put_word(&rows, NULL, "to", starts[i][1]);
            end_row(&rows);
        }
        print_table(sh, &rows);
        say(sh, "%s", "");
    }
    char *unsaved = recovery_file(1);
    if (unsaved)
        say(sh, "Unsaved work from an earlier start was kept: type 'recover' to get it back.");
    free(unsaved);
}
