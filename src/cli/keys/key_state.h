/* What a key ring holds. */
#ifndef PEGATE_CLI_KEYS_KEY_STATE_H
#define PEGATE_CLI_KEYS_KEY_STATE_H

#include "cli/keys/key_store.h"
#include "cli/keys/revocation_list.h"
#include "cli/keys/variables.h"

/* Those after LIST_DBX are shim's. */
typedef enum {
    LIST_DB,
    LIST_DBX,
    LIST_SHIM_CERTIFICATE,
    LIST_SHIM_DB,
    LIST_SHIM_DBX,
    LIST_SHIM_FILES, /* from the signed files beside it */
    LIST_MOK,
    LIST_MOKX,
    LIST_COUNT
} list_id;

enum { SBAT_POLICY_LATEST = 1, SBAT_POLICY_AUTOMATIC = 2, SBAT_POLICY_RESET = 3 };

typedef struct {
    key_store lists[LIST_COUNT];
    variable_set variables;
    bool is_for_whole_boot; /* set before loading; verify asks about one file */
    bool secure_boot_is_off;

    owned_bytes shim_file;
    pegate_image shim;
    const char *shim_key_fault;      /* why its built-in certificate admits nothing, or NULL */
    revocation_lists machine_levels; /* as stored */
    revocation_lists shim_levels;    /* which shim would store, in order, if each is newer */
    revocation_lists given_levels;   /* of --level */
    uint8_t sbat_policy;
    bool shim_has_keys; /* of its own; it then takes the place of the firmware's LoadImage */
    bool shim_verifies_nothing;
    bool shim_ignores_db;
    bool shim_demands_nx;
    bool mok_is_mirror;     /* so its first entries may be the running shim's own */
    bool doubts_mok_mirror; /* some were taken to be */
} key_ring;

static inline level_choice key_ring_level_choice(const key_ring *ring)
{
    return ring->sbat_policy == SBAT_POLICY_LATEST ? LEVEL_LATEST : LEVEL_AUTOMATIC;
}

#endif
