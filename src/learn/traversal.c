// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "learn/traversal.h"

#include "algorithms/algorithms.h"
#include "estimate/estimator.h"

/* With fewer hands than this, a payoff matrix is quicker than a walk that only stands in for it. */
enum { FEWEST_HANDS_FOR_A_WALK = 52 };

/* Empty if the regrets and the average are all that the run keeps. */
static rgl_phrase find_extra(const rgl_settings *settings, const rgl_locks *locks)
{
    if (settings->table == RGL_TABLE_OFF)
        return rgl_phrase_of("%s", locks && locks->states.count ? "a lock" : "");
    if (rgl_algorithm_at(settings->algorithm)->lay_out)
        return rgl_phrase_of("algorithm %s", rgl_word(rgl_algorithm_names(), settings->algorithm));
    if (rgl_estimator_type_of(settings) != &rgl_table)
        return rgl_phrase_of("an estimator that is fitted to a table");
    if (settings->regret == RGL_INTERNAL)
        return rgl_phrase_of("regret internal");
    if (settings->noise > 0)
        return rgl_phrase_of("noise");
    if (settings->start != RGL_UNIFORM_START || *settings->typed.start)
        return rgl_phrase_of("a start other than uniform");
    return rgl_phrase_of("%s", locks && locks->states.count ? "a lock" : "");
}

rgl_phrase rgl_why_listed(const rgl_settings *settings, const rgl_locks *locks)
{
    const rgl_phrase extra = find_extra(settings, locks);
    return *extra.text ? extra : rgl_phrase_of("this run");
}

static uint32_t usual_traversal(const rgl_game *game, const rgl_settings *settings, bool is_plain)
{
    if (settings->table == RGL_TABLE_OFF)
        return RGL_BY_THE_RULES;
    if (!game->public_tree)
        return RGL_SEQUENCE_FORM;
    if (!rgl_game_has_tree(game))
        return settings->sampling ? RGL_BY_THE_RULES : RGL_PUBLIC_TREE;
    const bool walks = is_plain || game->public_tree->hands >= FEWEST_HANDS_FOR_A_WALK;
    return walks && !settings->sampling ? RGL_PUBLIC_TREE : RGL_SEQUENCE_FORM;
}

bool rgl_choose_traversal(const rgl_game *game, rgl_settings *settings, const rgl_locks *locks,
                          const rgl_keeper **keeper, rgl_error *error)
{
    const rgl_phrase extra = find_extra(settings, locks);
    const bool is_plain = !*extra.text;
    const bool keeps_sequence_form = settings->traversal == RGL_SEQUENCE_FORM &&
                                     rgl_game_has_tree(game) && settings->table == RGL_TABLE_ON;
    if (!keeps_sequence_form)
        settings->traversal = usual_traversal(game, settings, is_plain);
    *keeper = NULL;
    if (settings->traversal == RGL_PUBLIC_TREE && is_plain)
        *keeper = &rgl_public_table;
    if (settings->traversal == RGL_BY_THE_RULES)
        *keeper = &rgl_sampled_store;
    if (is_plain || !*keeper)
        return true;
    if (settings->table == RGL_TABLE_OFF)
        return RGL_FAIL(error, "a lock needs table on, because it keeps something for each state");
    return RGL_FAIL(error,
                    "in a game this large, sampling keeps only the states that it visits, so it "
                    "cannot have %s%s",
                    extra.text,
                    rgl_estimator_type_of(settings) == &rgl_table
                        ? "; it can with 'set sampling none'"
                        : "; 'set table off' learns without one");
}
