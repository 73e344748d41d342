// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/inspecting/tree_outline.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "chart/glyphs.h"
#include "commands/inspecting/histories.h"
#include "learn/view.h"
#include "shell/output.h"

/* A move, and any chance moves after it, down to where the next line starts. */
typedef struct branch {
    size_t node, depth;
    rgl_phrase label;
} branch;

typedef RGL_ARRAY(branch) branch_list;

rgl_phrase samplers_of(const tree_view *view, size_t node, const char *separator,
                       const char *prefix)
{
    rgl_phrase samplers = {""};
    for (size_t i = 0, last = SIZE_MAX; i < view->samples.visits.count; i++) {
        const rgl_visit *visit = &view->samples.visits.items[i];
        if (visit->node == node && visit->player != last)
            rgl_phrase_join(&samplers, separator,
                            rgl_phrase_of("%s%zu", prefix, (last = visit->player) + 1).text);
    }
    return samplers;
}

/* Only never and always are 0% and 100%. */
static rgl_phrase percent(double probability)
{
    const double whole = round(100 * probability);
    if (whole == 0 && probability > 0)
        return rgl_phrase_of("<1%%");
    return whole == 100 && probability < 1 - 1e-12 ? rgl_phrase_of(">99%%")
                                                   : rgl_phrase_of("%.0f%%", whole);
}

/* `chance` is the probability of the chance moves so far, or -1 before the first. */
static void add_branches(const rgl_game *game, branch from, double chance, branch_list *list)
{
    const rgl_node *nodes = game->nodes.items;
    if (nodes[from.node].kind != RGL_CHANCE || !from.depth) {
        if (chance >= 0)
            rgl_phrase_join(&from.label, " ", rgl_phrase_of("(%s)", percent(chance).text).text);
        MUST_PUSH(*list, from);
        return;
    }
    for (size_t child = from.node + 1, move = 0;
         child < nodes[from.node].end && list->count < MOST_TREE_LINES;
         child = nodes[child].end, move++) {
        branch next = {child, from.depth - 1, from.label};
        const char *name = rgl_move_name(game, from.node, move);
        rgl_phrase_join(&next.label, " ", *name ? name : rgl_grouped(move + 1).text);
        add_branches(game, next, fabs(chance) * rgl_move_probability(game, from.node, move, NULL),
                     list);
    }
}

static void add_payoffs(const tree_view *view, size_t node, rgl_buffer *line)
{
    const rgl_game *game = rgl_solver_game(view->solver);
    for (size_t player = 0; player < (game->players == 2 && game->constant_sum ? 1 : game->players);
         player++)
        rgl_buffer_printf(line, "%s%s", player ? "/" : "→ ",
                          rounded(rgl_leaf_payoffs(game, node)[player], 5).text);
    rgl_buffer_add(line, samplers_of(view, node, "", " *").text);
}

/* Lists the moves that go on below it. Those that end the game are in the line itself. */
static void describe(const tree_view *view, const branch *at, rgl_buffer *line, branch_list *below)
{
    const rgl_game *game = rgl_solver_game(view->solver);
    const rgl_node *nodes = game->nodes.items, *node = &nodes[at->node];
    if (node->kind == RGL_TERMINAL) {
        add_payoffs(view, at->node, line);
        return;
    }
    if (node->kind == RGL_CHANCE) {
        rgl_buffer_add(line, "chance …");
        return;
    }
    rgl_buffer_printf(line, "P%d [%s]%s%s", rgl_game_state_player(game, node->index),
                      rgl_game_state_name(game, node->index),
                      samplers_of(view, at->node, "", " *").text,
                      node->index == view->marked ? " <==" : "");
    for (size_t child = at->node + 1, move = 0; child < node->end;
         child = nodes[child].end, move++) {
        const char *name = rgl_move_name(game, at->node, move);
        const bool ends = nodes[child].kind == RGL_TERMINAL;
        rgl_buffer_printf(line, "%s %s%s%s%s", move ? "," : "", name,
                          *name && isdigit((unsigned char)name[strlen(name) - 1]) ? "=" : " ",
                          percent(rgl_policy(view->solver, !view->current, node->index, move)).text,
                          ends        ? " "
                          : at->depth ? ""
                                      : " …");
        if (ends)
            add_payoffs(view, child, line);
        else if (at->depth)
            add_branches(game, (branch){child, at->depth - 1, rgl_phrase_of("%s", name)}, -1,
                         below);
    }
}

static size_t shown_columns(const shell *sh, const char *text)
{
    rgl_buffer shown = {0};
    add_displayable(&shown, text, sh->host.ascii);
    const size_t columns = text_columns(rgl_buffer_text(&shown));
    rgl_buffer_free(&shown);
    return columns;
}

/* A last decision that follows the last move goes on in the same line, where it fits. */
static bool continues(const shell *sh, const tree_view *view, size_t node, const branch_list *below,
                      rgl_buffer *line)
{
    const rgl_node *nodes = rgl_solver_game(view->solver)->nodes.items;
    if (below->count != 1 || nodes[below->items->node].parent != node ||
        nodes[below->items->node].end != nodes[node].end)
        return false;
    const size_t length = line->length;
    branch_list further = {0};
    rgl_buffer_add(line, " → ");
    describe(view, below->items, line, &further);
    free(further.items);
    if (!further.count && shown_columns(sh, rgl_buffer_text(line)) <= sh->host.width)
        return true;
    rgl_buffer_truncate(line, length);
    return false;
}

static void print_branch(shell *sh, tree_view *view, const branch *at, const char *stem,
                         const char *stem_below)
{
    rgl_buffer line = {0};
    branch_list below = {0};
    rgl_buffer_printf(&line, "%s%s%s", stem, at->label.text, *at->label.text ? " " : "");
    describe(view, at, &line, &below);
    if (continues(sh, view, at->node, &below, &line))
        below.count = 0;
    char *hanging = format_text("%s%s    ", stem_below, below.count ? "│" : " ");
    say_hanging(sh, rgl_buffer_text(&line), hanging);
    free(hanging);
    view->lines++;
    for (size_t i = 0; i < below.count && view->lines < MOST_TREE_LINES; i++) {
        const bool last = i + 1 == below.count;
        char *own = format_text("%s%s", stem_below, last ? "└ " : "├ "),
             *further = format_text("%s%s", stem_below, last ? "  " : "│ ");
        print_branch(sh, view, &below.items[i], own, further);
        free(own);
        free(further);
    }
    free(below.items);
    rgl_buffer_free(&line);
}

void print_outline_key(shell *sh, const tree_view *view)
{
    const rgl_game *game = rgl_solver_game(view->solver);
    say_heading(sh, "moves (chance) player [state] %s policy → payoff%s%s",
                view->current ? "current" : "average",
                game->players == 2 && game->constant_sum ? " to P1" : "s",
                rgl_solver_settings(view->solver)->sampling ? "; *1 sampled for P1" : "");
}

void print_outline(shell *sh, tree_view *view, size_t root)
{
    rgl_buffer history = {0};
    branch_list starts = {0};
    if (root)
        describe_history(rgl_solver_game(view->solver), root, &history);
    add_branches(rgl_solver_game(view->solver),
                 (branch){root, view->depth, rgl_phrase_of("%s", rgl_buffer_text(&history))}, -1,
                 &starts);
    for (size_t i = 0; i < starts.count && view->lines < MOST_TREE_LINES; i++)
        print_branch(sh, view, &starts.items[i], "", "");
    free(starts.items);
    rgl_buffer_free(&history);
}
