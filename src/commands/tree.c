// SPDX-License-Identifier: GPL-3.0-or-later
// tree.
#include "config.h"

#include "chart/glyphs.h"
#include "commands/commands.h"
#include "commands/histories.h"
#include "shell/completion.h"
#include "shell/output.h"

#include <math.h>
#include <stdlib.h>

enum { LINES_WANTED = 80, MOST_LINES = 5000, MOST_DEPTH = 40, MOST_HISTORIES = 6 };

typedef struct drawing {
    const rgl_solver *solver;
    const rgl_game *game;
    size_t marked; /* a state, or SIZE_MAX */
    rgl_sample_watch samples;
    size_t lines;
    rgl_buffer branches; /* of the ancestors */
    table rows;
} drawing;

static size_t count_lines(const rgl_game *game, size_t node, size_t depth)
{
    size_t lines = 1;
    for (size_t child = node + 1;
         depth && child < game->nodes.items[node].end && lines <= MOST_LINES;
         child = game->nodes.items[child].end)
        lines += count_lines(game, child, depth - 1);
    return lines;
}

static void describe_node(const drawing *pen, size_t index, rgl_buffer *text)
{
    const rgl_game *game = pen->game;
    const rgl_node *node = &game->nodes.items[index];
    if (node->kind == RGL_CHANCE) {
        rgl_buffer_add(text, "chance");
    } else if (node->kind == RGL_DECISION) {
        rgl_buffer_printf(text, "P%d [%s]%s", rgl_game_state_player(game, node->index),
                          rgl_game_state_name(game, node->index),
                          node->index == pen->marked ? " <==" : "");
    } else {
        for (size_t player = 0; player < game->players; player++)
            rgl_buffer_printf(text, "%s%s", player ? ", " : "pays ",
                              rounded(rgl_leaf_payoffs(game, index)[player], 5).text);
    }
}

static void add_node_row(drawing *pen, size_t index, const char *branch, const char *move_name,
                         bool cut)
{
    const rgl_game *game = pen->game;
    double current = (double)NAN, average = (double)NAN;
    if (*branch) {
        const size_t parent = game->nodes.items[index].parent, move = rgl_node_move(game, index);
        current = average = rgl_move_probability(game, parent, move, pen->solver->policy);
        if (game->nodes.items[parent].kind == RGL_DECISION)
            average = rgl_solver_average_policy(pen->solver, game->nodes.items[parent].index, move);
    }
    rgl_buffer node = {0}, history = {0};
    describe_node(pen, index, &node);
    if (pen->rows.format != FORMAT_TABLE)
        describe_history(game, index, &history);
    char *line = format_text("%s%s%s%s%s%s", rgl_buffer_text(&pen->branches), branch, move_name,
                             *move_name ? " → " : "", rgl_buffer_text(&node), cut ? " …" : "");
    put_word(&pen->rows, "history", NULL, rgl_buffer_text(&history));
    put_word(&pen->rows, "node", NULL, rgl_buffer_text(&node));
    put_word(&pen->rows, NULL, "move → node [information state]", line);
    put_probability(&pen->rows, "current", "current", current, 0);
    put_probability(&pen->rows, "average", "average", average, 0);
    rgl_phrase samplers = {""};
    for (size_t i = 0, last = SIZE_MAX; i < pen->samples.visits.count; i++) {
        const rgl_visit *visit = &pen->samples.visits.items[i];
        if (visit->node == index && visit->player != last)
            rgl_phrase_join(&samplers, " ", rgl_phrase_of("P%zu", (last = visit->player) + 1).text);
    }
    if (pen->solver->settings.sampling)
        put_word(&pen->rows, "sampled", "sampled for", samplers.text);
    end_row(&pen->rows);
    pen->lines++;
    free(line);
    rgl_buffer_free(&node);
    rgl_buffer_free(&history);
}

static void draw_children(drawing *pen, size_t node, size_t depth)
{
    const rgl_node *nodes = pen->game->nodes.items;
    const size_t length = pen->branches.length;
    for (size_t child = node + 1, move = 0;
         depth && child < nodes[node].end && pen->lines < MOST_LINES;
         child = nodes[child].end, move++) {
        const bool last = nodes[child].end == nodes[node].end;
        add_node_row(pen, child, last ? "└─ " : "├─ ", rgl_move_name(pen->game, node, move),
                     depth == 1 && nodes[child].kind != RGL_TERMINAL);
        rgl_buffer_add(&pen->branches, last ? "   " : "│  ");
        draw_children(pen, child, depth - 1);
        rgl_buffer_truncate(&pen->branches, length);
    }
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

static bool cmd_tree(shell *sh, arguments args)
{
    drawing pen = {.solver = sh->lab.current->solver,
                   .game = current_game(sh),
                   .marked = SIZE_MAX,
                   .rows = new_table(sh, "node")};
    uint64_t depth = 0;
    if (!needs_tree(sh, "'tree'"))
        return false;
    for (size_t i = 0; i < args.count; i++) {
        const char *value = option_value(args.words[i], "depth");
        if (value ? !parse_count(sh, "depth", value, 1, MOST_DEPTH, &depth)
                  : !parse_state(sh, args.words[i], &pen.marked))
            return false;
    }
    if (!run_last_samples(sh->lab.current, &pen.samples, &sh->progress, &sh->error))
        return false;
    size_t roots[MOST_HISTORIES] = {0}, found = pen.marked == SIZE_MAX;
    for (size_t node = 0; pen.marked != SIZE_MAX && node < pen.game->nodes.count; node++) {
        if (is_node_of(pen.game, node, pen.marked) && found++ < MOST_HISTORIES)
            roots[found - 1] = node;
    }
    const size_t shown = rgl_min_size(found, MOST_HISTORIES);
    if (!depth)
        depth = choose_depth(pen.game, roots, shown);
    for (size_t i = 0; i < shown; i++) {
        rgl_buffer history = {0};
        if (roots[i])
            describe_history(pen.game, roots[i], &history);
        add_node_row(&pen, roots[i], "", rgl_buffer_text(&history), false);
        draw_children(&pen, roots[i], (size_t)depth);
        rgl_buffer_free(&history);
    }
    print_table(sh, &pen.rows);
    if (found > shown)
        say(sh, "These are %zu of the state's %s histories.", shown, rgl_grouped(found).text);
    if (pen.lines >= MOST_LINES)
        say(sh, "The drawing stops at %d lines; give a state, or a smaller depth.", MOST_LINES);
    rgl_buffer_free(&pen.branches);
    free(pen.samples.visits.items);
    return true;
}

const command tree_commands[] = {{"tree", "[STATE] [depth=N]", "draw the game tree", cmd_tree, 0, 2,
                                  "From the root, or below each history of a state. Nodes with the "
                                  "same name in brackets are one information state.",
                                  .keywords = "depth=", .complete = complete_state,
                                  .needs_game = true},
                                 {0}};
