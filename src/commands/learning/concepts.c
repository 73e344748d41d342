// SPDX-License-Identifier: GPL-3.0-or-later
#include "config.h"

#include "commands/learning/concepts.h"

#include <ctype.h>
#include <string.h>

#include "shell/output.h"

static const struct concept {
    const char *names; /* between bars, with the usual one first */
    const char *meaning, *example;
}
concepts[] = {
    {"game|zero-sum|constant-sum|general-sum|payoff",
     "Players and chance move in turn, and at the end each player gets a payoff. In a zero-sum "
     "game one player's win is the other's loss. CFR is sure to solve only those, with two "
     "players.",
     "load kuhn; help rules"},
    {"history|histories|node",
     "Everything that has happened in one play of a game, hidden cards included. Each is a node of "
     "the game's tree.",
     "load kuhn; tree"},
    {"information state|state|infoset|info set|information set|infostate",
     "The histories that a player cannot tell apart, and so must play alike. Q:b in Kuhn is "
     "holding Q and facing a bet, whatever the other card is.",
     "load kuhn; tree Q:b"},
    {"policy|policies|strategy|strategies",
     "A probability for each action in each information state. It is also called a strategy.",
     "load kuhn; step 1000; strategy"},
    {"current policy|current|last iterate",
     "The policy that the latest regrets give, which the next iteration plays. It may cycle for "
     "ever. Algorithm rtcfr+ damps that.",
     "load rps start=random; step 300; plot simplex p1:"},
    {"average policy|average|average strategy",
     "The mean of the policies of all iterations, each counted in a state as often as it goes "
     "there. This is CFR's answer.",
     "load kuhn; step 1000; plot policy K:"},
    {"reach weight|unweighted average",
     "In CFR's average, each iteration's policy at a state counts by the probability that the "
     "player's own earlier moves led there. An average without those weights is wrong wherever a "
     "player moves twice.",
     "load kuhn; step 2; explain Q:pb"},
    {"alternating update|alternating|simultaneous update|simultaneous",
     "With simultaneous updates, all players learn from the same policies. With alternating "
     "updates they take turns, and each learns against the others' newest policy. Both are CFR, "
     "but their numbers differ.",
     "load kuhn; step 100; set update alternating; step 100; compare"},
    {"marking|homework|gradebook|grading|grade",
     "'evaluate FOLDER' marks each policy in a folder. against=RUN checks it against a run, pass= "
     "against an exploitability, and out= writes a gradebook. 'help evaluate' has the rest.",
     "load kuhn; step 100; export policy mine.csv; evaluate mine.csv against=1"},
    {"iteration",
     "One round of learning: play the current policies against each other, add up the regrets, and "
     "make new policies from them.",
     "load kuhn; step; explain Q:b"},
    {"regret|cumulative regret|instant regret",
     "How much more an action would have earned than the policy did, summed over the iterations. "
     "High regret marks a good action.",
     "load kuhn; step; inspect K:"},
    {"regret matching",
     "Playing each action in proportion to its positive regret, or uniformly if none has any. It "
     "is the polynomial link at p=2.",
     "load kuhn; step; explain Q:b"},
    {"counterfactual value|counterfactual|cf value",
     "An action's expected payoff in a state, weighted by how often chance and the others lead "
     "there, as if the player had always tried to get there.",
     "load kuhn; step; explain Q:b"},
    {"reach|reach probability", "The probability that play comes to a history or a state.",
     "load kuhn; step 100; states sort=reach"},
    {"CFR|counterfactual regret minimization|counterfactual regret",
     "Counterfactual regret minimization: each information state learns from its own regrets, in "
     "self-play. In a two-player zero-sum game the average policy approaches a Nash equilibrium.",
     "lesson states"},
    {"CFR+|DCFR|PCFR+|linear CFR|variant|discounting",
     "Variants of CFR that forget old or negative regret and weigh late iterations more. They are "
     "often a hundred times closer to an equilibrium after as many iterations.",
     "lesson variants"},
    {"RTCFR+|anchor",
     "Reward-transformed CFR+. A small extra payoff pulls the policy towards an anchor, which "
     "moves up to it now and then. That damps the cycling. With a table, in a two-player zero-sum "
     "game, the current policy converges in practice, if mu and period suit the game. Nothing is "
     "promised otherwise (Meng et al., NeurIPS 2025).",
     "load kuhn algorithm=rtcfr+; run until 1e-6 current"},
    {"baseline", "An algorithm to compare CFR with: fp, cfr-br or mmd. 'help' explains each.",
     "sweep game=kuhn algorithm=cfr,fp,cfr-br,mmd iterations=1k"},
    {"fictitious play|fp|XFP",
     "Each player plays a best response to the others' average policy so far.",
     "load kuhn algorithm=fp; step 1000"},
    {"CFR-BR", "CFR against opponents who know the current policy, and play a best response to it.",
     "load kuhn algorithm=cfr-br; step 1000"},
    {"magnetic mirror descent|mmd|mirror descent",
     "Each iteration moves the policy a step of size 'rate' towards the actions that pay, while a "
     "pull of strength 'mu' keeps it spread out. The current policy converges, to a point that is "
     "nearer an equilibrium the smaller mu is.",
     "load kuhn algorithm=mmd mu=0.02 rate=2; step 1000"},
    {"exact|exact policy|linear program",
     "The equilibrium that 'solve' finds by a linear program. The word stands for that policy "
     "wherever a run or a policy's file can be named.",
     "load kuhn; step 100; compare exact"},
    {"uniform|uniform policy",
     "The policy that gives every action the same probability. The word stands for it wherever a "
     "run or a policy's file can be named.",
     "load kuhn; step 100; match 1 uniform"},
    {"best response|best respond|br",
     "The policy that wins most against the others' policies, if it knows them.",
     "load kuhn; lock 2 uniform; step 1000; strategy"},
    {"Nash equilibrium|Nash|equilibrium|equilibria",
     "Policies, one for each player, that are all best responses to each other: nobody gains by "
     "changing alone.",
     "load kuhn; run until 1mbb; strategy"},
    {"exploitability|exploitable",
     "What a best response would gain against the average policy, as the mean over the players. It "
     "measures the distance from a Nash equilibrium, where it is 0. Lower is better.",
     "load kuhn; step 1000; status"},
    {"mbb|mbb/hand|milli-util|milli big blind|unit",
     "Milli-big-blinds: thousandths of the big blind, which in Kuhn and Leduc is the ante. 50 "
     "mbb/hand is one big blind in 20 hands. Outside poker, thousandths of a payoff are "
     "milli-utils.",
     "load kuhn; run until 5mbb"},
    {"link|link function",
     "The rule that turns a state's regrets into its policy: polynomial, as in regret matching, "
     "exponential, which is softmax, or a formula of your own in r, top and t, which 'help typed "
     "link' explains.",
     "load kuhn; step; set link exp; plot link"},
    {"typed link|own link|softplus|top",
     "A link may be a formula that gives an action's weight from its estimate r, the state's "
     "largest estimate top, the iteration t, tau and p. The policy is each weight's share of the "
     "total. It may use + - * / ^, comparisons, if(test,yes,no), and functions such as max, exp, "
     "log, sqrt and softplus.",
     "load kuhn; set link softplus(10*r); step 100; plot link"},
    {"schedule|annealing",
     "A formula in the iteration t, in place of the number of tau, p, rate or mu.",
     "load kuhn; set link exp tau 0.05*sqrt(t); step 100"},
    {"softmax|exponential|Hedge",
     "The exponential link. It plays an action in proportion to exp(regret / temperature), so only "
     "differences between regrets count, and a low temperature is greedy.",
     "lesson links"},
    {"polynomial link|polynomial|poly|relu",
     "The link that plays an action in proportion to its positive regret, raised to the power p − "
     "1. At p=2 that is relu(regret), or regret matching.",
     "load kuhn; set link relu; step; plot link"},
    {"NeuRD|neural replicator dynamics",
     "A policy-gradient method that the paper reads as f-RCFR with softmax and one gradient step "
     "for each iteration.",
     "load kuhn; set link exp fit gradient; step 1000"},
    {"memory",
     "The bytes that the learner holds: its table, or with table off its weights and reservoirs. "
     "Features save memory only with table off.",
     "load leduc; step; status"},
    {"sparsemax",
     "A link that picks the policy nearest to regret / temperature. As in softmax only differences "
     "count, but an action that is far behind gets exactly 0.",
     "load kuhn; set link sparsemax; step 10; plot link"},
    {"f-RCFR|RCFR|function approximation|approximation|regression",
     "CFR in which the link sees an estimate of the regrets, fitted by regression, in place of a "
     "table of them. The f is the link. It pays in a game too large for a table: see 'help table "
     "off'.",
     "lesson features"},
    {"table off|no table|without a table|why approximate",
     "A table learns about a state only by visiting it, and needs room for every one. With 'set "
     "table off' a run keeps only weights, which similar states share. So it learns about states "
     "that it has never seen, in far less memory.",
     "lesson why"},
    {"Deep CFR",
     "CFR without a table, in which one network learns the regrets from sampled visits, and "
     "another the average policy.",
     "load kuhn; set table off fit network; step 1000"},
    {"reservoir",
     "A fair sample of all visits so far, which never grows past 'samples' of them. With table "
     "off, trees and networks learn from it.",
     "load kuhn; set table off fit tree samples 500; step 1000; status"},
    {"probe",
     "With table off there are no true regrets. So up to 1,000 states, the probes, keep theirs, "
     "only to measure the error.",
     "load leduc; set table off; step 1000; states sort=error"},
    {"bin",
     "In a formula of attributes, bin(card,30) cuts the cards into 30 groups of equal width, so "
     "that neighbours share a weight.",
     "load kuhn cards=12; set features bin(card,3)*betting; step 100"},
    {"feature",
     "A number that describes a state, such as 1 if it holds a king and 0 if not. An estimate is "
     "the sum of a state's features, each times a learned weight. Features are random unless a "
     "formula of attributes chooses them.",
     "load leduc features=card*board*betting; step 1000"},
    {"weight|parameter",
     "A number that an estimator learns. All states with the same feature share its weight, which "
     "is what saves room and what causes error.",
     "load kuhn partitions=1 buckets=2; step 1000; collisions"},
    {"partition|bucket|hash|random feature",
     "A partition deals the states into buckets at random, each with a sign. A bucket is a "
     "feature. More partitions give more weights, and better estimates.",
     "load kuhn partitions=1 buckets=2; step 1000; collisions"},
    {"collision",
     "States collide when they share a weight. That does harm if they need it to differ.",
     "load kuhn partitions=1 buckets=2; step 1000; collisions"},
    {"estimator|estimate|table|tabular|network|regression tree",
     "Whatever gives the link its regrets: an exact table, a weighted sum of features, a tree of "
     "questions about the state, or a neural network.",
     "load leduc fit=tree leaves=8; step 100; explain rules fold"},
    {"attribute|abstraction|formula",
     "An attribute is a fact about a state, such as its card. The formula card*betting has one "
     "weight for each combination, and merges the states that agree in both. That is an "
     "abstraction. For a formula as the link, see 'help typed link'.",
     "load leduc; attributes"},
    {"plateau|stall|stalled|stalling|stuck",
     "The level at which exploitability stops falling, because the features cannot express the "
     "regrets. More iterations do not help; better features do. 'collisions' shows the states that "
     "share a weight and should not, and what tells them apart. Add that to the formula "
     "('attributes' lists the choices), or take more partitions, or try 'set link exp'. The error "
     "may grow even in a healthy run, since regrets do; go by exploitability. With a table, look "
     "for a lock or a high temperature.",
     "demo"},
    {"held out|generalization",
     "A state that is held out gets its estimates from a fit to the other states. Features "
     "generalize if those are good, and only memorize if they are no better than 0.",
     "load leduc fit=tree holdout=0.2; step 100; status"},
    {"harm",
     "How much an estimate changes play: a state's reach, times the probability that moves when "
     "its estimates replace its true regrets.",
     "load leduc partitions=30; step 100; strategy harm"},
    {"sampling|Monte Carlo|MCCFR|importance weight",
     "Monte Carlo CFR walks a random part of the tree in each iteration, and weighs what it finds "
     "so that the regrets are right on average.",
     "lesson sampling"},
    {"internal regret|correlated equilibrium|coarse correlated equilibrium|swap regret",
     "Internal regret is the gain from playing b whenever one played a. Joint play without any is "
     "a correlated equilibrium. Without ordinary, external regret it is a coarse one.",
     "lesson internal"},
};

static rgl_phrase usual_name(const struct concept *one)
{
    return rgl_phrase_of("%.*s", (int)strcspn(one->names, "|"), one->names);
}

/* Without spaces, hyphens or capitals, and between bars. */
static rgl_phrase bare(const char *text)
{
    rgl_phrase kept = {"|"};
    for (size_t length = 1; *text && length + 2 < sizeof kept.text; text++) {
        if (!strchr(" -_?.", *text))
            kept.text[length++] = (char)tolower((unsigned char)*text);
    }
    rgl_phrase_join(&kept, "", "|");
    return kept;
}

bool help_concept(shell *sh, const char *topic)
{
    const rgl_phrase
        typed = bare(topic),
        singular =
            bare(rgl_phrase_of("%.*s", (int)strlen(topic) - rgl_ends_with(topic, "s"), topic).text);
    for (const struct concept *one = concepts; one < concepts + RGL_COUNT(concepts); one++) {
        if (!strstr(bare(one->names).text, typed.text) &&
            !strstr(bare(one->names).text, singular.text))
            continue;
        say_heading(sh, "%s", usual_name(one).text);
        say(sh, "%s", one->meaning);
        say(sh, "Example: %s", one->example);
        return true;
    }
    return false;
}

void list_concepts(shell *sh)
{
    rgl_buffer names = {0};
    table rows = new_table(sh, "concept");
    for (size_t i = 0; i < RGL_COUNT(concepts); i++) {
        rgl_buffer_printf(&names, "%s%s", i ? ", " : "", usual_name(&concepts[i]).text);
        if (sh->format == FORMAT_TABLE)
            continue;
        put_word(&rows, "concept", NULL, usual_name(&concepts[i]).text);
        put_word(&rows, "description", NULL, concepts[i].meaning);
        put_word(&rows, "example", NULL, concepts[i].example);
        end_row(&rows);
    }
    print_table(sh, &rows);
    remark(sh, "'help' explains each of these: %s.", rgl_buffer_text(&names));
    rgl_buffer_free(&names);
}

void offer_concepts(const offers *to)
{
    for (size_t i = 0; i < RGL_COUNT(concepts); i++) {
        rgl_phrase name = usual_name(&concepts[i]);
        for (char *space; (space = strchr(name.text, ' '));)
            *space = '-';
        offer(to, name.text);
    }
}
