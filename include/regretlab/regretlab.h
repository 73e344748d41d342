// SPDX-License-Identifier: GPL-3.0-or-later
// The whole of libregretlab. See libregretlab(3).
#ifndef REGRETLAB_REGRETLAB_H
#define REGRETLAB_REGRETLAB_H

#include <regretlab/attributes.h>
#include <regretlab/callbacks.h>
#include <regretlab/error.h>
#include <regretlab/game.h>
#include <regretlab/learner.h>
#include <regretlab/rules.h>
#include <regretlab/settings.h>
#include <regretlab/solver.h>
#include <regretlab/strategy.h>

#endif
