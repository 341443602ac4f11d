/* shim 16.1's decision on a second stage. */
#include "cli/commands/verify/policies.h"
#include "cli/commands/verify/signatures.h"
#include "cli/run/errors.h"

/* shim pads an unsigned file to 8 bytes, but only if something follows its sections. */
static uint32_t shim_digest_flags(const pegate_image *image)
{
    pegate_digest_iter iter;
    pegate_digest_range range;
    bool has_trailer = false;

    pegate_digest_begin(&iter, image, 0);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK)
        has_trailer = range.section == PEGATE_NO_SECTION && range.offset >= image->size_of_headers;
    return has_trailer ? PEGATE_DIGEST_PAD : 0;
}

static void judge_hashes(file_verdict *verdict)
{
    const key_ring *ring = verdict->ring;

    verdict_forbid_by_hash(verdict, &ring->shim_dbx, HASH_SHA256);
    verdict_forbid_by_hash(verdict, &ring->shim_dbx, HASH_SHA1);
    verdict_forbid_by_hash(verdict, &ring->dbx, HASH_SHA256);
    verdict_forbid_by_hash(verdict, &ring->dbx, HASH_SHA1);
    verdict_forbid_by_hash(verdict, &ring->mokx, HASH_SHA256);
    if (!ring->shim_ignores_db) {
        verdict_admit_by_hash(verdict, &ring->db, HASH_SHA256);
        verdict_admit_by_hash(verdict, &ring->db, HASH_SHA1);
    }
    verdict_admit_by_hash(verdict, &ring->shim_db, HASH_SHA256);
    verdict_admit_by_hash(verdict, &ring->mok, HASH_SHA256);
}

/* Of each signature list it reads only the first certificate, and none that is for modules. */
static void admit_by_store(file_verdict *verdict, image_signature *signature,
                           const key_store *store)
{
    const bool is_list = store != &verdict->ring->shim_certificate;

    for (size_t i = 0; signature->failed != STEP_NONE && i < store->count; i++) {
        const key_entry *entry = &store->entries[i];

        if (entry->kind != KEY_CERTIFICATE || entry->follows_in_list ||
            (is_list && crypto_is_for_modules(entry->certificate)))
            continue;
        if (signature_is_admitted_by(signature, entry))
            verdict_admit(verdict, store, entry);
    }
}

static bool holds_for_shim(file_verdict *verdict, image_signature *signature)
{
    if (!signature_holds(verdict, signature))
        return false;
    if (signature->entry.type != PEGATE_CERTIFICATE_PKCS7 || signature->claims.hash != HASH_SHA256)
        return signature_fail(signature, STEP_FORMAT,
                              "shim takes only a PKCS#7 entry with a SHA-256 digest");
    return true;
}

typedef struct {
    const key_store *store;
    const key_entry *entry;
} revocation;

/* Returns what forbids the signature, if anything does. */
static revocation judge_signature(file_verdict *verdict, image_signature *signature)
{
    const key_ring *ring = verdict->ring;
    const key_store *const denying[] = { &ring->shim_dbx, &ring->dbx, &ring->mokx };

    if (!holds_for_shim(verdict, signature))
        return (revocation){ NULL, NULL };
    for (size_t i = 0; i < COUNT_OF(denying); i++) {
        const key_entry *entry = signature_anchor(signature, denying[i]);

        if (entry != NULL) {
            (void)signature_fail(signature, STEP_REVOCATION,
                                 "%s forbids the signer, or a certificate in its chain",
                                 denying[i]->name);
            return (revocation){ denying[i], entry };
        }
    }
    if (!ring->shim_ignores_db)
        admit_by_store(verdict, signature, &ring->db);
    admit_by_store(verdict, signature, &ring->shim_db);
    admit_by_store(verdict, signature, &ring->shim_certificate);
    admit_by_store(verdict, signature, &ring->mok);
    return (revocation){ NULL, NULL };
}

/* Unlike firmware, shim lets a hash or another signature admit a file that has a forbidden one. */
static void judge_signatures(file_verdict *verdict)
{
    const bool admitted_by_hash = verdict->admitted;
    revocation forbidden = { NULL, NULL };

    for (size_t i = 0; i < verdict->count; i++) {
        const revocation found = judge_signature(verdict, &verdict->signatures[i]);

        forbidden = forbidden.entry != NULL ? forbidden : found;
    }
    if (!verdict->admitted && forbidden.entry != NULL)
        verdict_forbid(verdict, forbidden.store, forbidden.entry);
    if (!admitted_by_hash && verdict->count != 0 &&
        verdict->signatures[verdict->count - 1].entry.data.size == 0)
        verdict_deny(verdict, "the last certificate entry is empty (dwLength 8)");
}

static void judge_sbat(file_verdict *verdict, const pegate_image *image, const char *whose,
                       const revocation_list *level)
{
    pegate_sbat_verdict found;
    const pegate_status status = pegate_sbat_check(image, revocation_text(level), &found);
    const int name_size = found.row.component.size < 60 ? (int)found.row.component.size : 60;

    if (status == PEGATE_ERR_REVOKED)
        verdict_deny(
            verdict, "revoked by SBAT: %s has generation %u of %.*s, and %s wants at least %u",
            whose, (unsigned)found.row.generation, name_size,
            (const char *)found.row.component.data, level->source, (unsigned)found.required);
    else if (status == PEGATE_ABSENT)
        verdict_deny(verdict, "%s has no SBAT data: %s", whose, why_no_sbat(image));
    else if (status != PEGATE_OK)
        verdict_deny(verdict, "%s has unreadable SBAT data: %s", whose,
                     pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
}

void decide_as_shim(file_verdict *verdict)
{
    const pegate_image *image = &verdict->run->image;
    const key_ring *ring = verdict->ring;
    pegate_image shim;

    verdict->digest_flags = shim_digest_flags(image);
    judge_hashes(verdict);
    judge_signatures(verdict);
    if (!verdict->admitted)
        return;
    /* shim keeps the newer of the two levels, which revokes all that the older does. */
    judge_sbat(verdict, image, "the file", &ring->shim_level);
    judge_sbat(verdict, image, "the file", &ring->machine_level);
    if (ring->machine_level.source != NULL &&
        pegate_open(&shim, ring->shim.data, ring->shim.size) == PEGATE_OK)
        judge_sbat(verdict, &shim, "shim itself", &ring->machine_level);
    verdict_ask_loader(verdict, PEGATE_PROFILE_SHIM);
}
