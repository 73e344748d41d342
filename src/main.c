// SPDX-License-Identifier: GPL-3.0-or-later
// The command line, and the choice of a front end.
#include "config.h"

#include "commands/choosing/settings.h"
#include "commands/commands.h"
#include "lab/numerics.h"
#include "shell/interpreter.h"
#include "shell/output.h"
#include "shell/paths.h"
#include "shell/signals.h"
#include "store/recovery.h"
#include "tui/plain.h"
#include "tui/screen.h"

#include <errno.h>
#include <getopt.h>
#include <langinfo.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { EXIT_USAGE = 2, KEEP_GOING = -1 };

typedef struct source {
    const char *text;
    bool is_file;
} source;

typedef struct options {
    RGL_ARRAY(source) sources;
    output_format format;
    bool stays, plain, ascii, persists;
} options;

static const char usage[] =
    "Usage: regretlab [OPTION]... [SCRIPT]...\n"
    "A workbench for counterfactual regret minimization (CFR) and f-RCFR.\n"
    "With no commands it opens the full screen, or reads them from standard input.\n"
    "\n"
    "  -c, --command 'CMD; CMD'  run these commands and exit\n"
    "  -i, --interactive         run SCRIPT or -c in the workbench, and stay\n"
    "  -k, --keep-going          go on after a line of standard input that fails\n"
    "      --plain               a prompt without the full screen\n"
    "      --format FORMAT       table, csv or json\n"
    "      --ascii               no braille or line-drawing characters\n"
    "  -h, --help                show this help\n"
    "      --version             show the version, the kernel and the BLAS\n"
    "\n"
    "Try: regretlab -c 'load kuhn; step 1000; status'\n"
    "The 'help' command lists the commands, and 'man regretlab' is the manual.\n";

/* NULL, having said why, if the environment names ones that cannot run. */
static const rgl_kernels *chosen_kernels(void)
{
    rgl_error error;
    const rgl_kernels *kernels = rgl_choose_kernels(&error);
    if (!kernels)
        fprintf(stderr, "regretlab: %s\n", error.message);
    return kernels;
}

static int show_version(void)
{
    const rgl_kernels *kernels = chosen_kernels();
    if (kernels)
        printf("%s\nkernel: %s\nBLAS: %s\n", PACKAGE_STRING, kernels->name, describe_blas());
    return kernels ? EXIT_SUCCESS : EXIT_USAGE;
}

static int parse_format(const char *name, options *chosen)
{
    static const char *const formats[] = {
        [FORMAT_TABLE] = "table", [FORMAT_CSV] = "csv", [FORMAT_JSON] = "json"};
    size_t index;
    if (!rgl_match_word(RGL_WORDS(formats), "format", name, &index, NULL)) {
        fputs("regretlab: --format must be table, csv or json\n", stderr);
        return EXIT_USAGE;
    }
    chosen->format = (output_format)index;
    return KEEP_GOING;
}

/* An exit status, or KEEP_GOING. */
static int parse_options(int count, char **words, options *chosen)
{
    static const struct option known[] = {
        {"command", required_argument, NULL, 'c'},
        {"interactive", no_argument, NULL, 'i'},
        {"plain", no_argument, NULL, 'p'},
        {"format", required_argument, NULL, 'f'},
        {"ascii", no_argument, NULL, 'a'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},
        {"keep-going", no_argument, NULL, 'k'},
        {0},
    };
    int status = KEEP_GOING;
    /* The leading dash keeps scripts and -c in the order given. */
    for (int option; status == KEEP_GOING &&
                     (option = getopt_long(count, words, "-c:ihk", known, NULL)) != -1;) {
        chosen->stays |= option == 'i';
        chosen->plain |= option == 'p';
        chosen->persists |= option == 'k';
        chosen->ascii |= option == 'a';
        if (option == 'c' || option == 1) {
            MUST_PUSH(chosen->sources, ((source){optarg, option == 1}));
        } else if (option == 'f') {
            status = parse_format(optarg, chosen);
        } else if (option == 'h' || option == 'v') {
            status = option == 'v' ? show_version() : fputs(usage, stdout) == EOF;
        } else if (option == '?') {
            fputs("Try 'regretlab --help'.\n", stderr);
            status = EXIT_USAGE;
        }
    }
    for (int i = optind; i < count; i++)
        MUST_PUSH(chosen->sources, ((source){words[i], true}));
    return status;
}

/* Frames are a stack, so the last source goes in first. */
static bool push_sources(shell *sh, const options *chosen)
{
    for (size_t i = chosen->sources.count; i-- > 0;) {
        const source *next = &chosen->sources.items[i];
        const bool root = i + 1 == chosen->sources.count;
        const char *path = strcmp(next->text, "-") == 0 ? "/dev/stdin" : next->text;
        if (!(next->is_file ? shell_push_file(sh, path, root)
                            : shell_push_text(sh, "-c", must_copy(next->text), 1, root))) {
            say_error(sh, sh->error.message);
            return false;
        }
    }
    return true;
}

static void interact(shell *sh, printer *out, const options *chosen)
{
    const bool newcomer = !chosen->sources.count;
    sh->host.interactive = true;
    if (chosen->plain || chosen->format != FORMAT_TABLE || !isatty(STDOUT_FILENO) ||
        !run_screen(sh, newcomer))
        run_plain(sh, out, newcomer);
    if (!sh->lab.unsaved)
        return;
    if (keep_for_recovery(&sh->lab, &sh->error))
        fputs("Unsaved work is kept: 'recover' brings it back next time.\n", stderr);
    else
        fprintf(stderr, "regretlab: %s\n", sh->error.message);
}

static int work(const options *chosen)
{
    shell sh;
    printer out;
    shell_open(&sh,
               printer_host(&out, &sh, chosen->ascii || strcmp(nl_langinfo(CODESET), "UTF-8") != 0),
               chosen->format);
    add_all_commands(&sh);
    const bool reads_input = chosen->stays || !chosen->sources.count;
    const bool has_prompt =
        reads_input && isatty(STDIN_FILENO) && (isatty(STDOUT_FILENO) || chosen->plain);
    catch_signals(has_prompt);
    bool ok = push_sources(&sh, chosen);
    if (ok && has_prompt)
        interact(&sh, &out, chosen);
    else
        ok = ok && shell_drain(&sh) && (!reads_input || run_standard_input(&sh, chosen->persists));
    if (ok && !has_prompt)
        remark_on_idle_settings(&sh);
    printer_clear_progress(&out);
    shell_close(&sh);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !output_is_gone()) {
        fprintf(stderr, "regretlab: cannot write the output: %s\n", strerror(errno));
        ok = false;
    }
    return ok && !exit_signal ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int count, char **words)
{
    /* Only the character set follows the locale. Numbers are the same everywhere. */
    setlocale(LC_CTYPE, "");
    prepare_numerics();
    locate_program(count ? words[0] : "");
    options chosen = {0};
    int status = parse_options(count, words, &chosen);
    if (status == KEEP_GOING)
        status = chosen_kernels() ? work(&chosen) : EXIT_USAGE;
    free(chosen.sources.items);
    pass_on_exit_signal();
    return status;
}
