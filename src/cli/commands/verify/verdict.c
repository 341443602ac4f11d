#include "cli/commands/verify/verdict.h"
#include "cli/output/finding_message.h"
#include "cli/run/errors.h"

#include <stdarg.h>

const digest_value *verdict_digest(file_verdict *verdict, hash_id hash)
{
    digest_value *digest = &verdict->digests[hash];

    /* After an error there is no digest, and no use in trying again. */
    if (digest->size == 0 && file_is_sound(verdict->run))
        (void)crypto_digest(verdict->run, hash, verdict->digest_flags, digest);
    return digest;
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
    decide_by_entry(verdict, store, entry);
}

void verdict_deny(file_verdict *verdict, const char *format, ...)
{
    static const char start[] = "denied: ";
    va_list arguments;

    if (verdict->denied)
        return;
    verdict->denied = true;
    verdict->entry = NULL;
    memcpy(verdict->reason, start, sizeof start);
    va_start(arguments, format);
    (void)vsnprintf(&verdict->reason[strlen(start)], sizeof verdict->reason - strlen(start), format,
                    arguments);
    va_end(arguments);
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

void verdict_ask_loader(file_verdict *verdict, pegate_profile profile)
{
    const pegate_image *image = &verdict->run->image;
    char message[FINDING_MESSAGE_SIZE];
    pegate_finding_iter iter;
    pegate_finding finding;

    pegate_finding_begin(&iter, image, profile);
    while (!verdict->denied && pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        const loader_effect effect = effect_of(finding.rule);

        if (finding.severity != PEGATE_SEVERITY_ERROR ||
            (effect != EFFECT_REFUSES && effect != EFFECT_UNSAFE))
            continue;
        finding_message_with_effect(image, profile, &finding, message);
        verdict_deny(verdict, "%s [%s]", message, pegate_name(PEGATE_NAMES_RULE, finding.rule));
    }
}

/* The signature that got furthest says best what is missing. */
static void deny_for_want_of_entry(file_verdict *verdict)
{
    const image_signature *best = NULL;

    for (size_t i = 0; i < verdict->count; i++)
        if (best == NULL || verdict->signatures[i].failed > best->failed)
            best = &verdict->signatures[i];
    if (best == NULL)
        verdict_deny(verdict, "the file is not signed, and no entry has its hash");
    else if (best->missing_issuer[0] != '\0')
        verdict_deny(verdict, "no entry admits it; the missing issuer is %s", best->missing_issuer);
    else
        verdict_deny(verdict, "no entry admits it; %s", best->reason);
}

void verdict_conclude(file_verdict *verdict)
{
    cli_run *run = verdict->run;

    if (!file_is_sound(run))
        verdict_deny(verdict, "%s", run->errors[0].message);
    if (!verdict->admitted)
        deny_for_want_of_entry(verdict);
    if (!verdict->admitted && verdict->count == 0 && file_is_sound(run))
        file_fail(run, EXIT_REJECTED, "certificates", "absent", 0, "the file is not signed");
}
