// SPDX-License-Identifier: GPL-3.0-or-later
// Newer settings and figures take none of release 2's abbreviations, and move none of its columns.
#include "config.h"

#include "lab/plots.h"
#include "learn/settings.h"
#include "support/support.h"
#include "sweep/survey.h"

/* As release 2 had them. Never add to these. */
#define OLD_SETTINGS                                                                               \
    "link", "p", "temperature", "partitions", "buckets", "ridge", "seed", "update", "algorithm",   \
        "alpha", "beta", "gamma", "regret", "fit", "rate", "noise", "bounds", "features",          \
        "leaves", "hidden", "epochs", "sampling", "explore", "batch", "mu", "period", "start"
#define OLD_FIGURES                                                                                \
    "exploitability", "nash_conv", "value", "error", "cumulative_error", "link_error", "bound",    \
        "regret_bound", "ce_gap", "cce_gap", "parameters", "touched", "current_exploitability",    \
        "seconds"

/* Gives the whole name that a word stands for today. */
typedef const char *meaning(const char *typed, recorder *lab);

static void check_every_prefix(rgl_words old, meaning *means, recorder *lab)
{
    for (size_t i = 0; i < old.count; i++) {
        for (size_t length = 1; length <= strlen(rgl_word(old, i)); length++) {
            const rgl_phrase prefix = rgl_phrase_of("%.*s", (int)length, rgl_word(old, i));
            size_t meant;
            if (rgl_match_word(old, "word", prefix.text, &meant, NULL))
                assert_string_equal(means(prefix.text, lab), rgl_word(old, meant));
        }
    }
}

static const char *as_setting(const char *typed, recorder *lab)
{
    (void)lab;
    const rgl_setting *setting = rgl_find_setting(typed, NULL);
    return setting ? setting->name : "nothing";
}

static const char *as_quantity(const char *typed, recorder *lab)
{
    (void)lab;
    size_t quantity;
    if (!find_quantity(typed, &quantity, NULL))
        return "nothing";
    if (quantity < METRICS)
        return rgl_figures[quantity]->name;
    return quantity == METRICS ? "iterations" : name_of(quantity);
}

static const char *as_plot(const char *typed, recorder *lab)
{
    succeed(lab, rgl_phrase_of("plot %s", typed).text);
    return plot_name(lab->sh.lab.plots[0]);
}

TEST(every_abbreviation_keeps_its_meaning)
{
    static const char *const settings[] = {OLD_SETTINGS};
    static const char *const quantities[] = {OLD_FIGURES, "iterations", OLD_SETTINGS};
    static const char *const plots[] = {OLD_FIGURES, "policy",  "regret",
                                        "link",      "simplex", "strategy"};
    recorder lab;
    recorder_open(&lab, FORMAT_JSON);
    succeed(&lab, "load rps; step");
    check_every_prefix(RGL_WORDS(settings), as_setting, &lab);
    check_every_prefix(RGL_WORDS(quantities), as_quantity, &lab);
    check_every_prefix(RGL_WORDS(plots), as_plot, &lab);
    assert_string_equal(as_plot("cu", &lab), "cumulative_error");
    assert_near(figure_after(&lab, "set h 8", "hidden"), 8, 0);
    succeed(&lab, "plot h");
    assert_int_equal(lab.sh.lab.plots[0], HOLDOUT_ERROR);
    succeed(&lab, "load leduc; plot strategy h"); /* a pattern */
    assert_int_equal(lab.sh.lab.plot_count, 1);
    recorder_close(&lab);
}

/* test_releases.py has the files, and the status record. */
TEST(a_record_keeps_its_columns_in_place)
{
    recorder lab;
    recorder_open(&lab, FORMAT_CSV);
    succeed(&lab, "load kuhn; step; name first; set p 3; step; name second");
    const char *runs = succeed(&lab, "runs");
    assert_contains(runs, ",mu,period,start,name");
    assert_contains(runs, ",0.001,100,uniform,first");
    assert_contains(runs, ",0.001,100,uniform,second");
    assert_contains(succeed(&lab, "sweep p=2,3 iterations=2; report"),
                    ",mu,period,start,parameters");
    recorder_close(&lab);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_abbreviation_keeps_its_meaning),
        cmocka_unit_test(a_record_keeps_its_columns_in_place),
    };
    return RUN_TESTS(tests);
}
