/* All that decides whether a file may run: key files, a machine's variables, and a shim. */
#ifndef PEGATE_CLI_KEYS_KEY_RING_H
#define PEGATE_CLI_KEYS_KEY_RING_H

#include "cli/keys/key_state.h"

/* A ring with no entries. */
void key_ring_start(key_ring *ring);

/*
 * Fills a started ring with what the options name. This and the next complain of all that cannot be
 * read whole: the ring must then not be used.
 */
void key_ring_load(cli_run *run, key_ring *ring);

/* Puts this shim in the place of any other. The levels of both stay, as they would in flash. */
void key_ring_take_shim(cli_run *run, key_ring *ring, const char *path);

void key_ring_free(key_ring *ring);

#endif
