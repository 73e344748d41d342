// SPDX-License-Identifier: GPL-3.0-or-later
// export.
#include "config.h"

#include "base/file_write.h"
#include "chart/axis.h"
#include "chart/svg.h"
#include "commands/commands.h"
#include "commands/judging/policies.h"
#include "commands/learning/questions.h"
#include "formats/games/game_write.h"
#include "formats/lines.h"
#include "lab/plots.h"
#include "lab/strategy.h"
#include "learn/stepping.h"
#include "shell/completion.h"
#include "shell/overwrite.h"
#include "shell/paths.h"
#include "store/exports.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    EXPORT_CURVE,
    EXPORT_POLICY,
    EXPORT_FEATURES,
    EXPORT_GAME,
    EXPORT_CHART,
    EXPORT_STRATEGY,
    EXPORT_EXERCISE
};

/* Takes a word from either end of the arguments, as long as a file's name remains. */
static bool take_keyword(arguments *args, const char *keyword)
{
    if (args->count > 1 && strcasecmp(args->words[0], keyword) == 0)
        *args = skip_arguments(*args, 1);
    else if (args->count > 1 && strcasecmp(args->words[args->count - 1], keyword) == 0)
        args->count--;
    else
        return false;
    return true;
}

static bool write_chart_file(shell *sh, const chart_list *shown, arguments args)
{
    chart_list chosen = {.items = must_allocate(shown->count, sizeof *shown->items)};
    const char *wanted = NULL;
    for (size_t i = 0; i < shown->count; i++) {
        const chart *plot = &shown->items[i];
        wanted = !wanted && take_keyword(&args, plot->name) ? plot->name : wanted;
    }
    for (size_t i = 0; i < shown->count; i++) {
        if (wanted ? strcmp(shown->items[i].name, wanted) == 0 : !shown->items[i].hidden)
            chosen.items[chosen.count++] = shown->items[i];
    }
    char *path = output_path(sh, args, ".svg");
    rgl_buffer svg = {0};
    write_svg(&svg, chosen.items, chosen.count);
    bool ok = shown->count || FAIL(sh, "there is no chart yet; load a game, or report a sweep");
    if (ok && args.count > 1 && rgl_ends_with(args.words[args.count - 2], ".svg"))
        ok = FAIL(sh, "no chart named '%.60s' is shown; choose %s", args.words[args.count - 1],
                  rgl_list_words(RGL_NAMES(shown->items, shown->count)).text);
    ok = ok && path;
    if (ok && !rgl_ends_with(path, ".svg") && strchr(rgl_base_name(path), '.'))
        ok = FAIL(sh, "charts are written as SVG, so end the name with .svg");
    ok = ok && may_overwrite(sh, path, OTHER_FILE) && rgl_write_file(path, &svg, &sh->error);
    if (ok)
        say(sh, "wrote %s", path);
    rgl_buffer_free(&svg);
    free(chosen.items);
    free(path);
    return ok;
}

static bool export_chart(shell *sh, arguments args)
{
    chart_list live = {0};
    workspace_charts(&sh->lab, true, &live);
    /* A slide has no use for an empty panel beside a full one. */
    chart_list drawn = {.items = must_allocate(live.count, sizeof *live.items)};
    for (size_t i = 0; i < live.count; i++) {
        if (has_content(&live.items[i]))
            drawn.items[drawn.count++] = live.items[i];
    }
    bool reported = false;
    for (size_t i = 0; i < sh->report.count; i++)
        reported |= !sh->report.items[i].hidden;
    const bool ok = write_chart_file(sh,
                                     reported      ? &sh->report
                                     : drawn.count ? &drawn
                                                   : &live,
                                     args);
    free(drawn.items);
    free_charts(&live);
    return ok;
}

static bool export_strategy(shell *sh, arguments args)
{
    chart_list drawn = {0};
    const bool ok =
        add_strategy_chart(sh->lab.current, sh->lab.strategy.text, &drawn, NULL, &sh->error);
    if (ok && drawn.count)
        caption_run(&sh->lab, drawn.items);
    const bool is_written = ok && write_chart_file(sh, &drawn, args);
    free_charts(&drawn);
    return is_written;
}

static bool export_exercise(shell *sh, arguments args)
{
    const char *from = option_value(args.words[args.count - 1], "from");
    if (!from || args.count < 2)
        return FAIL(sh, "name the file to hand out, and the script with the answers: export "
                        "exercise FILE from=KEY.rgl");
    args.count--;
    char *key = find_input(sh, from), *path = output_path(sh, args, ".rgl");
    const bool ok = path && write_handout(sh, key, path);
    free(key);
    free(path);
    return ok;
}

static bool can_export(shell *sh, size_t kind, const char *path)
{
    if (!sh->lab.current)
        return FAIL(sh, "no game is loaded; try 'load kuhn', or 'games' for the list");
    if (kind == EXPORT_FEATURES)
        return needs_features(sh);
    if (kind != EXPORT_GAME)
        return kind == EXPORT_CURVE || needs_list(sh, "a policy's file");
    const rgl_game *game = current_game(sh);
    if (rgl_ends_with(path, ".nfg") || rgl_ends_with(path, ".csv"))
        return (rgl_game_is_matrix(game) && (game->players == 2 || rgl_ends_with(path, ".nfg"))) ||
               FAIL(sh,
                    "%s holds one simultaneous move%s, and this game is not that; end the name "
                    "with .efg",
                    strrchr(path, '.'), rgl_ends_with(path, ".csv") ? " of two players" : "");
    return needs_tree(sh, "an .efg file");
}

static bool write_export(shell *sh, size_t kind, const exported_policy *policy, const char *path,
                         FILE *stream)
{
    if (kind == EXPORT_GAME)
        return (rgl_ends_with(path, ".nfg")   ? rgl_write_nfg
                : rgl_ends_with(path, ".csv") ? rgl_write_matrix
                                              : rgl_write_efg)(current_game(sh), stream) ||
               RGL_NO_MEMORY(&sh->error);
    if (kind == EXPORT_POLICY && rgl_ends_with(path, ".json"))
        return export_policy_json(policy, stream, &sh->error);
    if (kind == EXPORT_POLICY)
        export_policy_csv(policy, stream);
    else if (kind == EXPORT_CURVE)
        export_curves(&sh->lab, stream);
    else
        export_features(sh->lab.current->solver, stream);
    return true;
}

/* Takes a policy's name from the arguments, or gives NULL. Words before a file's name may be part
 * of it, so there only `exact` and `uniform` count. */
static const char *take_policy_name(const shell *sh, arguments *args)
{
    const char *last = args->words[args->count - 1];
    if (take_keyword(args, "exact"))
        return "exact";
    if (take_keyword(args, "uniform"))
        return "uniform";
    if (args->count == 1 || strchr(last, '.') || find_policy(sh, last) == NO_POLICY)
        return NULL;
    args->count--;
    return last;
}

static void take_policy_kind(arguments *args, policy_kind *kind)
{
    for (policy_kind k = 0; k < POLICY_KINDS; k++)
        *kind = take_keyword(args, policy_kind_names[k]) ? k : *kind;
}

/* `named` holds what `policy` then points to. */
static bool choose_policy(shell *sh, const char *name, named_policy *named, exported_policy *policy)
{
    if (!take_whole_policy(sh, name, (policy_options){0}, named))
        return false;
    if (named->from) {
        policy->one = named->from;
        return rgl_solver_open_lists(named->from->solver, "a policy's file", &sh->error);
    }
    policy->given = named->file.policy;
    policy->name = name;
    return policy->kind != CURRENT_KIND || FAIL(sh, "only a run has a current policy");
}

static bool cmd_export(shell *sh, arguments args)
{
    static const char *const kinds[] = {"curve", "policy",   "features", "game",
                                        "chart", "strategy", "exercise"};
    size_t kind;
    if (!rgl_match_word(RGL_WORDS(kinds), "export", args.words[0], &kind, &sh->error))
        return false;
    args = skip_arguments(args, 1);
    if (kind == EXPORT_CHART)
        return export_chart(sh, args);
    if (kind == EXPORT_EXERCISE)
        return export_exercise(sh, args);
    if (kind == EXPORT_STRATEGY && rgl_ends_with(args.words[args.count - 1], ".svg"))
        return can_export(sh, EXPORT_CURVE, "") && export_strategy(sh, args);
    if (kind == EXPORT_STRATEGY)
        kind = EXPORT_POLICY;
    static const char *const endings[] = {".csv", ".csv .json", ".csv", ".efg .nfg .csv"};
    exported_policy policy = {sh->lab.current, .kind = AVERAGE_KIND};
    named_policy named = {0};
    const char *name = NULL;
    if (kind == EXPORT_POLICY) {
        take_policy_kind(&args, &policy.kind);
        name = take_policy_name(sh, &args);
    }
    if (name) /* the two may come in either order */
        take_policy_kind(&args, &policy.kind);
    char *path = output_path(sh, args, endings[kind]);
    rgl_output output;
    bool ok = path && can_export(sh, kind, path) &&
              (!name || choose_policy(sh, name, &named, &policy)) &&
              may_overwrite(sh, path, kind == EXPORT_GAME ? GAME_FILE : OTHER_FILE) &&
              rgl_output_open(&output, path, &sh->error);
    if (ok && !write_export(sh, kind, &policy, path, output.stream)) {
        rgl_output_abandon(&output);
        ok = false;
    }
    ok = ok && rgl_output_commit(&output, &sh->error);
    if (ok)
        say(sh, "wrote %s", path);
    if (ok && kind == EXPORT_POLICY && !name && rgl_is_one_of(path, "exact uniform"))
        say(sh, "That file has this run's policy. For the %s one, type 'export policy FILE %s'.",
            path, path);
    free_policy(&named);
    free(path);
    return ok;
}

static bool complete_export(const offers *to)
{
    offer_list(to,
               to->before->count == 1 ? "curve policy features game chart strategy exercise" : "");
    offer_list(to, to->before->count == 3 ? "average current best exact uniform" : "");
    return to->before->count == 2;
}

const command export_commands[] = {
    {"export", "curve|policy|features|game|chart|strategy|exercise FILE",
     "write a file for other tools", cmd_export, 2, ANY_NUMBER,
     "curve: CSV of the runs on this game. policy: CSV, or JSON if FILE ends in .json; add "
     "'current' for the current policy, 'best' for best responses to the average, or 'exact', "
     "'uniform' or a run for that policy. features: "
     "CSV. game: Gambit .efg, or for a matrix .nfg or .csv. chart: SVG of the charts "
     "last shown; add a chart's name for that one alone. strategy: its grid if FILE ends in .svg, "
     "and otherwise the policy. exercise: with from=KEY.rgl, that script without its answers, to "
     "hand out.",
     .complete = complete_export, .example = "load kuhn; step 100; export chart kuhn.svg"},
    {0}};
