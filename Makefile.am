# SPDX-License-Identifier: GPL-3.0-or-later

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wformat=2 -Wundef -Wcast-qual -Wvla \
	-Wdouble-promotion -Wpointer-arith
AM_CPPFLAGS = -I$(srcdir)/include -I$(srcdir)/src -DEXAMPLES_DIR='"$(pkgdatadir)"' \
	$(GSL_CFLAGS) $(JANSSON_CFLAGS) $(ZLIB_CFLAGS) $(LIBZIP_CFLAGS) $(EXPAT_CFLAGS) \
	$(GLPK_CFLAGS) $(READLINE_CFLAGS) $(NCURSES_CFLAGS) $(CMOCKA_CFLAGS)
# Without contraction, a multiplication and an addition fuse only where the source says so.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fPIC -fvisibility=hidden $(WARNINGS) $(WERROR)
ARFLAGS = cr
LIBRARY_NEEDS = $(GSL_LIBS) $(JANSSON_LIBS) $(LIBZIP_LIBS) $(EXPAT_LIBS) $(GLPK_LIBS)
LDADD = libworkbench.a libregretlab.a $(LIBRARY_NEEDS) $(ZLIB_LIBS) -lm

lib_LIBRARIES = libregretlab.a
pkginclude_HEADERS = \
	include/regretlab/attributes.h include/regretlab/callbacks.h \
	include/regretlab/error.h include/regretlab/game.h include/regretlab/learner.h \
	include/regretlab/regretlab.h include/regretlab/rules.h include/regretlab/settings.h \
	include/regretlab/solver.h include/regretlab/strategy.h
include src/sources.am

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

bin_PROGRAMS = regretlab
regretlab_LDADD = $(LDADD) $(READLINE_LIBS) $(NCURSES_LIBS)

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = regretlab.pc
dist_man_MANS = \
	man/libregretlab.3 man/regretlab.1 man/regretlab.5 man/regretlab.7

dist_pkgdata_DATA = \
	examples/demo.rgl examples/exercises.rgl examples/exercises-key.rgl examples/from_python.py \
	examples/openspiel_policy.py examples/own_game.c examples/own_rules.c examples/parallel.sh \
	examples/slurm.sh examples/textbook_cfr.c
lessonsdir = $(pkgdatadir)/lessons
dist_lessons_DATA = \
	examples/lessons/1-regret.rgl examples/lessons/10-current.rgl \
	examples/lessons/11-players.rgl examples/lessons/12-why.rgl examples/lessons/13-own.rgl \
	examples/lessons/14-internal.rgl examples/lessons/2-states.rgl \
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
linksdir = $(pkgdatadir)/links
dist_links_DATA = examples/links/README.md examples/links/links.svg examples/links/study.rgl \
	examples/links/table.py
scaledir = $(pkgdatadir)/scale
dist_scale_DATA = examples/scale/README.md examples/scale/memory.svg examples/scale/study.rgl \
	examples/scale/summary.csv
paperdir = $(pkgdatadir)/paper
dist_paper_DATA = \
	examples/paper/README.md examples/paper/full.rgl examples/paper/goofspiel.svg \
	examples/paper/leduc.svg examples/paper/quick.rgl examples/paper/random-goofspiel.svg \
	examples/paper/summary.csv examples/paper/tables.py

EXTRA_DIST = LICENSE README.md bootstrap src/README.md tests/data tests/fuzz \
	tests/bench/README.md tests/bench/compare.py tests/bench/peers.py \
	tests/bench/deep_cfr.py tests/bench/highs.py tests/bench/sklearn_trees.py tests/bench/python_steps.py \
	tests/shell_support.sh $(SCRIPT_TESTS) src/python

# Without what Python's tools have left in the package's folder.
dist-hook:
	chmod -R u+w '$(distdir)/src/python'
	cd '$(distdir)/src/python' && rm -rf dist .*_cache __pycache__ */__pycache__ \
		*/*/__pycache__ package/regretlab/libregretlab.so package/regretlab/declarations.txt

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
	tests/test_callbacks tests/test_library \
	tests/test_chart tests/test_coarse_gap tests/test_commands tests/test_compatibility \
	tests/test_estimators tests/test_exactness tests/test_exploring tests/test_figures \
	tests/test_files tests/test_formats tests/test_holdout tests/test_inputs \
	tests/test_keeping tests/test_learners tests/test_links tests/test_matrices \
	tests/test_naming tests/test_players tests/test_policies tests/test_reference \
	tests/test_solution tests/test_solver tests/test_suiting tests/test_sweeps \
	tests/test_teaching tests/test_theory tests/test_tokens tests/test_workbooks \
	tests/test_public_tree \
	tests/test_no_table \
	tests/test_marking
check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = \
	tests/support/plain_cfr.c tests/support/plain_cfr.h tests/support/random_game.c \
	tests/support/support.c tests/support/support.h tests/support/workbook.c \
	tests/support/workbook.h
TEST_LIBS = tests/libsupport.a $(LDADD) $(CMOCKA_LIBS)
tests_test_callbacks_LDADD = $(TEST_LIBS)
tests_test_chart_LDADD = $(TEST_LIBS)
tests_test_coarse_gap_LDADD = $(TEST_LIBS)
tests_test_commands_LDADD = $(TEST_LIBS)
tests_test_compatibility_LDADD = $(TEST_LIBS)
tests_test_estimators_LDADD = $(TEST_LIBS)
tests_test_exactness_LDADD = $(TEST_LIBS)
tests_test_exploring_LDADD = $(TEST_LIBS)
tests_test_figures_LDADD = $(TEST_LIBS)
tests_test_files_LDADD = $(TEST_LIBS)
tests_test_formats_LDADD = $(TEST_LIBS)
tests_test_holdout_LDADD = $(TEST_LIBS)
tests_test_inputs_LDADD = $(TEST_LIBS)
tests_test_keeping_LDADD = $(TEST_LIBS)
tests_test_learners_LDADD = $(TEST_LIBS)
tests_test_library_LDADD = $(TEST_LIBS)
tests_test_links_LDADD = $(TEST_LIBS)
tests_test_matrices_LDADD = $(TEST_LIBS)
tests_test_naming_LDADD = $(TEST_LIBS)
tests_test_players_LDADD = $(TEST_LIBS)
tests_test_policies_LDADD = $(TEST_LIBS)
tests_test_reference_LDADD = $(TEST_LIBS)
tests_test_solution_LDADD = $(TEST_LIBS)
tests_test_solver_LDADD = $(TEST_LIBS)
tests_test_suiting_LDADD = $(TEST_LIBS)
tests_test_sweeps_LDADD = $(TEST_LIBS)
tests_test_teaching_LDADD = $(TEST_LIBS)
tests_test_theory_LDADD = $(TEST_LIBS)
tests_test_tokens_LDADD = $(TEST_LIBS)
tests_test_workbooks_LDADD = $(TEST_LIBS)
tests_test_public_tree_LDADD = $(TEST_LIBS)
tests_test_no_table_LDADD = $(TEST_LIBS)
tests_test_marking_LDADD = $(TEST_LIBS)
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
	rm -rf peers

.PHONY: bench
