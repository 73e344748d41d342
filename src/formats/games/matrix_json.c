// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/games/matrix_json.h"

#include "formats/lines.h"

#include <string.h>

static const char payoff_keys[] =
    "payoffs payoff payoff_matrix payoffMatrix payoff_matrices matrix matrices utilities utility";
static const char label_keys[] = "strategies actions labels moves strategy_names action_names";
static const char title_keys[] =
    "name title game id description comment _comment note notes remark remarks source author date";

/* The items of the object, each in its role. */
typedef struct parts {
    const rgl_term *payoffs, *players, *zero_sum;
    const rgl_term *matrices[2], *labels[2]; /* by player */
} parts;

static bool give_role(rgl_reader *reader, const rgl_term *item, const rgl_term **role)
{
    if (*role)
        return RGL_REFUSE(reader, item->line, "this says again what line %zu has said",
                          (*role)->line);
    *role = item;
    return true;
}

/* By the list of players, or else by its sound. 0 if it is no player's. */
static size_t player_of(const parts *found, const char *key)
{
    const rgl_term *name = found->players ? found->players->first : NULL;
    for (size_t player = 1; name && player <= 2; player++, name = name->next) {
        if (name->kind == RGL_STRING && key && strcmp(name->text, key) == 0)
            return player;
    }
    return rgl_player_named(key);
}

/* One list for both players, or one for each. */
static bool take_labels(rgl_scope *scope, const rgl_term *item, parts *found)
{
    const bool shared = rgl_as_strings(scope, item);
    if (!shared && (item->kind != RGL_LIST || item->count != 2))
        return RGL_REFUSE(scope->reader, item->line,
                          "expected a list of labels for each of two players under '%s'",
                          item->key);
    const bool swapped = !shared && player_of(found, item->first->key) == 2;
    return give_role(scope->reader, shared ? item : item->first, &found->labels[swapped]) &&
           give_role(scope->reader, shared ? item : item->first->next, &found->labels[!swapped]);
}

static bool sort_item(rgl_scope *scope, const rgl_term *item, parts *found)
{
    rgl_reader *reader = scope->reader;
    const char *key = item->key ? item->key : "";
    const size_t player = player_of(found, key);
    if (rgl_is_one_of(key, payoff_keys))
        return give_role(reader, item, &found->payoffs);
    if (rgl_is_one_of(key, label_keys))
        return take_labels(scope, item, found);
    if (rgl_is_one_of(key, "zero_sum zerosum zero-sum") && item->kind == RGL_NAME)
        return give_role(reader, item, &found->zero_sum);
    if (rgl_is_one_of(key, "players num_players player_names")) {
        const double count = item->kind == RGL_NUMBER ? item->number : (double)item->count;
        return count == 2 ||
               RGL_REFUSE(reader, item->line, "expected 2 players; more need an .nfg file");
    }
    const bool is_text = item->kind == RGL_STRING && rgl_has_letter(item->text, strlen(item->text));
    const bool names_format =
        is_text && rgl_is_one_of(key, "type format") &&
        rgl_is_one_of(item->text, "matrix bimatrix normal normal-form normal_form strategic");
    if ((is_text && player) || names_format ||
        (item->kind != RGL_LIST && rgl_is_one_of(key, title_keys)))
        return true;
    if (player && item->kind != RGL_NUMBER)
        return give_role(reader, item,
                         rgl_as_strings(scope, item) ? &found->labels[player - 1]
                                                     : &found->matrices[player - 1]);
    if (*key == '(')
        return RGL_REFUSE(reader, item->line,
                          "keys such as %.40s are not read; write a list for each row", key);
    if (!rgl_item_named(&(rgl_term){.first = item->next}, payoff_keys) && !found->payoffs &&
        !found->matrices[0])
        return RGL_REFUSE(reader, item->line,
                          "not a game: expected the key 'payoffs', but found '%.40s'. If this is a "
                          "policy, 'evaluate FILE' scores it",
                          key);
    return RGL_REFUSE(reader, item->line,
                      "the key '%.40s' is not understood; a game has payoffs, and may have "
                      "strategies, players, a name and a description",
                      key);
}

/* An object of payoffs has the players as its keys, or else player 1's actions. */
static bool evaluate_payoffs(rgl_scope *scope, const parts *found, rgl_tensor *value)
{
    const rgl_term *payoffs = found->payoffs, *first = payoffs->first;
    if (rgl_is_record(payoffs) && payoffs->count == 2 && first->first && first->first->count &&
        !(rgl_is_record(first) && !rgl_is_record(first->first))) {
        const size_t one = player_of(found, first->key), other = player_of(found, first->next->key);
        if (one && one + other == 3)
            return rgl_evaluate_both(scope, one == 1 ? first : first->next,
                                     one == 1 ? first->next : first, value);
    }
    scope->lists++;
    const bool ok = scope->evaluate(scope, payoffs, value);
    scope->lists--;
    return ok;
}

/* The numbers of labels may show which way three axes are meant. */
static void settle_by_labels(const parts *found, rgl_tensor *value)
{
    if (value->rank != 3 || value->layout || !found->labels[0] || !found->labels[1])
        return;
    const size_t rows = found->labels[0]->count, columns = found->labels[1]->count,
                 *shape = value->shape;
    const bool pairs = shape[0] == rows && shape[1] == columns && shape[2] == 2,
               matrices = shape[0] == 2 && shape[1] == rows && shape[2] == columns;
    if (pairs != matrices)
        value->layout = pairs ? RGL_OF_PAIRS : RGL_OF_MATRICES;
}

static bool check_zero_sum(const rgl_scope *scope, const rgl_term *claim, const rgl_tensor *value)
{
    rgl_payoffs payoffs;
    if (!rgl_tensor_payoffs(scope->reader, claim->line, scope->reading, value, &payoffs))
        return false;
    bool opposite = true;
    for (size_t i = 0; payoffs.of[1] && i < payoffs.rows * payoffs.columns; i++)
        opposite &= payoffs.of[0][i] == -payoffs.of[1][i];
    return opposite == rgl_is_one_of(claim->text, "true") ||
           RGL_REFUSE(scope->reader, claim->line, "'%s' is %.10s, but the payoffs say otherwise",
                      claim->key, claim->text);
}

/* Labels that the payoffs have as their keys must be the same. */
static bool apply_labels(const rgl_scope *scope, const rgl_term *labels, size_t axis,
                         rgl_tensor *value)
{
    const char **own = value->labels[axis];
    if (!rgl_set_labels(scope, labels, axis, value))
        return false;
    for (size_t i = 0; own && i < labels->count; i++) {
        if (strcmp(own[i], value->labels[axis][i]) != 0)
            return RGL_REFUSE(scope->reader, labels->line,
                              "expected '%.40s', as in the payoffs, but found '%.40s'", own[i],
                              value->labels[axis][i]);
    }
    return true;
}

bool rgl_evaluate_record(rgl_scope *scope, const rgl_term *record, rgl_tensor *value)
{
    if (scope->lists) { /* rows or cells, by their labels */
        const bool ok = rgl_evaluate_items(scope, record, value);
        value->layout = RGL_OF_PAIRS;
        return ok;
    }
    parts found = {.players = rgl_item_named(record, "players player_names")};
    for (const rgl_term *item = record->first; item; item = item->next) {
        if (!sort_item(scope, item, &found))
            return false;
    }
    if (!found.payoffs == !found.matrices[0] || (found.payoffs && found.matrices[1]))
        return RGL_REFUSE(
            scope->reader, record->line,
            "not a game: expected either the key 'payoffs' or a matrix for each player");
    found.payoffs = found.payoffs ? found.payoffs : found.matrices[0];
    if (!(found.matrices[1] ? rgl_evaluate_both(scope, found.matrices[0], found.matrices[1], value)
                            : evaluate_payoffs(scope, &found, value)))
        return false;
    settle_by_labels(&found, value);
    return rgl_settle_layout(scope->reader, found.payoffs->line, scope->reading, value) &&
           (!found.labels[0] || apply_labels(scope, found.labels[0], 0, value)) &&
           (!found.labels[1] || apply_labels(scope, found.labels[1], 1, value)) &&
           (!found.zero_sum || check_zero_sum(scope, found.zero_sum, value));
}
