/* Which of a machine's variables count, and for what. */
#ifndef PEGATE_CLI_KEYS_KEY_VARIABLES_H
#define PEGATE_CLI_KEYS_KEY_VARIABLES_H

#include "cli/keys/key_state.h"

/* Reads what --efivars names. Complains of all that cannot be read whole. */
void key_ring_read_variables(cli_run *run, key_ring *ring);

#endif
