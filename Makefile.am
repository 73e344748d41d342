# SPDX-License-Identifier: GPL-3.0-or-later

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wformat=2 -Wundef -Wcast-qual -Wvla \
	-Wdouble-promotion -Wpointer-arith
AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -DEXAMPLES_DIR='"$(pkgdatadir)"' \
	$(GSL_CFLAGS) $(JANSSON_CFLAGS) $(ZLIB_CFLAGS) $(LIBZIP_CFLAGS) $(EXPAT_CFLAGS) \
	$(READLINE_CFLAGS) $(NCURSES_CFLAGS) $(CMOCKA_CFLAGS)
# Without contraction, a multiplication and an addition fuse only where the source says so.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fPIC -fvisibility=hidden $(WARNINGS) $(WERROR)
ARFLAGS = cr
LIBRARY_NEEDS = $(GSL_LIBS) $(JANSSON_LIBS) $(LIBZIP_LIBS) $(EXPAT_LIBS)
LDADD = libworkbench.a libregretlab.a $(LIBRARY_NEEDS) $(ZLIB_LIBS) -lm

lib_LIBRARIES = libregretlab.a
pkginclude_HEADERS = \
	include/regretlab/error.h include/regretlab/game.h include/regretlab/learner.h \
	include/regretlab/regretlab.h include/regretlab/settings.h include/regretlab/solver.h
libregretlab_a_SOURCES = \
	src/base/buffer.c src/base/buffer.h src/base/csv.c src/base/csv.h src/base/error.c \
	src/base/error.h src/base/file_read.c src/base/file_read.h src/base/file_write.c \
	src/base/file_write.h src/base/formula.c src/base/formula.h src/base/intern.c \
	src/base/intern.h src/base/memory.c src/base/memory.h src/base/number.c src/base/number.h \
	src/base/random.h src/base/settings.h src/base/team.c src/base/team.h src/base/text.c \
	src/base/text.h src/game/arena.c src/game/arena.h src/game/attributes.c \
	src/game/attributes.h src/game/builder.c src/game/builder.h src/game/builder_states.c \
	src/game/builder_states.h src/game/builder_tree.c src/game/builder_tree.h src/game/game.c \
	src/game/game.h src/game/identity.c src/game/identity.h src/game/layout.c \
	src/game/layout.h src/game/others.c src/game/others.h \
	src/game/payoffs.c src/game/payoffs.h src/games/betting.c src/games/betting.h \
	src/games/builtin.c src/games/builtin.h src/games/cards.c src/games/cards.h \
	src/games/goofspiel.c src/games/kuhn_leduc.c src/games/liars_dice.c \
	src/games/matrix_games.c src/games/poker.c src/games/poker.h src/kernels/all_passes.h \
	src/kernels/avx2.c src/kernels/avx512.c src/kernels/kernels.c src/kernels/kernels.h \
	src/kernels/link_passes.h src/kernels/neon.c src/kernels/network_passes.h \
	src/kernels/portable.c src/kernels/portable.h src/kernels/regression_passes.h \
	src/kernels/tree_passes.h src/kernels/vector_math.h src/estimate/cholesky.c \
	src/estimate/cholesky.h src/estimate/estimator.c src/estimate/estimator.h \
	src/estimate/features.c src/estimate/features.h src/estimate/gradient.c \
	src/estimate/gram.c src/estimate/gram.h src/estimate/groups.c src/estimate/groups.h \
	src/estimate/increments.c src/estimate/increments.h src/estimate/inverse.c \
	src/estimate/inverse.h src/estimate/network.c src/estimate/noise.c src/estimate/noise.h \
	src/estimate/picture.c src/estimate/picture.h src/estimate/ridge.c src/estimate/smoother.c \
	src/estimate/smoother.h src/estimate/table.c src/estimate/targets.c src/estimate/targets.h \
	src/estimate/tree.c src/learn/bounds.c src/learn/bounds.h src/learn/iterate.c \
	src/learn/iterate.h src/learn/joint_play.c src/learn/joint_play.h src/learn/learner.c \
	src/learn/link.c src/learn/link.h src/learn/maximin.c src/learn/maximin.h \
	src/learn/measure.c src/learn/measure.h \
	src/learn/mistakes.c src/learn/mistakes.h src/learn/sampling.c src/learn/sampling.h \
	src/learn/schedule.c src/learn/schedule.h src/learn/settings.c src/learn/settings.h \
	src/learn/solver.c src/learn/solver.h src/learn/stepping.c src/learn/stepping.h \
	src/learn/swap_regret.c src/learn/swap_regret.h src/learn/variants.c src/learn/variants.h
include src/formats/sources.am

# The shared library has the same objects, and exports only what include/regretlab declares.
all-local: $(SHARED_FILE)
$(SHARED_FILE): $(libregretlab_a_OBJECTS)
	$(AM_V_CCLD)$(LINK) $(SHARED_FLAGS) $(libregretlab_a_OBJECTS) $(LIBRARY_NEEDS) $(LIBS) -lm
install-exec-local: $(SHARED_FILE)
	$(MKDIR_P) '$(DESTDIR)$(libdir)'
	$(INSTALL) $(SHARED_FILE) '$(DESTDIR)$(libdir)'
	cd '$(DESTDIR)$(libdir)' && rm -f $(SHARED_LINK) && $(LN_S) $(SHARED_FILE) $(SHARED_LINK)
uninstall-local:
	rm -f '$(DESTDIR)$(libdir)/$(SHARED_FILE)' '$(DESTDIR)$(libdir)/$(SHARED_LINK)'

# All of the program that needs no terminal, so that tests can link it.
noinst_LIBRARIES = libworkbench.a
libworkbench_a_SOURCES = \
	src/chart/axis.c src/chart/axis.h src/chart/canvas.c src/chart/canvas.h src/chart/chart.c \
	src/chart/chart.h src/chart/glyphs.c src/chart/glyphs.h src/chart/mosaic.c \
	src/chart/mosaic.h src/chart/svg.c src/chart/svg.h src/chart/text.c src/chart/text.h \
	src/lab/clock.c src/lab/clock.h src/lab/cores.c src/lab/cores.h src/lab/curve.c \
	src/lab/curve.h src/lab/estimates.c src/lab/estimates.h src/lab/label.c src/lab/label.h \
	src/lab/locks.c src/lab/locks.h src/lab/must.c src/lab/must.h src/lab/numerics.c \
	src/lab/numerics.h src/lab/plots.c src/lab/plots.h src/lab/replay.c src/lab/replay.h \
	src/lab/run.c src/lab/run.h \
	src/lab/run_label.c src/lab/run_label.h src/lab/strategy.c src/lab/strategy.h \
	src/lab/suiting.c src/lab/suiting.h \
	src/lab/timeline.c src/lab/timeline.h src/lab/workspace.c src/lab/workspace.h \
	src/store/exports.c src/store/exports.h src/store/recovery.c src/store/recovery.h \
	src/store/saved.c src/store/saved.h src/store/saved_game.c src/store/saved_game.h \
	src/store/saved_run.c src/store/saved_run.h src/store/wire.c src/store/wire.h \
	src/sweep/figures.c src/sweep/figures.h src/sweep/grid.c src/sweep/grid.h \
	src/sweep/results.c src/sweep/results.h src/sweep/survey.c src/sweep/survey.h \
	src/sweep/sweep.c src/sweep/sweep.h src/sweep/sweep_file.c src/sweep/sweep_file.h \
	src/sweep/sweep_log.c src/sweep/sweep_log.h \
	src/sweep/views.c src/sweep/views.h src/shell/arguments.c src/shell/arguments.h \
	src/shell/command.c src/shell/command.h src/shell/completion.c src/shell/completion.h \
	src/shell/interpreter.c src/shell/interpreter.h src/shell/job.c src/shell/job.h \
	src/shell/lexer.c src/shell/lexer.h src/shell/output.c src/shell/output.h \
	src/shell/overwrite.c src/shell/overwrite.h \
	src/shell/own_choices.c src/shell/own_choices.h src/shell/paths.c src/shell/paths.h \
	src/shell/position.c src/shell/position.h src/shell/printer.c src/shell/printer.h \
	src/shell/shell.c src/shell/shell.h src/shell/signals.c src/shell/signals.h \
	src/shell/state_view.c src/shell/state_view.h src/shell/stops.c src/shell/stops.h \
	src/shell/table.c src/shell/table.h src/commands/attributes.c src/commands/collisions.c \
	src/commands/commands.c src/commands/commands.h src/commands/compare.c \
	src/commands/concepts.c src/commands/concepts.h src/commands/evaluate.c \
	src/commands/explain.c src/commands/explain_estimate.c src/commands/explain_estimate.h \
	src/commands/export.c src/commands/game_spec.c src/commands/game_spec.h \
	src/commands/games.c src/commands/games.h src/commands/help.c \
	src/commands/histories.c src/commands/histories.h src/commands/left_out.c src/commands/left_out.h \
	src/commands/lessons.c \
	src/commands/locks.c src/commands/moving.c src/commands/narration.c src/commands/play.c \
	src/commands/play_words.c src/commands/play_words.h src/commands/plot.c \
	src/commands/plot.h src/commands/policies.c src/commands/policies.h src/commands/report.c \
	src/commands/report.h src/commands/runs.c src/commands/saving.c src/commands/settings.c \
	src/commands/settings.h src/commands/slips.c src/commands/slips.h src/commands/states.c \
	src/commands/status.c src/commands/sweep.c src/commands/tree.c \
	src/commands/tree_outline.c src/commands/tree_outline.h

bin_PROGRAMS = regretlab
regretlab_SOURCES = \
	src/main.c src/tui/browser.c src/tui/browser.h src/tui/draw.c src/tui/draw.h \
	src/tui/grid_browser.c src/tui/grid_browser.h src/tui/input.c src/tui/input.h \
	src/tui/keys.c src/tui/keys.h src/tui/plain.c src/tui/plain.h src/tui/prompt.c \
	src/tui/prompt.h src/tui/screen.c src/tui/screen.h src/tui/scrollback.c \
	src/tui/scrollback.h src/tui/view.c src/tui/view.h
regretlab_LDADD = $(LDADD) $(READLINE_LIBS) $(NCURSES_LIBS)

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = regretlab.pc
dist_man_MANS = \
	man/libregretlab.3 man/regretlab.1 man/regretlab.5 man/regretlab.7

dist_pkgdata_DATA = \
	examples/demo.rgl examples/exercises.rgl examples/from_python.py \
	examples/openspiel_policy.py examples/own_game.c examples/parallel.sh examples/slurm.sh \
	examples/textbook_cfr.c
lessonsdir = $(pkgdatadir)/lessons
dist_lessons_DATA = \
	examples/lessons/1-regret.rgl examples/lessons/10-current.rgl \
	examples/lessons/11-players.rgl examples/lessons/2-states.rgl \
	examples/lessons/3-average.rgl examples/lessons/4-links.rgl \
	examples/lessons/5-features.rgl examples/lessons/6-bounds.rgl \
	examples/lessons/7-variants.rgl examples/lessons/8-trees.rgl \
	examples/lessons/9-sampling.rgl examples/lessons/README.md
gamesdir = $(pkgdatadir)/games
dist_games_DATA = \
	examples/games/biased-rps.csv examples/games/chicken.nfg examples/games/smuggler.efg
studydir = $(pkgdatadir)/estimators
dist_study_DATA = examples/estimators/study.rgl examples/estimators/README.md \
	examples/estimators/size.svg examples/estimators/summary.csv
paperdir = $(pkgdatadir)/paper
dist_paper_DATA = \
	examples/paper/README.md examples/paper/full.rgl examples/paper/goofspiel.svg \
	examples/paper/leduc.svg examples/paper/quick.rgl examples/paper/random-goofspiel.svg \
	examples/paper/summary.csv examples/paper/tables.py

EXTRA_DIST = LICENSE README.md bootstrap src/README.md tests/data tests/fuzz \
	tests/bench/README.md tests/bench/compare.py tests/bench/peers.py \
	tests/bench/highs.py tests/bench/sklearn_trees.py \
	tests/shell_support.sh $(SCRIPT_TESTS)

# Tests

SCRIPT_TESTS = \
	tests/test_bootstrap.sh tests/test_digests.sh tests/test_examples.py \
	tests/test_findings.sh tests/test_install.sh tests/test_paper_tables.sh \
	tests/test_program.sh tests/test_public_games.sh tests/test_recipes.py \
	tests/test_releases.py tests/test_screen.sh tests/test_system.sh tests/test_textbook.sh
TEST_EXTENSIONS = .sh .py
PY_LOG_COMPILER = python3
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export REGRETLAB='$(abs_builddir)/regretlab' \
	REGRETLAB_SOURCE='$(abs_srcdir)' REGRETLAB_EXAMPLES='$(abs_srcdir)/examples';

if HAVE_CMOCKA
TESTS = $(SCRIPT_TESTS) $(CMOCKA_TESTS)
check_PROGRAMS = $(CMOCKA_TESTS) examples/textbook_cfr tests/digest \
	tests/data/release-1/api tests/data/release-2/api
examples_textbook_cfr_LDADD = $(GSL_LIBS)
CMOCKA_TESTS = \
	tests/test_chart tests/test_commands tests/test_estimators tests/test_exactness \
	tests/test_exploring tests/test_figures tests/test_files tests/test_formats \
	tests/test_inputs tests/test_keeping tests/test_matrices tests/test_players \
	tests/test_policies tests/test_reference tests/test_solver tests/test_suiting \
	tests/test_sweeps tests/test_teaching tests/test_theory tests/test_tokens tests/test_workbooks
check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = \
	tests/support/plain_cfr.c tests/support/plain_cfr.h tests/support/random_game.c \
	tests/support/support.c tests/support/support.h tests/support/workbook.c \
	tests/support/workbook.h
TEST_LIBS = tests/libsupport.a $(LDADD) $(CMOCKA_LIBS)
tests_test_chart_LDADD = $(TEST_LIBS)
tests_test_commands_LDADD = $(TEST_LIBS)
tests_test_estimators_LDADD = $(TEST_LIBS)
tests_test_exactness_LDADD = $(TEST_LIBS)
tests_test_exploring_LDADD = $(TEST_LIBS)
tests_test_figures_LDADD = $(TEST_LIBS)
tests_test_files_LDADD = $(TEST_LIBS)
tests_test_formats_LDADD = $(TEST_LIBS)
tests_test_inputs_LDADD = $(TEST_LIBS)
tests_test_keeping_LDADD = $(TEST_LIBS)
tests_test_matrices_LDADD = $(TEST_LIBS)
tests_test_players_LDADD = $(TEST_LIBS)
tests_test_policies_LDADD = $(TEST_LIBS)
tests_test_reference_LDADD = $(TEST_LIBS)
tests_test_solver_LDADD = $(TEST_LIBS)
tests_test_suiting_LDADD = $(TEST_LIBS)
tests_test_sweeps_LDADD = $(TEST_LIBS)
tests_test_teaching_LDADD = $(TEST_LIBS)
tests_test_theory_LDADD = $(TEST_LIBS)
tests_test_tokens_LDADD = $(TEST_LIBS)
tests_test_workbooks_LDADD = $(TEST_LIBS)
else
check-local:
	@echo "The tests need cmocka (Debian: libcmocka-dev). Install it, and configure again." >&2; false
endif

# Benchmarks

EXTRA_PROGRAMS = tests/bench/timings
tests_bench_timings_SOURCES = tests/bench/timings.c tests/bench/stopwatch.h
CLEANFILES = $(EXTRA_PROGRAMS) $(SHARED_FILE)

bench: regretlab $(EXTRA_PROGRAMS)
	python3 $(srcdir)/tests/bench/compare.py $(abs_builddir) $(BENCH)

distclean-local:
	rm -rf peers release-1

.PHONY: bench
