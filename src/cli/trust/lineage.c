#include "cli/trust/lineage.h"

bool budget_spend(size_t *budget, size_t cost)
{
    const bool has_enough = cost <= *budget;

    *budget = has_enough ? *budget - cost : 0;
    return has_enough;
}

bool budget_spend_on_key(size_t *budget, crypto_certificate *certificate)
{
    return budget_spend(budget, crypto_key_is_quick(certificate) ? QUICK_KEY_COST : SLOW_KEY_COST);
}

static match both(match one, match other)
{
    if (one == MATCH_NO || other == MATCH_NO)
        return MATCH_NO;
    return one == MATCH_YES && other == MATCH_YES ? MATCH_YES : MATCH_UNKNOWN;
}

static match either(match one, match other)
{
    if (one == MATCH_YES || other == MATCH_YES)
        return MATCH_YES;
    return one == MATCH_NO && other == MATCH_NO ? MATCH_NO : MATCH_UNKNOWN;
}

static match find_member(const signer_lineage *lineage, crypto_certificate *certificate)
{
    for (size_t i = 0; i < lineage->count; i++)
        if (crypto_is_same_certificate(lineage->members[i].certificate, certificate))
            return lineage->members[i].stands_above;
    return MATCH_NO;
}

/* Adds `candidate` if it stands above member `below`. Returns false at a limit. */
static bool consider(signer_lineage *lineage, size_t below, crypto_certificate *candidate,
                     size_t *budget)
{
    crypto_certificate *member = lineage->members[below].certificate;
    const bool has_same_key = crypto_is_same_key(member, candidate);

    if ((!has_same_key && crypto_names_issuer(member, candidate) == MATCH_NO) ||
        find_member(lineage, candidate) != MATCH_NO)
        return true;
    if (!budget_spend_on_key(budget, candidate))
        return false;
    const match link = has_same_key ? MATCH_YES : crypto_is_signed_by(member, candidate);

    if (link == MATCH_NO)
        return true;
    if (lineage->count == LARGEST_LINEAGE)
        return false;
    lineage->members[lineage->count].certificate = candidate;
    lineage->members[lineage->count++].stands_above =
        both(link, lineage->members[below].stands_above);
    return true;
}

static bool consider_all(signer_lineage *lineage, size_t below, const crypto_message *message,
                         const key_ring *ring, size_t *budget)
{
    for (size_t i = 0; i < crypto_message_certificate_count(message); i++)
        if (!consider(lineage, below, crypto_message_certificate(message, i), budget))
            return false;
    for (list_id list = LIST_DB; list < LIST_COUNT; list++) {
        const key_store *store = &ring->lists[list];

        for (size_t i = 0; i < store->count; i++)
            if (store->entries[i].kind == KEY_CERTIFICATE &&
                !consider(lineage, below, store->entries[i].certificate, budget))
                return false;
    }
    return true;
}

void lineage_trace(signer_lineage *lineage, const crypto_message *message,
                   crypto_certificate *signer, const key_ring *ring, size_t *budget)
{
    *lineage = (signer_lineage){ .members = { { signer, MATCH_YES } }, .count = 1 };
    /* The list grows as it is read. */
    for (size_t below = 0; below < lineage->count; below++)
        if (!consider_all(lineage, below, message, ring, budget))
            return;
    lineage->is_whole = true;
}

match lineage_has(const signer_lineage *lineage, crypto_certificate *certificate)
{
    return either(find_member(lineage, certificate), lineage->is_whole ? MATCH_NO : MATCH_UNKNOWN);
}

/* Keeps the first of the surest. */
static void note_revocation(revocation *found, match forbids, const key_entry *entry)
{
    if (either(found->forbids, forbids) != found->forbids) {
        found->forbids = forbids;
        found->entry = entry;
    }
}

static void find_certificate_hash(revocation *found, const signer_lineage *lineage, hash_id hash)
{
    const key_entry *any = key_store_find(found->store, KEY_CERTIFICATE_HASH, hash, NULL);

    if (any != NULL && !lineage->is_whole)
        note_revocation(found, MATCH_UNKNOWN, any);
    for (size_t i = 0; any != NULL && i < lineage->count; i++) {
        const digest_value value = crypto_certificate_hash(lineage->members[i].certificate, hash);
        const key_entry *entry = key_store_find(found->store, KEY_CERTIFICATE_HASH, hash, &value);

        if (value.size == 0)
            note_revocation(found, MATCH_UNKNOWN, any);
        else if (entry != NULL)
            note_revocation(found, lineage->members[i].stands_above, entry);
    }
}

revocation lineage_find_revocation(const signer_lineage *lineage, const key_store *store,
                                   bool by_hashes_too)
{
    revocation found = { .forbids = MATCH_NO, .store = store };

    for (hash_id hash = HASH_SHA1; by_hashes_too && hash < HASH_COUNT; hash++)
        find_certificate_hash(&found, lineage, hash);
    for (size_t i = 0; i < store->count; i++)
        if (store->entries[i].kind == KEY_CERTIFICATE)
            note_revocation(&found, lineage_has(lineage, store->entries[i].certificate),
                            &store->entries[i]);
    return found;
}
