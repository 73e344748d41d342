# SPDX-License-Identifier: GPL-3.0-or-later
AC_INIT([regretlab], [1.0.0])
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
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is missing; install it first])])
PKG_PROG_PKG_CONFIG

# Look for everything before failing, so that one message names all that is missing.
missing=
AC_DEFUN([RGL_NEED], [PKG_CHECK_MODULES([$1], [$2], [], [missing="$missing
  $3"])])
RGL_NEED([GSL], [gsl >= 2.5], [GSL (Debian: libgsl-dev)])
RGL_NEED([JANSSON], [jansson >= 2.11], [Jansson (Debian: libjansson-dev)])
RGL_NEED([ZLIB], [zlib >= 1.2.9], [zlib (Debian: zlib1g-dev)])
RGL_NEED([NCURSES], [ncursesw], [ncursesw (Debian: libncurses-dev)])
RGL_NEED([READLINE], [readline >= 8], [GNU Readline (Debian: libreadline-dev)])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([these libraries are missing:$missing])])
AC_SEARCH_LIBS([iconv_open], [iconv])

PKG_CHECK_MODULES([CMOCKA], [cmocka], [have_cmocka=yes], [have_cmocka=no
  AC_MSG_WARN([cmocka is missing (Debian: libcmocka-dev), and 'make check' needs it])])
AM_CONDITIONAL([HAVE_CMOCKA], [test "$have_cmocka" = yes])

# GSL calls whichever CBLAS is linked first. Its own makes a factorization many times slower.
AC_ARG_WITH([openblas], [AS_HELP_STRING([--without-openblas], [use the CBLAS that comes with GSL])])
AS_IF([test "$with_openblas" != no],
  [PKG_CHECK_MODULES([OPENBLAS], [openblas],
    [AC_DEFINE([HAVE_OPENBLAS], [1], [Define if OpenBLAS is the CBLAS.])],
    [AS_IF([test "$with_openblas" = yes],
      [AC_MSG_ERROR([OpenBLAS is missing (Debian: libopenblas-dev)])],
      [AC_MSG_WARN([OpenBLAS is missing (Debian: libopenblas-dev), so setting up features is slower])])])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_CONFIG_FILES([Makefile regretlab.pc:src/regretlab.pc.in])
AC_OUTPUT
