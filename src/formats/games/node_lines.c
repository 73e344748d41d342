// SPDX-License-Identifier: GPL-3.0-or-later
// The line format of LiteEFG and of MIT 6.S890: nodes in any order, each named by its path.
#include "config.h"

#include "base/number.h"
#include "base/text.h"
#include "formats/games/formats.h"
#include "formats/lines.h"
#include "game/builder_states.h"
#include "game/builder_tree.h"

#include <stdlib.h>
#include <string.h>

typedef struct listed_node {
    size_t line;
    rgl_node_kind kind;
    uint32_t player, set;
    size_t first, count; /* its moves, in `labels` and `numbers`; a terminal's payoffs */
    bool reached;
} listed_node;

typedef struct listed_set {
    const char *name;
    char *members;
    size_t line;
    uint32_t first_node, state;
} listed_set;

/* A node on the path of the walk, and the node whose order of moves it follows. */
typedef struct visit {
    uint32_t node, model;
    size_t next_move;
} visit;

typedef struct listing {
    rgl_source *source;
    rgl_builder *builder;
    size_t players, players_line;
    rgl_intern paths; /* numbered like the nodes */
    RGL_ARRAY(listed_node) nodes;
    RGL_ARRAY(listed_set) sets;
    RGL_ARRAY(const char *) labels;
    RGL_ARRAY(double) numbers;
    RGL_ARRAY(visit) path;
    RGL_ARRAY(const char *) names;
    rgl_buffer child;
} listing;

static char *next_word(char **rest)
{
    char *word = *rest + strspn(*rest, " \t"), *end = word + strcspn(word, " \t");
    if (end == word + 1 && *word == '#') /* a comment, where #1 might be an action */
        word = end = word + strlen(word);
    *rest = end + (*end != '\0');
    *end = '\0';
    return word;
}

/* One dialect ends its paths with a slash, and the other does not. */
static char *without_final_slash(char *path)
{
    const size_t length = strlen(path);
    if (length > 1 && path[length - 1] == '/')
        path[length - 1] = '\0';
    return path;
}

static bool expect_word(const listing *list, char **rest, const char *expected)
{
    const char *word = next_word(rest);
    return strcmp(word, expected) == 0 ||
           rgl_builder_fail(list->builder,
                            *word ? "expected '%s', but found '%.40s'"
                                  : "the line is cut off before '%s'%s",
                            expected, word);
}

static bool read_player(listing *list, const char *word, uint32_t *player)
{
    uint64_t number;
    if (!rgl_parse_count(word, &number) || number < 1 || number > UINT16_MAX)
        return rgl_builder_fail(list->builder, "'%.40s' is not a player number", word);
    if (number > list->players) {
        list->players = (size_t)number;
        list->players_line = list->source->line;
    }
    *player = (uint32_t)number - 1;
    return true;
}

/* Splits NAME=NUMBER. */
static bool read_pair(const listing *list, char *word, double *number)
{
    char *equals = strrchr(word, '=');
    if (!equals || !rgl_parse_typed_number(equals + 1, number))
        return rgl_builder_fail(list->builder, "expected NAME=NUMBER, but found '%.40s'", word);
    *equals = '\0';
    return true;
}

static bool add_move(listing *list, listed_node *node, const char *label, double number)
{
    node->count++;
    return (RGL_PUSH(list->labels, label) && RGL_PUSH(list->numbers, number)) ||
           rgl_builder_fail(list->builder, "out of memory");
}

static bool read_payoffs(listing *list, listed_node *node, char *rest)
{
    double payoffs[RGL_MAX_PLAYERS] = {0}, payoff = 0;
    for (char *word; *(word = next_word(&rest));) {
        uint32_t player = 0;
        if (!read_pair(list, word, &payoff) || !read_player(list, word, &player))
            return false;
        if (player < RGL_MAX_PLAYERS && node->player >> player & 1)
            return rgl_builder_fail(list->builder, "player %u's payoff is given twice", player + 1);
        if (player < RGL_MAX_PLAYERS) {
            payoffs[player] = payoff;
            node->player |= 1U << player; /* of a terminal: who has a payoff */
        }
    }
    for (size_t player = 0; node->player >> player; player++) {
        if (!add_move(list, node, "", payoffs[player]))
            return false;
    }
    return true;
}

static bool read_node(listing *list, char *rest)
{
    const char *path = without_final_slash(next_word(&rest)), *kind = next_word(&rest);
    listed_node node = {.line = list->source->line, .set = RGL_NONE, .first = list->labels.count};
    bool ok;
    if (strcmp(kind, "leaf") == 0 || strcmp(kind, "terminal") == 0) {
        node.kind = RGL_TERMINAL;
        ok = expect_word(list, &rest, "payoffs") && read_payoffs(list, &node, rest);
    } else if (strcmp(kind, "chance") == 0 || strcmp(kind, "player") == 0) {
        node.kind = *kind == 'c' ? RGL_CHANCE : RGL_DECISION;
        ok = (node.kind == RGL_CHANCE || read_player(list, next_word(&rest), &node.player)) &&
             expect_word(list, &rest, "actions");
        double probability = 0;
        for (char *word; ok && *(word = next_word(&rest));)
            ok = (node.kind == RGL_DECISION || read_pair(list, word, &probability)) &&
                 add_move(list, &node, without_final_slash(word), probability);
        ok = ok && (node.count ||
                    rgl_builder_fail(list->builder, "the line is cut off before its actions"));
    } else {
        return rgl_builder_fail(list->builder,
                                *kind
                                    ? "expected chance, player, leaf or terminal, but found '%.40s'"
                                    : "the line is cut off%s",
                                kind);
    }
    if (ok && rgl_intern_add_text(&list->paths, path) < list->nodes.count)
        return rgl_builder_fail(list->builder, "node %.100s is listed twice", path);
    return ok &&
           ((rgl_intern_count(&list->paths) > list->nodes.count && RGL_PUSH(list->nodes, node)) ||
            rgl_builder_fail(list->builder, "out of memory"));
}

static bool read_line(listing *list, char *rest)
{
    const char *keyword = next_word(&rest);
    if (!*keyword || rgl_starts_comment(keyword))
        return true;
    if (strcmp(keyword, "node") == 0)
        return read_node(list, rest);
    if (strcmp(keyword, "infoset") != 0)
        return rgl_builder_fail(list->builder, "expected node or infoset, but found '%.40s'",
                                keyword);
    listed_set set = {.name = next_word(&rest), .line = list->source->line, .state = RGL_NONE};
    if (!expect_word(list, &rest, "nodes"))
        return false;
    set.members = rest;
    return RGL_PUSH(list->sets, set) || rgl_builder_fail(list->builder, "out of memory");
}

static bool assign_members(listing *list, uint32_t index)
{
    listed_set *set = &list->sets.items[index];
    list->source->line = set->line;
    for (const char *path; *(path = without_final_slash(next_word(&set->members)));) {
        const uint32_t found = rgl_intern_find_text(&list->paths, path);
        if (found == RGL_NONE || list->nodes.items[found].kind != RGL_DECISION)
            return rgl_builder_fail(list->builder,
                                    "%.100s is not a player's node; is the file cut off?", path);
        if (list->nodes.items[found].set != RGL_NONE)
            return rgl_builder_fail(list->builder, "node %.100s is in two information sets", path);
        list->nodes.items[found].set = index;
    }
    return true;
}

/* In files that LiteEFG generates, a move is the child's whole path. Its last step is the action,
 * which the same action in other states has too. The list lasts until the next call. */
static const char *const *move_names(listing *list, uint32_t index)
{
    const listed_node *node = &list->nodes.items[index];
    const char **labels = &list->labels.items[node->first];
    if (!RGL_RESERVE(list->names, node->count))
        return labels;
    for (size_t move = 0; move < node->count; move++) {
        const bool is_path = rgl_intern_find_text(&list->paths, labels[move]) != RGL_NONE;
        list->names.items[move] = is_path ? rgl_base_name(labels[move]) : labels[move];
    }
    return list->names.items;
}

/* In any order. A move that is a child's whole path differs from node to node. */
static bool has_same_moves(const listing *list, const listed_node *node, const listed_node *model)
{
    const char *const *own = &list->labels.items[node->first], *const *usual =
                                                                   &list->labels
                                                                        .items[model->first];
    bool same = node->count == model->count;
    for (size_t move = 0; same && move < node->count; move++) {
        same = strcmp(own[move], usual[move]) == 0 ||
               rgl_intern_find_text(&list->paths, own[move]) != RGL_NONE;
        for (size_t other = 0; !same && other < node->count; other++)
            same = strcmp(own[other], usual[move]) == 0;
    }
    return same;
}

static bool enter_decision(listing *list, visit *step)
{
    const listed_node *node = &list->nodes.items[step->node];
    /* A node that no line puts in an information set is in one of its own. */
    listed_set alone = {.name = rgl_intern_key(&list->paths, step->node), .state = RGL_NONE};
    listed_set *set = node->set == RGL_NONE ? &alone : &list->sets.items[node->set];
    if (set->state == RGL_NONE) {
        set->first_node = step->node;
        set->state = rgl_builder_add_state(list->builder, node->player, set->name, node->count,
                                           move_names(list, step->node));
        rgl_builder_describe(list->builder, "player %u, at %s", node->player + 1,
                             rgl_intern_key(&list->paths, step->node));
    }
    const listed_node *model = &list->nodes.items[set->first_node];
    if (model->player != node->player || !has_same_moves(list, node, model))
        return rgl_builder_fail(
            list->builder,
            "the nodes of information set '%.100s' differ in their player or their actions",
            set->name);
    step->model = set->first_node;
    return rgl_builder_visit(list->builder, set->state);
}

static bool enter(listing *list, uint32_t index)
{
    listed_node *node = &list->nodes.items[index];
    const double *numbers = &list->numbers.items[node->first];
    list->source->line = node->line;
    if (node->reached)
        return rgl_builder_fail(list->builder, "two moves lead to node %.100s",
                                rgl_intern_key(&list->paths, index));
    node->reached = true;
    if (node->kind == RGL_TERMINAL)
        return node->player + 1 == 1U << list->players
                   ? rgl_builder_payoffs(list->builder, list->players, numbers)
                   : rgl_builder_fail(list->builder, "a payoff is missing; is the line cut off?");
    visit step = {.node = index, .model = index};
    const bool ok = node->kind == RGL_CHANCE ? rgl_builder_chance(list->builder, node->count,
                                                                  move_names(list, index), numbers)
                                             : enter_decision(list, &step);
    return ok && (RGL_PUSH(list->path, step) || rgl_builder_fail(list->builder, "out of memory"));
}

static bool enter_child(listing *list, visit *step)
{
    const listed_node *node = &list->nodes.items[step->node];
    const size_t move = step->next_move++;
    const char *parent = rgl_intern_key(&list->paths, step->node);
    const char *label = list->labels.items[list->nodes.items[step->model].first + move];
    rgl_buffer_truncate(&list->child, 0);
    rgl_buffer_printf(&list->child, "%s/%s:%s", strcmp(parent, "/") == 0 ? "" : parent,
                      node->kind == RGL_CHANCE ? "C" : rgl_phrase_of("P%u", node->player + 1).text,
                      label);
    uint32_t child = rgl_intern_find_text(&list->paths, rgl_buffer_text(&list->child));
    if (child == RGL_NONE)
        child = rgl_intern_find_text(&list->paths, list->labels.items[node->first + move]);
    if (child != RGL_NONE)
        return enter(list, child);
    list->source->line = node->line;
    return rgl_builder_fail(list->builder, "node %.200s is missing; is the file cut off?",
                            rgl_buffer_text(&list->child));
}

static bool walk(listing *list)
{
    const uint32_t root = rgl_intern_find_text(&list->paths, "/");
    if (!list->nodes.count)
        return rgl_builder_fail(list->builder, "the file lists no nodes");
    bool ok = enter(list, root == RGL_NONE ? 0 : root);
    while (ok && list->path.count) {
        visit *step = &list->path.items[list->path.count - 1];
        if (step->next_move < list->nodes.items[step->node].count)
            ok = enter_child(list, step);
        else
            list->path.count--;
    }
    for (size_t i = 0; ok && i < list->nodes.count; i++) {
        list->source->line = list->nodes.items[i].line;
        ok = list->nodes.items[i].reached ||
             rgl_builder_fail(list->builder, "no move leads to node %.100s",
                              rgl_intern_key(&list->paths, i));
    }
    return ok;
}

static bool read_game(rgl_source *source)
{
    listing list = {.source = source, .builder = source->builder};
    bool ok = true, has_payoffs = false;
    source->line--;
    for (char *line = source->text; ok && *line;) {
        char *end = line + strcspn(line, "\n"), *next = end + (*end != '\0');
        *end = '\0';
        source->line++;
        ok = rgl_builder_tick(list.builder) && read_line(&list, line);
        line = next;
    }
    for (size_t i = 0; i < list.nodes.count; i++)
        has_payoffs |= list.nodes.items[i].kind == RGL_TERMINAL;
    if (ok && has_payoffs && !rgl_builder_players(list.builder, list.players)) {
        source->line = list.players_line;
        ok = false;
    }
    ok = ok && (has_payoffs ||
                rgl_builder_fail(list.builder, "the file is cut off: no node has payoffs"));
    for (uint32_t i = 0; ok && i < list.sets.count; i++)
        ok = rgl_builder_tick(list.builder) && assign_members(&list, i);
    ok = ok && walk(&list);
    rgl_intern_free(&list.paths);
    rgl_buffer_free(&list.child);
    free(list.nodes.items);
    free(list.sets.items);
    free(list.labels.items);
    free(list.names.items);
    free(list.numbers.items);
    free(list.path.items);
    return ok;
}

static bool has_word(const char *line, const char *word)
{
    for (const char *at = line; *at && *at != '\n'; at = rgl_skip_spaces(at)) {
        if (rgl_starts_with(at, word) && rgl_starts_with_word(at, word))
            return true;
        at += strcspn(at, " \t\n");
    }
    return false;
}

/* Two of a line's three signs will do, so that a mistyped line is no title. */
static bool recognizes(const char *line)
{
    const char *second = rgl_skip_spaces(line + strcspn(line, " \t\n"));
    const bool keyword = rgl_starts_with(line, "node ") || rgl_starts_with(line, "node\t") ||
                         rgl_starts_with(line, "infoset ") || rgl_starts_with(line, "infoset\t");
    const bool path = *second == '/' && (keyword || has_word(line, "player") ||
                                         has_word(line, "chance") || has_word(line, "leaf"));
    const bool list =
        has_word(line, "actions") || has_word(line, "payoffs") || has_word(line, "nodes");
    return keyword + path + list >= 2;
}

const rgl_format rgl_node_lines = {recognizes, read_game};
