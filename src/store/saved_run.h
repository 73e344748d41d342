// SPDX-License-Identifier: GPL-3.0-or-later
// One run inside a saved workspace.
#ifndef REGRETLAB_STORE_SAVED_RUN_H
#define REGRETLAB_STORE_SAVED_RUN_H

#include "lab/workspace.h"
#include "store/wire.h"

void put_saved_settings(rgl_buffer *out, const rgl_settings *settings);
rgl_settings get_saved_settings(wire *in);
size_t get_state_number(wire *in, const rgl_game *game);

void put_run(rgl_buffer *out, const run *one);
/* NULL if it is damaged, or cannot be started. */
run *get_run(wire *in, const workspace *lab, loaded_game *shared, rgl_error *error);

#endif
