// SPDX-License-Identifier: GPL-3.0-or-later
// evaluate.
#include "config.h"

#include "commands/commands.h"
#include "commands/judging/answer_sheets.h"
#include "commands/judging/policy_sheets.h"
#include "shell/completion.h"
#include "shell/paths.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A comma separates them, unless it is part of a file's name. */
static void add_models(const char *list, string_list *names)
{
    char *words = must_copy(list), *rest;
    const char *separators = access(list, F_OK) == 0 ? "" : ",";
    for (char *word = strtok_r(words, separators, &rest); word;
         word = strtok_r(NULL, separators, &rest))
        string_list_add(names, word);
    if (!*list)
        string_list_add(names, "");
    free(words);
}

/* Options may stand anywhere. `words` has room for the others. */
static bool read_request(shell *sh, arguments args, char **words, marking_request *asked)
{
    static const char *const keys[] = {"pass", "within", "out"};
    const char **values[] = {&asked->pass, &asked->within, &asked->out};
    *asked = (marking_request){.files.words = words};
    for (size_t i = 0; i < args.count; i++) {
        size_t key = 0;
        while (key < RGL_COUNT(keys) && !option_value(args.words[i], keys[key]))
            key++;
        const bool is_file = access(args.words[i], F_OK) == 0;
        if (!is_file && option_value(args.words[i], "against"))
            add_models(option_value(args.words[i], "against"), &asked->against);
        else if (!is_file && key < RGL_COUNT(keys))
            *values[key] = option_value(args.words[i], keys[key]);
        else
            words[asked->files.count++] = args.words[i];
    }
    if (!take_policy_options(sh, &asked->files, &asked->reading))
        return false;
    for (size_t i = 1; i < asked->files.count; i++) {
        const size_t letters = strspn(words[i], "abcdefghijklmnopqrstuvwxyz");
        if (letters && words[i][letters] == '=' && access(words[i], F_OK) != 0 &&
            !strpbrk(words[i], "*?["))
            return FAIL(sh,
                        "'%.60s' is no file; the options are against=, pass=, within= and out=, "
                        "and last missing= and sheet=",
                        words[i]);
    }
    return asked->files.count || FAIL(sh, "name a file or a folder to mark");
}

static bool evaluate(shell *sh, marking_request asked)
{
    /* Several words may be one name. */
    char *whole = input_path(sh, asked.files);
    const bool is_one =
        access(whole, F_OK) == 0 || (asked.files.count == 1 && !strpbrk(whole, "*?["));
    const bool has_key = asked.against.count == 1 && rgl_ends_with(*asked.against.items, ".rgl");
    gradebook book;

    bool ok = open_gradebook(sh, is_one ? (arguments){1, &whole} : asked.files, asked.out,
                             has_key ? "answers" : "evaluation", &book);
    if (has_key)
        ok = ok && mark_answers(sh, *asked.against.items, asked.pass, &book);
    else
        ok = ok && mark_policies(sh, &asked, is_one && !is_folder(whole), &book);
    ok = ok && write_gradebook(sh, &book);
    close_gradebook(&book);
    free(whole);
    return ok;
}

static bool cmd_evaluate(shell *sh, arguments args)
{
    char **words = must_allocate(args.count, sizeof *words);
    marking_request asked;
    const bool ok = read_request(sh, args, words, &asked) && evaluate(sh, asked);
    string_list_free(&asked.against);
    free(words);
    return ok;
}

const command evaluate_commands[] = {
    {"evaluate", "FILE...|FOLDER [against=RUN] [pass=X] [out=FILE]",
     "score a policy, or mark a class's files", cmd_evaluate, 1, ANY_NUMBER,
     "One file gets its exploitability, its mistakes and their cost. A folder, a pattern such as "
     "*.csv or several files get a row each, and out= writes those as CSV. "
     "against=RUN passes the files that have the run's probabilities, within=0.001 unless you say "
     "otherwise, and names the usual mistakes; against=A,B passes either. pass=5mbb passes those "
     "that are at most so exploitable. "
     "against=KEY.rgl marks answers to an exercise, where pass= is a share such as 60%. "
     "A policy is a table, a workbook (sheet=NAME), JSON or printed text, with this program's "
     "names for states, OpenSpiel's or a tutorial's. "
     "States that a file leaves out are listed; missing=uniform scores it as if it played those "
     "uniformly. A run, 'exact' or 'uniform' will do for a file.",
     .keywords = "against= pass= within= out= missing=uniform sheet=",
     .complete = complete_policy_file,
     .example = "load kuhn; step 10; export policy mine.csv; evaluate mine.csv against=1"},
    {0}};
