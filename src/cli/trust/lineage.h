/*
 * Every certificate that stands above a signer, which is what a revocation is looked for in.
 *
 * A valid chain would not do. The certificates in a signature are not signed, so anyone can add,
 * reorder or drop some until no chain to the forbidden one is found. A lineage follows every link
 * at once, through the lists' certificates too, and heeds no constraint that would break a link.
 */
#ifndef PEGATE_CLI_TRUST_LINEAGE_H
#define PEGATE_CLI_TRUST_LINEAGE_H

#include "cli/keys/key_ring.h"

enum { LARGEST_LINEAGE = 128 };

/* What a file may spend on public-key operations, whose cost is of its own choosing. */
enum { KEY_BUDGET = 4096, QUICK_KEY_COST = 1, SLOW_KEY_COST = 32 };

/* Each takes its cost from `*budget`, or returns false if that is too small. */
bool budget_spend(size_t *budget, size_t cost);
bool budget_spend_on_key(size_t *budget, crypto_certificate *certificate);

typedef struct {
    struct {
        crypto_certificate *certificate; /* the message's or the ring's */
        match stands_above; /* MATCH_UNKNOWN if a link on the way could not be checked */
    } members[LARGEST_LINEAGE];
    size_t count;
    bool is_whole; /* false, as in a zeroed one, unless the tracing came to its end */
} signer_lineage;

/* Starts at the signer. Adds each certificate that has a member's key, or whose key signed one. */
void lineage_trace(signer_lineage *lineage, const crypto_message *message,
                   crypto_certificate *signer, const key_ring *ring, size_t *budget);

match lineage_has(const signer_lineage *lineage, crypto_certificate *certificate);

typedef struct {
    match forbids;
    const key_store *store;
    const key_entry *entry; /* NULL after MATCH_NO */
} revocation;

/* The entry of `store` that forbids a member, or else one that may. */
revocation lineage_find_revocation(const signer_lineage *lineage, const key_store *store,
                                   bool by_hashes_too);

#endif
