#include "cli/trust/verdict.h"
#include "cli/output/findings.h"
#include "cli/run/run.h"

#include <stdarg.h>

const digest_value *verdict_digest(file_verdict *verdict, hash_id hash)
{
    digest_value *digest = &verdict->digests[hash];
    file_error error;

    /* After an error there is no use in trying again. */
    if (digest->size == 0 && !verdict->lacks_digest &&
        !crypto_digest(verdict->image, hash, verdict->digest_flags, digest, &error)) {
        verdict->lacks_digest = true;
        verdict_fail(verdict, &error);
    }
    return digest;
}

bool verdict_file_is_cut_short(const file_verdict *verdict)
{
    const pegate_bytes file = verdict->image->bytes;
    uint64_t needed = 0;

    return pegate_measure(file.data, file.size, &needed) == PEGATE_OK && needed > file.size;
}

static void decide_by_entry(file_verdict *verdict, const key_store *store, const key_entry *entry)
{
    char subject[NAME_SIZE] = "";
    const char *what = entry->kind == KEY_IMAGE_HASH ? "the file's hash"
                       : entry->kind == KEY_CERTIFICATE_HASH
                           ? "the hash of a certificate in the signer's chain"
                           : "the certificate ";

    if (entry->kind == KEY_CERTIFICATE)
        crypto_subject(entry->certificate, subject);
    verdict->store = store;
    verdict->entry = entry;
    verdict->source = entry->source;
    (void)snprintf(verdict->reason, sizeof verdict->reason, "%s by %s: %s%s, entry %zu of %s",
                   verdict->denied ? "denied" : "admitted", store->name, what, subject,
                   entry->number, entry->source);
}

void verdict_admit(file_verdict *verdict, const key_store *store, const key_entry *entry)
{
    if (verdict->denied || verdict->admitted)
        return;
    verdict->admitted = true;
    decide_by_entry(verdict, store, entry);
}

void verdict_forbid(file_verdict *verdict, const key_store *store, const key_entry *entry)
{
    if (verdict->denied)
        return;
    verdict->denied = true;
    verdict->code = entry->kind == KEY_IMAGE_HASH ? REASON_FORBIDDEN_HASH : REASON_FORBIDDEN_SIGNER;
    decide_by_entry(verdict, store, entry);
}

void verdict_waive(file_verdict *verdict, reason_code code, const char *why)
{
    if (verdict->denied)
        return;
    verdict->admitted = true;
    verdict->code = code;
    (void)snprintf(verdict->reason, sizeof verdict->reason, "admitted: %s", why);
}

void verdict_deny(file_verdict *verdict, reason_code code, const char *format, ...)
{
    static const char start[] = "denied: ";
    va_list arguments;

    if (verdict->denied)
        return;
    verdict->denied = true;
    verdict->code = code;
    verdict->entry = NULL;
    verdict->source = NULL;
    memcpy(verdict->reason, start, sizeof start);
    va_start(arguments, format);
    (void)vsnprintf(&verdict->reason[strlen(start)], sizeof verdict->reason - strlen(start), format,
                    arguments);
    va_end(arguments);
}

void verdict_apply_revocation(file_verdict *verdict, revocation found)
{
    if (found.forbids == MATCH_YES)
        verdict_forbid(verdict, found.store, found.entry);
    else if (found.forbids != MATCH_NO)
        verdict_deny(verdict, REASON_UNDECIDED,
                     "could not tell whether %s forbids the signer: a link to entry %zu of %s "
                     "cannot be checked",
                     found.store->name, found.entry->number, found.entry->source);
}

void verdict_fail(file_verdict *verdict, const file_error *error)
{
    if (verdict->error.severity == EXIT_FINE)
        verdict->error = *error;
    verdict_deny(verdict, REASON_UNREADABLE, "%s", error->message);
}

static const key_entry *find_digest(file_verdict *verdict, const key_store *store, hash_id hash)
{
    if (!key_store_has(store, KEY_IMAGE_HASH, hash))
        return NULL;
    return key_store_find(store, KEY_IMAGE_HASH, hash, verdict_digest(verdict, hash));
}

void verdict_admit_by_hash(file_verdict *verdict, const key_store *store, hash_id hash)
{
    const key_entry *entry = find_digest(verdict, store, hash);

    if (entry != NULL)
        verdict_admit(verdict, store, entry);
}

void verdict_forbid_by_hash(file_verdict *verdict, const key_store *store, hash_id hash)
{
    const key_entry *entry = find_digest(verdict, store, hash);

    if (entry != NULL)
        verdict_forbid(verdict, store, entry);
}

/* A file that is admitted and then loaded wrongly does not boot either. */
static bool stops_the_file(const file_verdict *verdict, loader_effect effect)
{
    const bool is_started = verdict->role == ROLE_FIRMWARE || verdict->role == ROLE_SECOND_STAGE;

    if (effect == EFFECT_CANNOT_RUN || effect == EFFECT_LOADS_WRONGLY)
        return verdict->ring->is_for_whole_boot && (is_started || effect == EFFECT_CANNOT_RUN);
    return effect == EFFECT_REFUSES || effect == EFFECT_UNSAFE;
}

void verdict_ask_loader(file_verdict *verdict, pegate_profile profile)
{
    const pegate_image *image = verdict->image;
    char message[FINDING_MESSAGE_SIZE];
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin(&iter, image, profile);
    while (!verdict->denied && pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        const loader_effect effect = effect_of(finding.rule);

        if (finding.severity != PEGATE_SEVERITY_ERROR || !stops_the_file(verdict, effect))
            continue;
        finding_message_with_effect(image, profile, &finding, message);
        verdict_deny(verdict, effect == EFFECT_REFUSES ? REASON_NOT_LOADABLE : REASON_UNSAFE,
                     "%s [%s]", message, pegate_name(PEGATE_NAMES_RULE, finding.rule));
    }
    if (!verdict->denied && iter.walk.status != PEGATE_END) {
        const file_error error = error_of_status("file", iter.walk.status, iter.walk.error_offset);
        verdict_fail(verdict, &error);
    }
}

PRINTF_LIKE(2) static void add_to_reason(file_verdict *verdict, const char *format, ...)
{
    const size_t used = strlen(verdict->reason);
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(&verdict->reason[used], sizeof verdict->reason - used, format, arguments);
    va_end(arguments);
}

/* A key that was made again under its old name looks as if it were enrolled. */
static void name_namesake(file_verdict *verdict, const char *issuer)
{
    const list_id end = verdict->role == ROLE_FIRMWARE ? LIST_DBX : LIST_COUNT;
    char subject[NAME_SIZE];

    for (list_id list = LIST_DB; list < end; list++) {
        const key_store *store = &verdict->ring->lists[list];

        for (size_t i = 0; !store->denies && i < store->count; i++) {
            if (store->entries[i].kind != KEY_CERTIFICATE)
                continue;
            crypto_subject(store->entries[i].certificate, subject);
            if (strcmp(subject, issuer) == 0) {
                add_to_reason(verdict, "; entry %zu of %s has that name, and another key",
                              store->entries[i].number, store->entries[i].source);
                return;
            }
        }
    }
}

/* Any one signature would do, so the issuer of each is named. */
static void deny_for_want_of_issuer(file_verdict *verdict, const image_signature *first)
{
    const char *key_fault = verdict->role != ROLE_FIRMWARE ? verdict->ring->shim_key_fault : NULL;
    char nearest[NAME_SIZE];

    verdict_deny(verdict, REASON_NOT_TRUSTED, "no entry admits it");
    if (key_fault != NULL)
        add_to_reason(verdict, ", and shim's %s", key_fault);
    add_to_reason(verdict, "; the missing issuer is %s", first->missing_issuer);
    crypto_issuer(first->claims.signer, nearest);
    if (strcmp(nearest, first->missing_issuer) != 0)
        add_to_reason(verdict, ", which stands above the signer's own issuer %s", nearest);
    name_namesake(verdict, first->missing_issuer);
    for (const image_signature *other = &first[1]; other != &verdict->signatures[verdict->count];
         other++)
        if (other->missing_issuer[0] != '\0' &&
            strcmp(other->missing_issuer, first->missing_issuer) != 0)
            add_to_reason(verdict, "; for another signature it is %s", other->missing_issuer);
}

static unsigned progress_of(const image_signature *signature)
{
    return 2 * (unsigned)signature->failed + signature->has_barred_entry;
}

/* The signature that got furthest says best what is missing. */
static void deny_for_want_of_entry(file_verdict *verdict)
{
    const image_signature *best = NULL;

    for (size_t i = 0; i < verdict->count; i++)
        if (best == NULL || progress_of(&verdict->signatures[i]) > progress_of(best))
            best = &verdict->signatures[i];
    if (best == NULL)
        verdict_deny(verdict, REASON_NOT_SIGNED,
                     "the file is not signed, and no entry has its hash");
    else if (best->missing_issuer[0] != '\0')
        deny_for_want_of_issuer(verdict, best);
    else
        verdict_deny(verdict, best->has_barred_entry ? REASON_NOT_TRUSTED : REASON_BAD_SIGNATURE,
                     "no entry admits it; %s", best->reason);
}

void verdict_conclude(file_verdict *verdict)
{
    static const file_error not_signed = { EXIT_REJECTED, "certificates", "absent", 0,
                                           "the file is not signed" };

    if (verdict->admitted)
        return;
    if (!verdict->denied)
        deny_for_want_of_entry(verdict);
    if (verdict->count == 0)
        verdict_fail(verdict, &not_signed);
}
