// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "formats/policies/policy_literal.h"

#include "base/number.h"
#include "formats/lines.h"
#include "formats/policies/list_order.h"
#include "formats/state_match.h"
#include "formats/statement.h"

#include <string.h>

static const char number_keys[] = "probability prob";
static const char list_keys[] =
    "probabilities probs policy strategy average_policy average_strategy "
    "avg_strategy action_probabilities action_probability_array data";
static const char action_keys[] = "actions legal_actions action_names columns";
/* What 'export policy' writes beside the states. */
static const char own_keys[] = "game settings locks forks iteration policy";

/* array([...]) and defaultdict(<class 'list'>, {...}) are what is inside them. */
static const rgl_term *unwrapped(const rgl_term *term)
{
    while (term->kind == RGL_CALL && term->first &&
           rgl_is_one_of(term->text,
                         "array asarray tensor defaultdict OrderedDict dict list tuple Counter")) {
        const rgl_term *inner =
            strcmp(term->text, "defaultdict") == 0 ? term->first->next : term->first;
        const rgl_term *extra = inner ? inner->next : NULL;
        while (extra && extra->key &&
               rgl_is_one_of(extra->key, "dtype device grad_fn requires_grad"))
            extra = extra->next;
        if (!inner || extra || inner->key)
            break;
        term = inner;
    }
    return term;
}

static bool is_number(const rgl_term *term, double *number)
{
    term = unwrapped(term);
    *number = term->number;
    return term->kind == RGL_NUMBER ||
           (term->kind == RGL_STRING && rgl_parse_probability(term->text, number));
}

static bool is_empty(const rgl_term *term)
{
    return term->kind == RGL_NAME && rgl_is_one_of(term->text, "null None NaN");
}

static bool is_name(const rgl_term *term)
{
    return term->kind == RGL_STRING || term->kind == RGL_NUMBER;
}

static const char *name_in(rgl_reader *reader, const rgl_term *term)
{
    const rgl_numeral number = rgl_exact(term->number);
    const char *name = term->kind == RGL_STRING
                           ? term->text
                           : rgl_reader_copy(reader, number.text, strlen(number.text));
    return name ? name : "";
}

/* (action, probability), or an object with those two keys. */
static bool split_choice(const rgl_term *term, const rgl_term **action, const rgl_term **number)
{
    if (term->kind != RGL_LIST || term->count != 2 || term->key)
        return false;
    *action = rgl_is_record(term) ? rgl_item_named(term, "action") : term->first;
    *number = rgl_is_record(term) ? rgl_item_named(term, number_keys) : term->first->next;
    return *action && *number && is_name(*action) && is_number(*number, &(double){0});
}

/* Its first item decides, so that a fault in a later one is reported as such. */
bool rgl_is_distribution(const rgl_term *term)
{
    term = unwrapped(term);
    const rgl_term *first = term->kind == RGL_LIST ? term->first : NULL, *action, *number;
    return first && (is_number(first, &(double){0}) || is_empty(first) ||
                     split_choice(first, &action, &number));
}

bool rgl_add_distribution(rgl_policy_entries *entries, const char *state, const rgl_term *term)
{
    term = unwrapped(term);
    const rgl_term *action, *number;
    const bool paired = split_choice(term->first, &action, &number);
    rgl_policy_entry entry = {.length = (uint32_t)term->count};
    for (const rgl_term *item = term->first; item; item = item->next, entry.place++) {
        number = item;
        entry.line = item->line;
        if (item->key && is_empty(item)) /* pandas' mark for an action that is not legal */
            continue;
        if ((paired && !split_choice(item, &action, &number)) || !item->key != !term->first->key ||
            !(is_number(number, &entry.probability) || is_empty(number)))
            return RGL_REFUSE(entries->reader, item->line,
                              "state %.100s: the probability of %.100s is not a number", state,
                              item->key ? item->key : "an action");
        if (!rgl_add_entry(entries, state, paired ? name_in(entries->reader, action) : item->key,
                           entry))
            return false;
    }
    return true;
}

const rgl_term *rgl_parse_distribution(rgl_reader *reader, const char *text, size_t line)
{
    rgl_lexer in = rgl_lexer_at(text, line);
    const rgl_term *term = rgl_parse_term(reader, &in);
    return term && in.next.kind == RGL_END_TOKEN && rgl_is_distribution(term) ? term : NULL;
}

static const rgl_term *list_named(const rgl_term *record, const char *keys)
{
    const rgl_term *item = record->first;
    while (item &&
           !(item->key && rgl_is_one_of(item->key, keys) && unwrapped(item)->kind == RGL_LIST))
        item = item->next;
    return item;
}

static bool take_order(rgl_policy_entries *entries, const rgl_term *actions)
{
    actions = unwrapped(actions);
    rgl_action_order *order = rgl_reader_allocate(entries->reader, 1, sizeof *order);
    const char **names = rgl_reader_allocate(entries->reader, actions->count, sizeof *names);
    if (!order || !names)
        return false;
    *order = (rgl_action_order){actions->count, .names = names};
    for (const rgl_term *item = actions->first; item; item = item->next) {
        if (!is_name(item) || item->key)
            return RGL_REFUSE(entries->reader, item->line, "expected a list of the actions' names");
        *names++ = name_in(entries->reader, item);
    }
    entries->order = order;
    return true;
}

/* Under any key, and however deep, a list of actions gives the order of the lists. */
static bool look_for_order(rgl_policy_entries *entries, const rgl_term *term)
{
    rgl_phrase words = rgl_phrase_of("%s", term->kind == RGL_STRING ? term->text : "");
    bool ok = true;
    for (const rgl_term *item = term->first; ok && item; item = item->next) {
        if (item->kind == RGL_STRING && !item->key)
            rgl_phrase_join(&words, ", ", item->text);
        else
            ok = look_for_order(entries, item);
    }
    return ok && (!*words.text || rgl_note_order(entries, words.text, term->line));
}

static bool set_key_aside(rgl_policy_entries *entries, const char *key)
{
    const rgl_phrase remark = rgl_phrase_of("The key '%.40s' was taken for a note.", key);
    if (!strstr(rgl_buffer_text(&entries->reader->remarks), remark.text) &&
        entries->reader->remarks.length < 300)
        rgl_reader_remark(entries->reader, "%s", remark.text);
    return rgl_add_note(entries, key, 0);
}

static const rgl_term *state_in(const rgl_term *record)
{
    const rgl_term *item = rgl_is_record(record) ? record->first : NULL;
    while (item && !(item->key && rgl_is_state_heading(item->key) && is_name(item)))
        item = item->next;
    return item;
}

/* One state's record: its actions as keys, or a list of probabilities, or one action with its own.
 */
static bool read_state_record(rgl_policy_entries *entries, const char *state,
                              const rgl_term *record)
{
    const rgl_term *list = list_named(record, list_keys),
                   *actions = list_named(record, action_keys),
                   *action = rgl_item_named(record, "action"),
                   *player = rgl_item_named(record, "player");
    const rgl_action_order *outer = entries->order;
    bool ok = !actions || take_order(entries, actions);
    entries->player =
        player && player->kind == RGL_NUMBER && player->number >= 0 && player->number < 100
            ? (uint32_t)player->number + 1
            : 0;
    for (const rgl_term *item = record->first; ok && item; item = item->next) {
        rgl_policy_entry entry = {.line = item->line};
        const bool numeric = is_number(item, &entry.probability);
        if (!item->key)
            ok = RGL_REFUSE(entries->reader, item->line, "expected a key before this value");
        else if (item == state_in(record) || item == actions || item == action || item == player ||
                 is_empty(item))
            continue;
        else if (item == list && rgl_is_distribution(item))
            ok = rgl_add_distribution(entries, state, item);
        else if (numeric && action && is_name(action) && rgl_is_one_of(item->key, number_keys))
            ok = rgl_add_entry(entries, state, name_in(entries->reader, action), entry);
        else if (!list && !action && (numeric || rgl_is_action(entries->game, item->key)))
            ok = numeric ? rgl_add_entry(entries, state, item->key, entry)
                         : RGL_REFUSE(entries->reader, item->line,
                                      "state %.100s: the probability of %.100s is not a number",
                                      state, item->key);
        else
            ok = set_key_aside(entries, item->key);
    }
    entries->order = outer;
    entries->player = 0;
    return ok;
}

/* {"states": [names], "policy": [lists]}, which is also how pandas splits a table. */
static bool read_parallel(rgl_policy_entries *entries, const rgl_term *names, const rgl_term *lists)
{
    if (names->count != lists->count)
        return RGL_REFUSE(entries->reader, lists->line,
                          "there are %zu states, but %zu lists of probabilities", names->count,
                          lists->count);
    for (names = names->first, lists = lists->first; names;
         names = names->next, lists = lists->next) {
        if (!is_name(names) || !rgl_is_distribution(lists))
            return RGL_REFUSE(entries->reader, lists->line,
                              "expected a list of probabilities for each state's name");
        if (!rgl_add_distribution(entries, name_in(entries->reader, names), lists))
            return false;
    }
    return true;
}

static bool read_group(rgl_policy_entries *entries, const rgl_term *term);

/* What stands under a key: a state's probabilities, more states, or a note. */
static bool read_keyed(rgl_policy_entries *entries, const char *key, const rgl_term *item)
{
    const rgl_term *value = unwrapped(item),
                   *list = rgl_is_record(value) ? list_named(value, list_keys) : NULL;
    if (state_in(value))
        return read_state_record(entries, name_in(entries->reader, state_in(value)), value);
    if (list && rgl_is_distribution(list))
        return read_state_record(entries, key, value);
    /* A wrapper may start with a number too, such as the iterations, but it has lists as well. */
    bool wraps = false;
    for (const rgl_term *inner = rgl_is_record(value) ? value->first : NULL; inner;
         inner = inner->next)
        wraps |= unwrapped(inner)->kind == RGL_LIST;
    if (!wraps && rgl_is_distribution(value))
        return rgl_add_distribution(entries, key, value);
    const bool has_states = wraps || (value->kind == RGL_LIST && value->first &&
                                      unwrapped(value->first)->kind == RGL_LIST);
    return has_states ? read_group(entries, value)
                      : look_for_order(entries, value) && set_key_aside(entries, key);
}

static bool read_record(rgl_policy_entries *entries, const rgl_term *record)
{
    const rgl_term *actions = list_named(record, action_keys),
                   *states = list_named(record, "states infosets index"),
                   *lists = list_named(record, list_keys);
    const bool parallel = states && lists && unwrapped(states)->first &&
                          !rgl_is_record(unwrapped(states)) && is_name(unwrapped(states)->first);
    const rgl_term *chosen = parallel || !states ? lists : states;
    const rgl_action_order *outer = entries->order;
    bool ok = !actions || (take_order(entries, actions) && look_for_order(entries, actions));
    for (const rgl_term *item = record->first; ok && item; item = item->next) {
        if (!item->key)
            ok = RGL_REFUSE(entries->reader, item->line, "expected a key before this value");
        else if (item == actions || (parallel && item == states))
            continue;
        else if (parallel && item == lists)
            ok = read_parallel(entries, unwrapped(states), unwrapped(lists));
        else if (!chosen || item == chosen || rgl_is_distribution(chosen))
            ok = read_keyed(entries, item->key, item);
        else if (rgl_is_one_of(item->key, list_keys) && rgl_is_record(unwrapped(item)))
            ok = RGL_REFUSE(entries->reader, item->line,
                            "the file has one policy under '%.40s' and another under '%.40s'; keep "
                            "the one that is meant",
                            chosen->key, item->key);
        else if (!rgl_is_one_of(item->key, own_keys))
            ok = look_for_order(entries, item) && set_key_aside(entries, item->key);
    }
    entries->order = outer;
    return ok;
}

static bool read_group(rgl_policy_entries *entries, const rgl_term *term)
{
    term = unwrapped(term);
    if (term->kind != RGL_LIST)
        return RGL_REFUSE(entries->reader, term->line,
                          "expected states with their probabilities, but found %s%.40s",
                          term->kind == RGL_CALL ? "a call of " : "something else",
                          term->kind == RGL_CALL ? term->text : "");
    if (state_in(term))
        return read_state_record(entries, name_in(entries->reader, state_in(term)), term);
    if (rgl_is_record(term))
        return read_record(entries, term);
    if (term->count == 2 && is_name(term->first) && rgl_is_distribution(term->first->next))
        return rgl_add_distribution(entries, name_in(entries->reader, term->first),
                                    term->first->next);
    if (rgl_is_distribution(term))
        return RGL_REFUSE(entries->reader, term->line, "these probabilities have no state's name");
    for (const rgl_term *item = term->first; item; item = item->next) {
        if (!read_group(entries, item))
            return false;
    }
    return true;
}

/* Whether it opens a literal of several states. `J: {'pass': 1}` is a printed line instead. */
static bool holds_states(const rgl_statement *statement)
{
    rgl_lexer in = statement->value;
    while (in.next.kind == RGL_NAME_TOKEN || rgl_is_sign(in.next, ".")) {
        rgl_take_token(&in);
        if (in.next.spaced)
            return false;
    }
    if (!rgl_is_sign(in.next, "{ [ ("))
        return false;
    if (!statement->assigner.kind && rgl_is_sign(statement->whole.next, "{"))
        return true;
    size_t depth = 0;
    bool named = false;
    do {
        const rgl_token token = rgl_take_token(&in);
        const bool opens = rgl_is_sign(token, "{ [ (");
        /* A name, and then brackets within the same brackets. */
        if ((named && (opens || (token.kind == RGL_NAME_TOKEN &&
                                 rgl_is_among(token.text, token.length, "array tensor")))) ||
            (token.kind == RGL_STRING_TOKEN && rgl_is_sign(in.next, ":") &&
             rgl_is_state_heading(
                 rgl_phrase_of("%.*s", (int)token.length - 2, token.text + 1).text)))
            return true;
        named = (rgl_is_sign(token, ":") && depth) || (named && rgl_is_sign(token, ",")) ||
                (token.kind == RGL_STRING_TOKEN && rgl_is_sign(in.next, ","));
        depth += opens;
        depth -= rgl_is_sign(token, "} ] )");
    } while (depth && in.next.kind != RGL_END_TOKEN);
    return false;
}

static bool read_statement(rgl_policy_entries *entries, const rgl_statement *statement)
{
    const size_t line = statement->whole.next.line;
    const rgl_phrase text = rgl_statement_text(statement);
    if (holds_states(statement)) {
        const rgl_term *term = rgl_parse_statement(entries->reader, statement);
        return term && read_group(entries, term);
    }
    const bool changes = statement->assigner.kind && !statement->is_plain && strchr(text.text, '[');
    if (changes || !rgl_is_prose(text.text))
        return RGL_REFUSE(entries->reader, line,
                          "expected a title or more states, but found '%.40s'", text.text);
    return rgl_add_title(entries, text.text, line);
}

rgl_verdict rgl_read_policy_literal(rgl_policy_entries *entries, const char *text)
{
    enum { MOST_TITLES = 50 };
    rgl_lexer in = rgl_lexer_at(text, 1);
    rgl_statement next;
    bool found = false;
    for (size_t i = 0; !found && i < MOST_TITLES && rgl_next_statement(&in, &next); i++)
        found = holds_states(&next);
    if (!found)
        return RGL_NOT_THIS_FORM;
    for (in = rgl_lexer_at(text, 1); rgl_next_statement(&in, &next);) {
        if (!read_statement(entries, &next))
            return RGL_FORM_REFUSED;
    }
    return RGL_FORM_READ;
}
