// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "shell/command.h"

#include <stdlib.h>
#include <string.h>

enum { ANYWHERE = false, IN_A_GAME = true };

const command command_table[] = {
    {"games", "", "list the built-in games", cmd_games, 0, 0, ANYWHERE, COMPLETES_NOTHING, "",
     "Shows each game's options, with their defaults and limits."},
    {"load", "NAME [KEY=VALUE...] | FILE", "load a built-in game or a file", cmd_load, 1,
     ANY_NUMBER, ANYWHERE, COMPLETES_GAME, "",
     "As in 'load leduc' or 'load goofspiel cards=4'. A file may be Gambit's .efg or .nfg, "
     "LiteEFG's lines of nodes, "
     "sequence-form JSON, or a payoff matrix as CSV. Settings stay as they are. Earlier runs leave "
     "the charts but stay in 'runs'."},
    {"set", "NAME VALUE... | defaults", "change settings", cmd_set, 1, ANY_NUMBER, ANYWHERE,
     COMPLETES_SETTING, "defaults",
     "As in 'set link exp' or 'set link exp tau 0.5'. If the run has iterations, a new run starts "
     "at 0 and the old one stays on the charts."},
    {"show", "[NAME]", "list the settings", cmd_show, 0, 1, ANYWHERE, COMPLETES_SETTING, "",
     "'help NAME' gives a setting's range."},
    {"step", "[N]", "do N iterations, and say what changed", cmd_step, 0, 1, IN_A_GAME,
     COMPLETES_NOTHING, "", "N is 1 unless given, and may be written 100000, 1e5 or 100k."},
    {"run", "[N] | until X [N]", "iterate live", cmd_run, 0, 4, IN_A_GAME, COMPLETES_NOTHING,
     "until",
     "N more iterations, or until exploitability is at most X, or until 'stop' or Ctrl-C. X is in "
     "the game's payoffs; "
     "write 5mbb or 5m for thousandths. In a script an open-ended run ends after 1,000,000 "
     "iterations."},
    {"stop", "", "stop a run, a lesson or play", cmd_stop, 0, 0, ANYWHERE, COMPLETES_NOTHING, "",
     "Ctrl-C stops a run too."},
    {"back", "[N]", "undo N iterations", cmd_back, 0, 1, IN_A_GAME, COMPLETES_NOTHING, "",
     "The run is then exactly as if it had stopped there."},
    {"goto", "T", "move to iteration T", cmd_goto, 1, 1, IN_A_GAME, COMPLETES_NOTHING, "",
     "T may be in the past or in the future."},
    {"reset", "", "go back to iteration 0", cmd_reset, 0, 0, IN_A_GAME, COMPLETES_NOTHING, "",
     "The run keeps its settings."},
    {"status", "", "show the run's figures", cmd_status, 0, 0, IN_A_GAME, COMPLETES_NOTHING, "",
     "For a matrix game it also shows how often each pair of actions was played. 'help figures' "
     "says what each figure means."},
    {"bounds", "", "show the paper's bounds, term by term", cmd_bounds, 0, 0, IN_A_GAME,
     COMPLETES_NOTHING, "",
     "They apply to algorithm cfr with simultaneous updates, in a constant-sum game without locks. "
     "'plot bound regret_bound' draws them."},
    {"states", "[PATTERN] [sort=KEY] [limit=N]", "list information states", cmd_states, 0, 4,
     IN_A_GAME, COMPLETES_STATE, "sort=regret sort=error sort=reach sort=name limit=",
     "PATTERN is part of a name or description, or a whole name with * and ? as wildcards. KEY is "
     "regret, error, reach or name."},
    {"browse", "[PATTERN]", "browse the states with the arrow keys", cmd_browse, 0, 1, IN_A_GAME,
     COMPLETES_STATE, "",
     "Single keys there step, run, pause and go back. Without the full screen it is the same as "
     "'states'."},
    {"inspect", "STATE", "show one state in full", cmd_inspect, 1, 1, IN_A_GAME, COMPLETES_STATE,
     "",
     "For each action: its true and estimated cumulative regret, the current and the average "
     "policy, and its counterfactual value under the current policies."},
    {"watch", "STATE", "keep a state on the screen", cmd_watch, 1, 1, IN_A_GAME, COMPLETES_STATE,
     "", "Without the full screen, the state is printed after each step or run."},
    {"unwatch", "[STATE]", "stop watching a state, or all", cmd_unwatch, 0, 1, IN_A_GAME,
     COMPLETES_STATE, "", "The pane's rows go back to the charts."},
    {"explain", "STATE", "work through the last update", cmd_explain, 1, 1, IN_A_GAME,
     COMPLETES_STATE, "",
     "From the state's histories to its new policy and average, with the solver's own numbers."},
    {"tree", "[STATE] [depth=N]", "draw the game tree", cmd_tree, 0, 2, IN_A_GAME, COMPLETES_STATE,
     "depth=",
     "From the root, or below each history of a state. Nodes with the same name in brackets are "
     "one information state."},
    {"plot", "[WHAT...]", "choose the charts, or print them", cmd_plot, 0, MOST_PLOTS + 2,
     IN_A_GAME, COMPLETES_PLOT, "",
     "WHAT is a figure (see 'help figures'), 'link', 'policy STATE' or 'regret STATE'. The bounds "
     "are drawn over exploitability. "
     "The first charts are 'plot exploitability error'."},
    {"runs", "", "list the runs", cmd_runs, 0, 0, ANYWHERE, COMPLETES_NOTHING, "",
     "The charts show the latest eight since the game was loaded."},
    {"use", "N", "switch to run N", cmd_use, 1, 1, IN_A_GAME, COMPLETES_RUN, "",
     "Its game and settings become the current ones."},
    {"drop", "N... | others", "remove runs", cmd_drop, 1, ANY_NUMBER, IN_A_GAME, COMPLETES_RUN,
     "others", "'drop others' keeps only the current run."},
    {"sweep", "KEY=A,B... iterations=N [threads=K] [shard=I/N] [out=FILE]",
     "run a grid of settings on all cores", cmd_sweep, 1, ANY_NUMBER, ANYWHERE, COMPLETES_SWEEP,
     "game= iterations= threads= shard= out=",
     "KEY is game or any setting, and seed=1..5 is a range. p varies only with link=poly, and "
     "temperature only with link=exp. "
     "With out=, the same command resumes an interrupted sweep. shard=2/8 does the second of eight "
     "parts."},
    {"report", "[FILE...] [game=G] [figure=F] [partitions=N] [top=N] [out=FILE]",
     "rank and chart a sweep's results", cmd_report, 0, ANY_NUMBER, ANYWHERE, COMPLETES_FILE,
     "game= figure=error figure=curves figure=best figure=links figure=none partitions= top= out=",
     "Without a file it reports the last sweep. F is error, curves, best, links or none; N is the "
     "count at which 'links' compares them all. "
     "out= writes the ranking as CSV, and 'export chart' then writes the figures."},
    {"export", "curve|policy|features|game|chart FILE", "write a file for other tools", cmd_export,
     2, ANY_NUMBER, ANYWHERE, COMPLETES_EXPORT, "",
     "curve: CSV of the runs on this game. policy: CSV, or JSON if FILE ends in .json; add "
     "'current' for the current policy. "
     "features: CSV. game: Gambit .efg. chart: SVG of the charts last shown; add a chart's name "
     "for that one alone."},
    {"evaluate", "FILE", "score a policy from a file", cmd_evaluate, 1, ANY_NUMBER, IN_A_GAME,
     COMPLETES_FILE, "",
     "FILE is CSV with the columns state, action and probability, or JSON of probabilities by "
     "state and action, as 'export policy' writes."},
    {"save", "FILE", "save the whole workspace", cmd_save, 1, ANY_NUMBER, ANYWHERE, COMPLETES_FILE,
     "", "Games, runs, settings, curves and watches."},
    {"open", "FILE", "open a saved workspace", cmd_open, 1, ANY_NUMBER, ANYWHERE, COMPLETES_FILE,
     "", "It replaces the present one. At a prompt, unsaved work is first kept for 'recover'."},
    {"recover", "[N]", "get back work that was not saved", cmd_recover, 0, 1, ANYWHERE,
     COMPLETES_NOTHING, "", "The last five unsaved workspaces are kept. 1 is the latest."},
    {"lock", "PLAYER|STATE uniform|P1,P2...", "fix a policy; the rest learn against it", cmd_lock,
     0, ANY_NUMBER, IN_A_GAME, COMPLETES_STATE, "uniform",
     "As in 'lock 2 uniform' or 'lock K: 1/4,3/4'. Like a setting, a lock starts a new run. 'lock' "
     "alone lists them."},
    {"unlock", "[PLAYER|STATE]", "remove locks", cmd_unlock, 0, 1, IN_A_GAME, COMPLETES_STATE, "",
     "Without an argument it removes them all."},
    {"play", "[PLAYER] [seed=N] | off", "play hands against the average policy", cmd_play, 0, 2,
     IN_A_GAME, COMPLETES_NOTHING, "1 2 seed= off",
     "Type an action to move, and 'stop' to leave. After each hand you see what each choice cost, "
     "beside a best response."},
    {"lesson", "[NAME|FILE]", "list or start the guided lessons", cmd_lesson, 0, ANY_NUMBER,
     ANYWHERE, COMPLETES_LESSON, "",
     "At a pause you may type any command. Enter goes on, and 'stop' leaves the lesson."},
    {"demo", "", "race the two links on Leduc hold'em", cmd_demo, 0, 0, ANYWHERE, COMPLETES_NOTHING,
     "", "It starts from the default settings."},
    {"say", "TEXT", "narrate, in a script", cmd_say, 0, ANY_NUMBER, ANYWHERE, COMPLETES_NOTHING, "",
     "Braces quote live numbers: {exploitability} or any figure or setting, {exploitability 2} of "
     "run 2, {iteration}, {states}, "
     "and {regret STATE ACTION}, with estimate, current or average in place of regret."},
    {"ask", "TEXT", "ask for a prediction, in a script", cmd_ask, 1, ANY_NUMBER, ANYWHERE,
     COMPLETES_NOTHING, "",
     "Like 'say', and then waits for any answer. Without a prompt it does not wait."},
    {"pause", "", "wait for Enter, in a script", cmd_pause, 0, 0, ANYWHERE, COMPLETES_NOTHING, "",
     "Commands work meanwhile. Without a prompt it does not wait."},
    {"source", "FILE", "run a script", cmd_source, 1, ANY_NUMBER, ANYWHERE, COMPLETES_FILE, "",
     "It stops at its first error. ';' separates commands, and '#' starts a comment."},
    {"help", "[TOPIC]", "explain a command, setting, 'figures' or 'keys'", cmd_help, 0, 1, ANYWHERE,
     COMPLETES_TOPIC, "", "The manual is 'man regretlab'."},
    {"quit", "", "leave", cmd_quit, 0, 0, ANYWHERE, COMPLETES_NOTHING, "",
     "So does Ctrl-D. Unsaved work is kept for 'recover'."},
};

const size_t command_count = RGL_COUNT(command_table);

const command *find_command(const char *name, rgl_error *error)
{
    size_t index;
    if (strcmp(name, "exit") == 0 || strcmp(name, "?") == 0)
        name = *name == '?' ? "help" : "quit";
    return rgl_match_word(RGL_NAMES(command_table, command_count), "command", name, &index, error)
               ? &command_table[index]
               : NULL;
}

bool dispatch(shell *sh, const string_list *words)
{
    const arguments all = {words->count, words->items}, args = skip_arguments(all, 1);
    char *whole = join_arguments(all);
    const bool moves = is_move(sh, whole), moved = moves && make_move(sh, whole);
    free(whole);
    if (moves)
        return moved;

    const command *chosen = find_command(words->items[0], &sh->error);
    if (!chosen)
        return sh->play && refuse_move(sh, words->items[0]);
    if (args.count < chosen->least || args.count > chosen->most)
        return FAIL(sh, "too %s arguments; usage: %s %s",
                    args.count < chosen->least ? "few" : "many", chosen->name, chosen->usage);
    if (chosen->needs_game && !sh->lab.current)
        return FAIL(sh, "no game is loaded; try 'load kuhn', or 'games' for the list");
    return chosen->function(sh, args);
}
