/* The entries of db, dbx and shim's lists, from wherever they came. */
#ifndef PEGATE_CLI_KEYS_KEY_STORE_H
#define PEGATE_CLI_KEYS_KEY_STORE_H

#include "cli/crypto/crypto.h"

typedef enum { KEY_CERTIFICATE, KEY_IMAGE_HASH, KEY_CERTIFICATE_HASH } key_kind;

enum { OWNER_SIZE = 16 };

typedef struct {
    key_kind kind;
    crypto_certificate *certificate; /* the store's own */
    hash_id hash;
    digest_value value;
    const char *source;               /* the path of its file */
    size_t number;                    /* in that file, from 1 */
    uint8_t owner[OWNER_SIZE];        /* the GUID beside a certificate in a list */
    const char *why_shim_passes_over; /* NULL if shim admits by this certificate */
} key_entry;

typedef struct {
    const char *name; /* of the variable, for messages */
    bool denies;      /* so all that is given for it must be used */
    key_entry *entries;
    size_t count, capacity;
} key_store;

/* Takes over the entry's certificate, even if it fails for lack of memory. */
bool key_store_add(key_store *store, key_entry entry);
void key_store_free(key_store *store);

/* The first entry of that kind with that value, or with any if `value` is NULL. NULL if none. */
const key_entry *key_store_find(const key_store *store, key_kind kind, hash_id hash,
                                const digest_value *value);

bool key_store_has(const key_store *store, key_kind kind, hash_id hash);

#endif
