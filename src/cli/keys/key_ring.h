/* All that the options of verify name: key files, a machine's variables, and a shim. */
#ifndef PEGATE_CLI_KEYS_KEY_RING_H
#define PEGATE_CLI_KEYS_KEY_RING_H

#include "cli/input/small_file.h"
#include "cli/keys/key_store.h"
#include "cli/keys/revocation_list.h"

enum { MOST_VARIABLES = 64 };

typedef struct {
    key_store db, dbx;

    /* The rest is filled only with --shim. */
    owned_bytes shim;
    key_store shim_certificate, shim_db, shim_dbx, mok, mokx;
    revocation_list shim_level, machine_level;
    bool shim_ignores_db;

    char *paths[MOST_VARIABLES]; /* of the variables that were read */
    size_t path_count;
} key_ring;

/* Complains of any that cannot be read whole. Free the ring either way. */
void key_ring_load(cli_run *run, key_ring *ring);
void key_ring_free(key_ring *ring);

#endif
