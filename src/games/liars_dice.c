// SPDX-License-Identifier: GPL-3.0-or-later
// Liar's dice. A bid claims that so many of all the dice show a face. Each player in turn bids
// higher or calls the last bid a lie.
#include "config.h"

#include "game/listing.h"
#include "game/public_rules.h"
#include "games/builtin.h"

#include <math.h>

enum { SIDES, DICE, WILD };
enum { MOST_SIDES = 9, MOST_DICE = 5, MOST_ROLLS = 64 }; /* the limits allow no more rolls */

typedef struct roll {
    unsigned faces; /* as decimal digits, rising: 136 */
    double chance;
    unsigned showing[MOST_SIDES + 1]; /* how many of its dice count as each face, from 1 */
} roll;

/* Bids are numbered from 1 in rising order, and 0 is none. */
typedef struct liars_dice {
    rgl_rules rules;
    unsigned sides, dice, bids;
    bool wild; /* the highest face counts as any */
    roll rolls[MOST_ROLLS];
} liars_dice;

typedef struct RGL_IN_A_POSITION cups {
    uint64_t bidding; /* a bit for each bid that was made, the lowest for bid 1 */
    uint32_t rolled, rolls[2];
    uint32_t bids, last, previous;
} cups;

static const liars_dice *game_of(const rgl_rules *rules)
{
    return (const liars_dice *)rules;
}

static const cups *cups_at(const rgl_position *at)
{
    return (const cups *)at->own;
}

static unsigned quantity_of(const liars_dice *game, unsigned bid)
{
    return bid ? (bid - 1) / game->sides + 1 : 0;
}

static unsigned face_of(const liars_dice *game, unsigned bid)
{
    return bid ? (bid - 1) % game->sides + 1 : 0;
}

static const roll *own_roll(const rgl_rules *rules, const rgl_position *at)
{
    return &game_of(rules)->rolls[cups_at(at)->rolls[at->mover]];
}

/* The moves are the higher bids, and then the call if there is a bid to call. */
static void pass_turn(const rgl_rules *rules, rgl_position *at)
{
    const cups *now = cups_at(at);
    const bool rolling = now->rolled < 2;
    at->mover = rolling ? RGL_CHANCE_MOVES : now->bids % 2;
    at->moves =
        rolling ? (uint32_t)rules->hands : game_of(rules)->bids - now->last + (now->last > 0);
}

static void start(const rgl_rules *rules, rgl_position *at)
{
    *(cups *)at->own = (cups){0};
    pass_turn(rules, at);
}

static void apply(const rgl_rules *rules, rgl_position *at, uint32_t move)
{
    cups *now = (cups *)at->own;
    if (at->mover == RGL_CHANCE_MOVES) {
        now->rolls[now->rolled++] = move;
    } else if (now->last + move < game_of(rules)->bids) {
        now->bidding |= UINT64_C(1) << (now->last + move);
        now->previous = now->last;
        now->last += move + 1;
        now->bids++;
    } else {
        at->mover = RGL_NOBODY_MOVES;
        at->moves = 0;
        return;
    }
    pass_turn(rules, at);
}

static void name_bid(const rgl_rules *rules, double bid, rgl_buffer *text)
{
    rgl_buffer_printf(text, "%ux%u", quantity_of(game_of(rules), (unsigned)bid),
                      face_of(game_of(rules), (unsigned)bid));
}

static void name_move(const rgl_rules *rules, const rgl_position *at, uint32_t move,
                      rgl_buffer *text)
{
    const uint32_t bid = cups_at(at)->last + move + 1;
    if (at->mover == RGL_CHANCE_MOVES)
        rgl_buffer_printf(text, "%u", game_of(rules)->rolls[move].faces);
    else if (bid <= game_of(rules)->bids)
        name_bid(rules, bid, text);
    else
        rgl_buffer_add(text, "liar");
}

static double chance(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    (void)at;
    return game_of(rules)->rolls[move].chance;
}

static double payoff(const rgl_rules *rules, const rgl_position *at, size_t player)
{
    const liars_dice *game = game_of(rules);
    const cups *now = cups_at(at);
    const unsigned face = face_of(game, now->last);
    const unsigned showing =
        game->rolls[now->rolls[0]].showing[face] + game->rolls[now->rolls[1]].showing[face];
    const bool is_lie = showing < quantity_of(game, now->last), called = player == now->bids % 2;
    return is_lie == called ? 1 : -1;
}

static uint64_t key(const rgl_rules *rules, const rgl_position *at)
{
    return cups_at(at)->bidding * rules->hands + cups_at(at)->rolls[at->mover];
}

static uint32_t action(const rgl_rules *rules, const rgl_position *at, uint32_t move)
{
    (void)rules;
    return cups_at(at)->last + move;
}

static void name_bids(const rgl_rules *rules, uint64_t bidding, rgl_buffer *text)
{
    for (unsigned bid = 1; bidding; bid++, bidding >>= 1) {
        if (bidding & 1) {
            name_bid(rules, bid, text);
            rgl_buffer_add(text, bidding > 1 ? "-" : "");
        }
    }
}

static void name_line(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    name_bids(rules, cups_at(at)->bidding, text);
}

static void name_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    rgl_buffer_printf(text, "%u:", own_roll(rules, at)->faces);
    name_line(rules, at, text);
}

static void describe_state(const rgl_rules *rules, const rgl_position *at, rgl_buffer *text)
{
    const unsigned last = cups_at(at)->last;
    rgl_buffer_printf(text, "player %u rolled %u, %s", at->mover + 1, own_roll(rules, at)->faces,
                      last ? "facing a bid of " : "first to bid");
    if (last)
        name_bid(rules, last, text);
}

static const rgl_rules_type dice_rules = {
    .start = start,
    .apply = apply,
    .name_move = name_move,
    .chance = chance,
    .key = key,
    .action = action,
    .name_state = name_state,
    .describe_state = describe_state,
    .payoff = payoff,
};

// What is public

static void open_bidding(const rgl_rules *rules, rgl_position *at)
{
    *(cups *)at->own = (cups){.rolled = 2};
    pass_turn(rules, at);
}

static void hold(const rgl_rules *rules, rgl_position *at, size_t player, uint32_t hand)
{
    (void)rules;
    ((cups *)at->own)->rolls[player] = hand;
}

/* Only the last bid and the turn bear on the rest of the game. */
static rgl_public_facts facts(const rgl_rules *rules, const rgl_position *at)
{
    (void)rules;
    const cups *now = cups_at(at);
    const bool over = at->mover == RGL_NOBODY_MOVES;
    const double first_called = now->bids % 2 ? -1 : 1;
    return (rgl_public_facts){.future = 1 + over + 2 * (now->bids % 2) + 4 * (uint64_t)now->last,
                              .deals = 1,
                              .showdown = now->last,
                              .stake = {first_called, -first_called}};
}

static double pairs(const rgl_rules *rules, const rgl_position *at)
{
    (void)at;
    return (double)(rules->hands * rules->hands);
}

/* The bid is a lie if the other shows fewer than this roll leaves wanting. Scores are odd and bars
 * even, so that there is no tie, and both are raised to keep them positive. */
static rgl_showing show(const rgl_rules *rules, const rgl_position *at, uint32_t hand)
{
    const liars_dice *game = game_of(rules);
    const uint64_t showing = game->rolls[hand].showing[face_of(game, cups_at(at)->last)];
    const uint64_t quantity = quantity_of(game, cups_at(at)->last);
    return (rgl_showing){.score = 2 * (MOST_DICE + showing) + 1,
                         .bar = 2 * (MOST_DICE + quantity - showing)};
}

static const rgl_public_rules public_rules = {
    .open = open_bidding,
    .hold = hold,
    .name_line = name_line,
    .facts = facts,
    .ways = chance,
    .pairs = pairs,
    .show = show,
};

// Attributes

enum { DIE, BID, QUANTITY, FACE, MATCHES, BIDS, BIDDING, PREVIOUS };

static double attribute(const rgl_rules *rules, const rgl_position *at, unsigned which)
{
    const cups *now = cups_at(at);
    switch (which) {
    case DIE:
        return own_roll(rules, at)->faces;
    case BID:
        return now->last;
    case QUANTITY:
        return quantity_of(game_of(rules), now->last);
    case FACE:
        return face_of(game_of(rules), now->last);
    case MATCHES:
        return own_roll(rules, at)->showing[face_of(game_of(rules), now->last)];
    case BIDS:
        return now->bids;
    case BIDDING:
        return (double)now->bidding;
    default:
        return now->previous;
    }
}

static bool list_faces(const rgl_rules *rules, rgl_numbers *values)
{
    bool ok = true;
    for (size_t hand = 0; ok && hand < rules->hands; hand++)
        ok = RGL_PUSH(*values, game_of(rules)->rolls[hand].faces);
    return ok;
}

static void name_bidding(const rgl_rules *rules, double bidding, rgl_buffer *text)
{
    rgl_buffer_add(text, bidding > 0 ? "" : "start");
    name_bids(rules, (uint64_t)bidding, text);
}

static void add_attributes(liars_dice *game)
{
    const rgl_attribute_rule all[] = {
        [DIE] = {"die", .list = list_faces},
        [BID] = {"bid", .most = game->bids, .name_value = name_bid, .has_none = true},
        [QUANTITY] = {"quantity", .most = 2 * game->dice},
        [FACE] = {"face", .most = game->sides},
        [MATCHES] = {"matches", .most = game->dice},
        [BIDS] = {"bids", .most = game->bids},
        [BIDDING] = {"bidding", .most = ldexp(1, (int)game->bids) - 1, .name_value = name_bidding,
                     .categorical = true},
        [PREVIOUS] = {"previous", .most = game->bids - 1, .name_value = name_bid, .has_none = true},
    };
    for (unsigned which = 0; which < RGL_COUNT(all); which++) {
        rgl_attribute_rule rule = all[which];
        rule.value = attribute;
        rule.which = which;
        rule.is_public = which != DIE && which != MATCHES;
        rgl_add_attribute_rule(&game->rules, rule);
    }
}

// Loading

/* The order of the dice does not matter, so a roll has the chance of all its orders. `alike` of the
 * dice so far show the last face. */
static void list_rolls(liars_dice *game, roll so_far, unsigned done, unsigned alike)
{
    if (done == game->dice) {
        game->rolls[game->rules.hands++] = so_far;
        return;
    }
    const unsigned last = so_far.faces % 10;
    for (unsigned face = done ? last : 1; face <= game->sides; face++) {
        const unsigned now_alike = face == last ? alike + 1 : 1;
        roll next = so_far;
        next.faces = 10 * so_far.faces + face;
        next.chance = so_far.chance * (done + 1) / (double)(now_alike * game->sides);
        for (unsigned shown = 1; shown <= game->sides; shown++)
            next.showing[shown] += shown == face || (game->wild && face == game->sides);
        list_rolls(game, next, done + 1, now_alike);
    }
}

static double count_rolls(const rgl_game_spec *spec)
{
    double rolls = 1;
    for (unsigned die = 1; die <= spec->value[DICE]; die++)
        rolls = rolls * (spec->value[SIDES] - 1 + die) / die;
    return rolls;
}

/* Any set of the bids can be made. */
static double count_biddings(const rgl_game_spec *spec)
{
    return pow(4, (double)spec->value[DICE] * spec->value[SIDES]);
}

/* Each bidding but the empty one can also be called. */
static double histories(const rgl_game_spec *spec)
{
    const double rolls = count_rolls(spec);
    return 1 + rolls + rolls * rolls * (2 * count_biddings(spec) - 1);
}

static bool fits_public_tree(const rgl_game_spec *spec)
{
    return count_rolls(spec) * count_biddings(spec) <= RGL_MOST_STATES;
}

static void build(rgl_builder *builder, const rgl_game_spec *spec)
{
    liars_dice *game = rgl_allocate(1, sizeof *game);
    if (game) {
        *game = (liars_dice){{&dice_rules, .players = 2, .public_rules = &public_rules},
                             spec->value[SIDES],
                             spec->value[DICE],
                             2 * spec->value[DICE] * spec->value[SIDES],
                             .wild = !spec->value[WILD]};
        game->rules.actions = game->bids + 1;
        list_rolls(game, (roll){.chance = 1}, 0, 0);
        add_attributes(game);
    }
    rgl_builder_usual_features(builder, "die*bid*previous");
    rgl_builder_rules(builder, (rgl_rules *)game, histories(spec));
}

static void describe(const rgl_game_spec *spec, rgl_buffer *text)
{
    rgl_buffer_printf(
        text,
        "Each of two players rolls %u %s of %u sides, in secret. A bid such as 2x3 claims that at "
        "least two of all the dice show a 3. Bids rise by quantity, and then by face. Instead of "
        "bidding, a player may call the last bid a lie, and whoever is right wins 1. %s",
        spec->value[DICE], spec->value[DICE] == 1 ? "die" : "dice", spec->value[SIDES],
        spec->value[WILD] ? "No face is wild."
                          : "The highest face is wild: it counts as any face.");
}

const rgl_game_type rgl_liars_dice = {
    .name = "liars-dice",
    .summary = "one die each; bid or call a lie",
    .options = {{"sides", 6, .least = 2, .most = MOST_SIDES},
                {"dice", 1, .least = 1, .most = MOST_DICE},
                {"wild", .choices = {"on", "off"}}},
    .histories = histories,
    .fits_public_tree = fits_public_tree,
    .build = build,
    .describe = describe,
};
