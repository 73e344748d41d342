// SPDX-License-Identifier: GPL-3.0-or-later
// tree.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "commands/inspecting/histories.h"
#include "commands/inspecting/tree_outline.h"
#include "lab/replay.h"
#include "shell/completion.h"
#include "shell/output.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { LINES_WANTED = 80, MOST_DEPTH = 40, MOST_HISTORIES = 6 };

static size_t count_lines(const rgl_game *game, size_t node, size_t depth)
{
    size_t lines = 1;
    for (size_t child = node + 1;
         depth && child < game->nodes.items[node].end && lines <= MOST_TREE_LINES;
         child = game->nodes.items[child].end)
        lines += count_lines(game, child, depth - 1);
    return lines;
}

static void describe_node(const tree_view *view, size_t index, rgl_buffer *text)
{
    const rgl_game *game = rgl_solver_game(view->solver);
    const rgl_node *node = &game->nodes.items[index];
    if (node->kind == RGL_CHANCE) {
        rgl_buffer_add(text, "chance");
    } else if (node->kind == RGL_DECISION) {
        rgl_buffer_printf(text, "P%d [%s]%s", rgl_game_state_player(game, node->index),
                          rgl_game_state_name(game, node->index),
                          node->index == view->marked ? " <==" : "");
    } else {
        for (size_t player = 0; player < game->players; player++)
            rgl_buffer_printf(text, "%s%s", player ? ", " : "pays ",
                              rounded(rgl_leaf_payoffs(game, index)[player], 5).text);
    }
}

/* For programs: a record for each node, with the probabilities of the move that leads to it. */
static void add_node_rows(table *rows, tree_view *view, size_t index, size_t depth)
{
    const rgl_game *game = rgl_solver_game(view->solver);
    const rgl_node *nodes = game->nodes.items;
    double current = (double)NAN, average = (double)NAN;
    if (depth < view->depth) {
        const size_t parent = nodes[index].parent, move = rgl_node_move(game, index);
        const bool decides = nodes[parent].kind == RGL_DECISION;
        const rgl_action_view action =
            decides ? rgl_view_action(view->solver, nodes[parent].index, move)
                    : (rgl_action_view){0};
        current = decides ? action.current : rgl_move_probability(game, parent, move, NULL);
        average = decides ? action.average : current;
    }
    rgl_buffer node = {0}, history = {0};
    describe_node(view, index, &node);
    describe_history(game, index, &history);
    put_word(rows, "history", NULL, rgl_buffer_text(&history));
    put_word(rows, "node", NULL, rgl_buffer_text(&node));
    put_number(rows, "current", NULL, current);
    put_number(rows, "average", NULL, average);
    if (rgl_solver_settings(view->solver)->sampling)
        put_word(rows, "sampled", NULL, samplers_of(view, index, " ", "P").text);
    end_row(rows);
    view->lines++;
    rgl_buffer_free(&node);
    rgl_buffer_free(&history);
    for (size_t child = index + 1;
         depth && child < nodes[index].end && view->lines < MOST_TREE_LINES;
         child = nodes[child].end)
        add_node_rows(rows, view, child, depth - 1);
}

/* As deep as fits in a few screens. */
static size_t choose_depth(const rgl_game *game, const size_t *roots, size_t count)
{
    for (size_t depth = 2; depth <= MOST_DEPTH; depth++) {
        size_t lines = 0;
        for (size_t i = 0; i < count; i++)
            lines += count_lines(game, roots[i], depth);
        if (lines > LINES_WANTED)
            return depth - 1;
    }
    return MOST_DEPTH;
}

static bool parse_word(shell *sh, const char *word, tree_view *view)
{
    uint64_t depth;
    if (option_value(word, "depth")) {
        const bool ok =
            parse_count(sh, "depth", option_value(word, "depth"), 1, MOST_DEPTH, &depth);
        view->depth = ok ? (size_t)depth : 0;
        return ok;
    }
    if (strcasecmp(word, "current") != 0 ||
        rgl_game_find_state(current_game(sh), word, &(size_t){0}))
        return parse_state(sh, word, &view->marked);
    view->current = true;
    return true;
}

static bool cmd_tree(shell *sh, arguments args)
{
    const rgl_game *game = current_game(sh);
    tree_view view = {.solver = sh->lab.current->solver, .marked = SIZE_MAX};
    bool ok = needs_tree(sh, "'tree'");
    for (size_t i = 0; ok && i < args.count; i++)
        ok = parse_word(sh, args.words[i], &view);
    if (!ok || !run_last_samples(sh->lab.current, &view.samples, &sh->progress, &sh->error))
        return false;
    size_t roots[MOST_HISTORIES] = {0}, found = view.marked == SIZE_MAX;
    for (size_t node = 0; view.marked != SIZE_MAX && node < game->nodes.count; node++) {
        if (is_node_of(game, node, view.marked) && found++ < MOST_HISTORIES)
            roots[found - 1] = node;
    }
    const size_t shown = rgl_min_size(found, MOST_HISTORIES);
    if (!view.depth)
        view.depth = choose_depth(game, roots, shown);
    table rows = new_table(sh, "node");
    if (sh->format == FORMAT_TABLE)
        print_outline_key(sh, &view);
    for (size_t i = 0; i < shown; i++) {
        if (sh->format == FORMAT_TABLE)
            print_outline(sh, &view, roots[i]);
        else
            add_node_rows(&rows, &view, roots[i], view.depth);
    }
    print_table(sh, &rows);
    if (found > shown)
        say(sh, "These are %zu of the state's %s histories.", shown, rgl_grouped(found).text);
    if (view.lines >= MOST_TREE_LINES)
        say(sh, "The drawing stops at %d lines; give a state, or a smaller depth.",
            MOST_TREE_LINES);
    rgl_free_sample_watch(&view.samples);
    return true;
}

const command tree_commands[] = {
    {"tree", "[STATE] [depth=N] [current]", "draw the game tree", cmd_tree, 0, 3,
     "From the root, or below each history of a state. Nodes with the same name in brackets are "
     "one information state. The probabilities are the average policy's, unless you add 'current'.",
     .keywords = "depth= current", .complete = complete_state, .needs_game = true,
     .example = "load kuhn; step 100; tree"},
    {0}};
