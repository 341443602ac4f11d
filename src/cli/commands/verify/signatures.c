#include "cli/commands/verify/signatures.h"
#include "cli/run/errors.h"

#include <stdarg.h>

/* The PKCS#7 in an entry of either type that firmware takes. Empty for any other entry. */
static pegate_bytes signature_in(const pegate_certificate *entry)
{
    static const uint8_t pkcs7_guid[] = { 0x9d, 0xd2, 0xaf, 0x4a, 0xdf, 0x68, 0xee, 0x49,
                                          0x8a, 0xa9, 0x34, 0x7d, 0x37, 0x56, 0x65, 0xa7 };
    const pegate_bytes data = entry->data;

    if (entry->type == PEGATE_CERTIFICATE_EFI_GUID && data.size > sizeof pkcs7_guid &&
        memcmp(data.data, pkcs7_guid, sizeof pkcs7_guid) == 0)
        return bytes_after(data, sizeof pkcs7_guid);
    return (pegate_bytes){ data.data, entry->type == PEGATE_CERTIFICATE_PKCS7 ? data.size : 0 };
}

static void read_signature(image_signature *signature, const pegate_certificate *entry)
{
    pegate_bytes rest = signature_in(entry);

    *signature = (image_signature){ .entry = *entry, .der = rest };
    signature->message = crypto_message_take(&rest);
    if (signature->message != NULL)
        signature->claims = crypto_claims(signature->message);
    (void)signature_fail(signature, STEP_FORMAT,
                         "it is not an Authenticode signature by one signer with SHA-1 or SHA-2");
}

void signatures_read(file_verdict *verdict)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;

    pegate_certificate_begin(&iter, &verdict->run->image);
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        if (verdict->count == MOST_SIGNATURES) {
            file_fail(verdict->run, EXIT_REJECTED, "certificates", "work-limit", entry.offset,
                      "more than 64 signatures");
            return;
        }
        read_signature(&verdict->signatures[verdict->count], &entry);
        verdict->signatures[verdict->count++].is_for_shim = verdict->is_second_stage;
    }
    (void)file_accept_walk(verdict->run, "certificates", &iter.walk);
}

void signatures_free(file_verdict *verdict)
{
    for (size_t i = 0; i < verdict->count; i++)
        crypto_message_free(verdict->signatures[i].message);
}

bool signature_fail(image_signature *signature, verify_step step, const char *format, ...)
{
    va_list arguments;

    signature->failed = step;
    signature->missing_issuer[0] = '\0';
    va_start(arguments, format);
    (void)vsnprintf(signature->reason, sizeof signature->reason, format, arguments);
    va_end(arguments);
    return false;
}

/* After four bytes of tag and length: the OID of SignedData, and a tag with a two-byte length. */
static bool has_expected_start(pegate_bytes der)
{
    static const uint8_t expected[] = { 0x06, 0x09, 0x2a, 0x86, 0x48, 0x86, 0xf7,
                                        0x0d, 0x01, 0x07, 0x02, 0xa0, 0x82 };

    return der.size >= 4 + sizeof expected && memcmp(&der.data[4], expected, sizeof expected) == 0;
}

bool signature_has_signer(const image_signature *signature)
{
    return signature->claims.signer != NULL && has_expected_start(signature->der);
}

static bool format_holds(image_signature *signature)
{
    const signature_claims *claims = &signature->claims;

    if (claims->signer == NULL || claims->digest.size == 0)
        return false;
    /* Both read the content's length themselves, and know only forms of up to two bytes. */
    if (!has_expected_start(signature->der) || claims->content.data[1] > DER_LONG_LENGTH + 2)
        return signature_fail(signature, STEP_FORMAT,
                              "it has BER lengths, where firmware wants those of DER");
    if (claims->signer_hash == HASH_COUNT)
        return signature_fail(signature, STEP_FORMAT,
                              "the signer's digest is not SHA-1 or SHA-2, but MD5 or another");
    if (claims->lists_other_hash)
        return signature_fail(signature, STEP_FORMAT,
                              "digestAlgorithms lists a hash which not every loader has");
    return true;
}

static void note_missing_issuer(image_signature *signature)
{
    const certificate_chain chain = crypto_own_chain(signature->message, signature->claims.signer);
    const certificate_chain signer_alone = { .certificates = { signature->claims.signer },
                                             .length = 1 };
    const char *lacking = crypto_other_key(&signer_alone);

    if (lacking != NULL) {
        (void)signature_fail(
            signature, STEP_CHAIN,
            "the signer's key is for %s, which OVMF 2022.11 and shim deny; sign with RSA", lacking);
        return;
    }
    (void)signature_fail(signature, STEP_CHAIN,
                         "the signer does not chain to a trusted certificate");
    crypto_issuer(chain.certificates[chain.length - 1], signature->missing_issuer);
}

bool signature_holds(file_verdict *verdict, image_signature *signature)
{
    const signature_claims *claims = &signature->claims;

    if (!format_holds(signature))
        return false;
    if (!digests_equal(verdict_digest(verdict, claims->hash), &claims->digest))
        return signature_fail(signature, STEP_DIGEST,
                              "the digest in the signature does not match the file");
    if (!crypto_signature_is_valid(signature->message, claims))
        return signature_fail(signature, STEP_SIGNATURE,
                              "the signature is not valid for the signer's key");
    note_missing_issuer(signature);
    return true;
}

static bool chains_to_entry(const image_signature *signature, const key_entry *entry,
                            certificate_chain *chain)
{
    return entry->kind == KEY_CERTIFICATE &&
           crypto_chains_to(signature->message, signature->claims.signer, entry->certificate,
                            signature->is_for_shim, chain);
}

const key_entry *signature_anchor(const image_signature *signature, const key_store *store)
{
    certificate_chain chain;

    for (size_t i = 0; i < store->count; i++)
        if (chains_to_entry(signature, &store->entries[i], &chain))
            return &store->entries[i];
    return NULL;
}

bool signature_is_admitted_by(image_signature *signature, const key_entry *entry)
{
    certificate_chain chain;

    if (!chains_to_entry(signature, entry, &chain))
        return false;
    if (crypto_other_key(&chain) != NULL)
        return signature_fail(
            signature, STEP_CHAIN,
            "its chain is trusted but has a key for %s, which OVMF 2022.11 and shim deny; use RSA",
            crypto_other_key(&chain));
    if (crypto_other_signature(&chain) != NULL)
        return signature_fail(
            signature, STEP_CHAIN,
            "its chain is trusted but uses %s, which not every loader has; use SHA-256",
            crypto_other_signature(&chain));
    signature->failed = STEP_NONE;
    signature->missing_issuer[0] = '\0';
    (void)snprintf(signature->reason, sizeof signature->reason,
                   "the digest matches, the signature is valid and the signer is trusted");
    return true;
}
