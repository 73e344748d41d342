// SPDX-License-Identifier: GPL-3.0-or-later
// How much memory this process may have.
#ifndef REGRETLAB_BASE_MACHINE_H
#define REGRETLAB_BASE_MACHINE_H

/* A third of what the machine, its container and the limit on the address space allow. Going back
 * in a run takes a second copy of its table, and saving it a third. */
double rgl_memory_for_a_table(void);

#endif
