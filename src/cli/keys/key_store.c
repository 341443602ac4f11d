#include "cli/keys/key_store.h"

#include <stdlib.h>

bool key_store_add(key_store *store, key_entry entry)
{
    if (store->count == store->capacity) {
        const size_t capacity = store->capacity * 2 + 16;
        key_entry *grown = realloc(store->entries, capacity * sizeof entry);

        if (grown == NULL) {
            crypto_certificate_free(entry.certificate);
            return false;
        }
        store->entries = grown;
        store->capacity = capacity;
    }
    store->entries[store->count++] = entry;
    return true;
}

void key_store_free(key_store *store)
{
    for (size_t i = 0; i < store->count; i++)
        crypto_certificate_free(store->entries[i].certificate);
    free(store->entries);
    *store = (key_store){ .name = store->name, .denies = store->denies };
}

const key_entry *key_store_find(const key_store *store, key_kind kind, hash_id hash,
                                const digest_value *value)
{
    for (size_t i = 0; i < store->count; i++) {
        const key_entry *entry = &store->entries[i];

        if (entry->kind == kind && entry->hash == hash &&
            (value == NULL || digests_equal(&entry->value, value)))
            return entry;
    }
    return NULL;
}

bool key_store_has(const key_store *store, key_kind kind, hash_id hash)
{
    return key_store_find(store, kind, hash, NULL) != NULL;
}
