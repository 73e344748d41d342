# SPDX-License-Identifier: GPL-3.0-or-later
AC_INIT([regretlab], [3.0.0])
AC_CONFIG_SRCDIR([src/main.c])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects parallel-tests -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is missing; install it first])])
PKG_PROG_PKG_CONFIG

# Homebrew keeps these out of the default path.
AS_IF([brew_prefix=$(brew --prefix 2>/dev/null)], [
  for keg in readline ncurses zlib expat; do
    PKG_CONFIG_PATH=${PKG_CONFIG_PATH:+$PKG_CONFIG_PATH:}$brew_prefix/opt/$keg/lib/pkgconfig
  done
  export PKG_CONFIG_PATH])

# Look for everything before failing, so that one message names all that is missing.
missing=
AC_DEFUN([RGL_NEED], [PKG_CHECK_MODULES([$1], [$2], [], [missing="$missing
  $3"])])
RGL_NEED([GSL], [gsl >= 2.5], [GSL (Debian: libgsl-dev)])
RGL_NEED([JANSSON], [jansson >= 2.11], [Jansson (Debian: libjansson-dev)])
RGL_NEED([ZLIB], [zlib >= 1.2.9], [zlib (Debian: zlib1g-dev)])
RGL_NEED([LIBZIP], [libzip >= 1.0], [libzip (Debian: libzip-dev)])
RGL_NEED([EXPAT], [expat >= 2.2], [Expat (Debian: libexpat1-dev)])
RGL_NEED([NCURSES], [ncursesw], [ncursesw (Debian: libncurses-dev)])
RGL_NEED([READLINE], [readline >= 8], [GNU Readline (Debian: libreadline-dev)])
# GLPK has no pkg-config module. GLPK_CFLAGS and GLPK_LIBS may say where it is.
AC_ARG_VAR([GLPK_CFLAGS], [C compiler flags for GLPK])
AC_ARG_VAR([GLPK_LIBS], [linker flags for GLPK])
AS_IF([test -z "$GLPK_LIBS" && test -d "$brew_prefix/opt/glpk"],
  [GLPK_CFLAGS=-I$brew_prefix/opt/glpk/include GLPK_LIBS="-L$brew_prefix/opt/glpk/lib -lglpk"])
: "${GLPK_LIBS:=-lglpk}"
AC_MSG_CHECKING([for GLPK])
other_cflags=$CFLAGS other_libs=$LIBS
CFLAGS="$CFLAGS $GLPK_CFLAGS" LIBS="$GLPK_LIBS $LIBS"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <glpk.h>]], [[return glp_init_env() + glp_at_error();]])],
  [AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no]); missing="$missing
  GLPK (Debian: libglpk-dev)"])
CFLAGS=$other_cflags LIBS=$other_libs
AS_IF([test -n "$missing"], [AC_MSG_ERROR([these libraries are missing:$missing])])
AC_SEARCH_LIBS([iconv_open], [iconv])
AC_CHECK_HEADERS([xlocale.h])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

# src/lab/numerics.c loads OpenBLAS if the machine that runs the program has it.
AC_ARG_WITH([openblas], [AS_HELP_STRING([--without-openblas], [use the CBLAS that comes with GSL])])
AS_IF([test "$with_openblas" != no],
  [AC_SEARCH_LIBS([dlopen], [dl], [AC_DEFINE([WITH_OPENBLAS], [1], [Define to look for OpenBLAS.])])])

AS_CASE([$(uname -s)],
  [Darwin], [SHARED_LINK=libregretlab.dylib SHARED_FILE=libregretlab.1.dylib
    SHARED_FLAGS='-dynamiclib -install_name $(libdir)/$(SHARED_FILE)'],
  [SHARED_LINK=libregretlab.so SHARED_FILE=libregretlab.so.1
    SHARED_FLAGS='-shared -Wl,-soname,$(SHARED_FILE)'])
AC_SUBST([SHARED_LINK])
AC_SUBST([SHARED_FILE])
AC_SUBST([SHARED_FLAGS])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_CONFIG_FILES([Makefile regretlab.pc:src/regretlab.pc.in])
AC_OUTPUT
