#include "cli/trust/signatures.h"
#include "cli/input/der.h"
#include "cli/run/run.h"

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

static bool deny_at_limit(file_verdict *verdict, uint32_t offset, const char *whose, unsigned limit,
                          const char *unit)
{
    file_error error = error_of_status("certificates", PEGATE_ERR_LIMIT, offset);

    (void)snprintf(error.message, sizeof error.message, "%s passes the limit of %u %s", whose,
                   limit, unit);
    verdict_fail(verdict, &error);
    return false;
}

static bool deny_for_budget(file_verdict *verdict, const image_signature *signature)
{
    return deny_at_limit(verdict, signature->entry.offset, "checking its signatures", KEY_BUDGET,
                         "public-key operations, where a slow key counts as 32");
}

/* Decodes the signature, if it is one. Returns false at a limit. */
static bool decode(file_verdict *verdict, image_signature *signature, size_t *bytes_left)
{
    const uint32_t offset = signature->entry.offset;
    const size_t stated_size = der_first(signature->der).whole.size;
    /* What states no length of its own may take the whole entry. */
    pegate_bytes der = { signature->der.data,
                         stated_size != 0 ? stated_size : signature->der.size };

    if (der.size == 0 || der.data[0] != DER_SEQUENCE)
        return true;
    if (der.size > LARGEST_SIGNATURE)
        return deny_at_limit(verdict, offset, "a signature", LARGEST_SIGNATURE / 1024,
                             "KiB, which is the most that firmware reads");
    if (!budget_spend(bytes_left, der.size))
        return deny_at_limit(verdict, offset, "the certificate table", MOST_SIGNATURE_BYTES >> 20,
                             "MiB of signatures");
    signature->message = crypto_message_take(&der);
    if (signature->message == NULL)
        return true;
    signature->claims = crypto_claims(signature->message);
    if (crypto_message_certificate_count(signature->message) > MOST_CERTIFICATES)
        return deny_at_limit(verdict, offset, "a signature", MOST_CERTIFICATES, "certificates");
    if (signature->claims.listed_hashes > MOST_LISTED_HASHES)
        return deny_at_limit(verdict, offset, "a signature", MOST_LISTED_HASHES,
                             "digest algorithms");
    return true;
}

/* Finds out who signed, if anyone did, and who stands above them. Returns false at a limit. */
static bool trace(file_verdict *verdict, image_signature *signature)
{
    crypto_certificate *signer = signature->claims.signer;

    if (signer == NULL)
        return true;
    if (!budget_spend_on_key(&verdict->key_budget, signer))
        return deny_for_budget(verdict, signature);
    signature->is_valid = crypto_signature_is_valid(signature->message, &signature->claims);
    lineage_trace(&signature->lineage, signature->message, signer, verdict->ring,
                  &verdict->key_budget);
    if (signature->lineage.is_whole)
        return true;
    if (signature->lineage.count == LARGEST_LINEAGE)
        return deny_at_limit(verdict, signature->entry.offset, "a signer", LARGEST_LINEAGE,
                             "certificates that stand above it");
    return deny_for_budget(verdict, signature);
}

/* A signature that passes a limit is left out, since nothing can be said of it. */
static bool read_signature(file_verdict *verdict, const pegate_certificate *entry,
                           size_t *bytes_left)
{
    if (verdict->count == MOST_SIGNATURES)
        return deny_at_limit(verdict, entry->offset, "the file", MOST_SIGNATURES, "signatures");
    image_signature *signature = &verdict->signatures[verdict->count];

    *signature = (image_signature){ .entry = *entry, .der = signature_in(entry) };
    if (!decode(verdict, signature, bytes_left) || !trace(verdict, signature)) {
        crypto_message_free(signature->message);
        return false;
    }
    verdict->count++;
    return true;
}

void signatures_read(file_verdict *verdict)
{
    size_t bytes_left = MOST_SIGNATURE_BYTES;
    pegate_certificate_iter iter;
    pegate_certificate entry;

    verdict->key_budget = KEY_BUDGET;
    pegate_certificate_begin(&iter, verdict->image);
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK)
        if (!read_signature(verdict, &entry, &bytes_left))
            return;
    if (iter.walk.status != PEGATE_END) {
        const file_error error =
            error_of_status("certificates", iter.walk.status, iter.walk.error_offset);
        if (verdict_file_is_cut_short(verdict))
            verdict_deny(verdict, REASON_UNREADABLE, "the file is cut short: %s", error.message);
        verdict_fail(verdict, &error);
    }
}

bool signature_fail(image_signature *signature, verify_step step, const char *format, ...)
{
    va_list arguments;

    signature->failed = step;
    signature->missing_issuer[0] = '\0';
    signature->has_barred_entry = false;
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

/* NULL if the entry has the parts of an Authenticode signature. */
static const char *why_not_authenticode(const image_signature *signature)
{
    const signature_claims *claims = &signature->claims;

    if (signature->der.size == 0)
        return signature->entry.data.size == 0 ? "the entry is empty"
                                               : "the entry is of a type that holds no PKCS#7";
    if (signature->message == NULL)
        return "it does not decode as PKCS#7 SignedData";
    if (claims->signer_count != 1)
        return claims->signer_count == 0 ? "it has no signer" : "it has several signers";
    if (claims->content.size == 0)
        return "what it signs is not SpcIndirectDataContent";
    if (claims->file_hash_name == NULL || (claims->hash != HASH_COUNT && claims->digest.size == 0))
        return "what it signs does not end with the file's digest";
    return NULL;
}

static bool format_holds(image_signature *signature)
{
    const signature_claims *claims = &signature->claims;

    if (why_not_authenticode(signature) != NULL)
        return signature_fail(signature, STEP_FORMAT, "it is not an Authenticode signature: %s",
                              why_not_authenticode(signature));
    if (claims->signer == NULL)
        return signature_fail(signature, STEP_FORMAT,
                              "it does not carry the certificate that its signer names, and the "
                              "loaders look for it nowhere else");
    /* Both read the content's length themselves, and know only forms of up to two bytes. */
    if (!has_expected_start(signature->der) || claims->content.data[1] > DER_TWO_BYTE_LENGTH)
        return signature_fail(signature, STEP_FORMAT,
                              "it has BER lengths, where firmware wants those of DER");
    if (claims->hash == HASH_COUNT)
        return signature_fail(
            signature, STEP_FORMAT,
            "it has the file's digest in %s, which no loader computes; use SHA-256",
            claims->file_hash_name);
    signature->has_rare_algorithm = claims->signer_hash == HASH_COUNT || claims->lists_other_hash;
    if (claims->signer_hash == HASH_COUNT)
        return signature_fail(signature, STEP_FORMAT,
                              "its signer uses %s, which not every loader has; use SHA-256",
                              claims->signer_hash_name);
    if (claims->lists_other_hash)
        return signature_fail(signature, STEP_FORMAT,
                              "digestAlgorithms lists a hash which not every loader has");
    return true;
}

static void note_missing_issuer(image_signature *signature)
{
    crypto_certificate *signer = signature->claims.signer;
    const char *lacking = crypto_other_key(signer);

    if (lacking != NULL) {
        (void)signature_fail(
            signature, STEP_CHAIN,
            "the signer's key is for %s, which OVMF 2022.11 and shim deny; sign with RSA", lacking);
        return;
    }
    (void)signature_fail(signature, STEP_CHAIN,
                         "the signer does not chain to a trusted certificate");
    /* Machines enrol Microsoft's UEFI CAs themselves, and never the root above them. */
    crypto_issuer(signer, signature->missing_issuer);
    if (strstr(signature->missing_issuer, "UEFI CA") == NULL &&
        strstr(signature->missing_issuer, "O=Microsoft Corporation") == NULL)
        crypto_issuer(crypto_highest_carried(signature->message, signer),
                      signature->missing_issuer);
}

bool signature_holds(file_verdict *verdict, image_signature *signature)
{
    const signature_claims *claims = &signature->claims;

    if (!format_holds(signature))
        return false;
    const digest_value *digest = verdict_digest(verdict, claims->hash);

    if (!digests_equal(digest, &claims->digest))
        return signature_fail(signature, STEP_DIGEST,
                              digest->size != 0
                                  ? "the digest in the signature does not match the file"
                                  : "the file has no digest to compare it with");
    if (signature->is_valid == MATCH_NO)
        return signature_fail(signature, STEP_SIGNATURE,
                              "the signature is not valid for the signer's key");
    if (signature->is_valid != MATCH_YES)
        return signature_fail(
            signature, STEP_SIGNATURE, "could not tell whether the signature is valid: %s",
            crypto_key_is_usable(claims->signer) ? "this OpenSSL lacks a hash that it lists"
                                                 : "the signer's key does not decode");
    note_missing_issuer(signature);
    return true;
}

bool signature_escapes(image_signature *signature, revocation found)
{
    if (found.forbids == MATCH_NO)
        return true;
    return signature_fail(
        signature, STEP_REVOCATION, "%s%s forbids the signer, or a certificate in its chain",
        found.forbids == MATCH_YES ? "" : "could not tell whether ", found.store->name);
}

void signature_note_barred_entry(image_signature *signature, const key_entry *entry,
                                 const char *why)
{
    char subject[NAME_SIZE];

    /* The first cause stays. */
    if (signature->missing_issuer[0] == '\0' ||
        lineage_has(&signature->lineage, entry->certificate) != MATCH_YES)
        return;
    crypto_subject(entry->certificate, subject);
    (void)signature_fail(signature, STEP_CHAIN,
                         "the signer's chain has a listed certificate, but %s: %s, entry %zu of %s",
                         why, subject, entry->number, entry->source);
    signature->has_barred_entry = true;
}

bool signature_is_admitted_by(file_verdict *verdict, image_signature *signature,
                              const key_entry *entry)
{
    if (entry->kind != KEY_CERTIFICATE ||
        lineage_has(&signature->lineage, entry->certificate) == MATCH_NO)
        return false;
    if (!budget_spend(&verdict->key_budget, signature->lineage.count))
        return deny_for_budget(verdict, signature);
    /* shim trusts what an entry issued even if the entry is no CA. */
    const chain_answer chain = crypto_chain_to(signature->message, signature->claims.signer,
                                               entry->certificate, verdict->role != ROLE_FIRMWARE);
    if (chain.holds == MATCH_UNKNOWN)
        return signature_fail(signature, STEP_CHAIN,
                              "could not tell whether its chain to entry %zu of %s is valid",
                              entry->number, entry->source);
    if (chain.holds != MATCH_YES) {
        signature_note_barred_entry(signature, entry, chain.fault);
        return false;
    }
    signature->has_rare_algorithm |= chain.other_key == NULL && chain.other_signature != NULL;
    if (chain.other_key != NULL)
        return signature_fail(
            signature, STEP_CHAIN,
            "its chain is trusted but has a key for %s, which OVMF 2022.11 and shim deny; use RSA",
            chain.other_key);
    if (chain.other_signature != NULL)
        return signature_fail(
            signature, STEP_CHAIN,
            "its chain is trusted but uses %s, which not every loader has; use SHA-256",
            chain.other_signature);
    signature->failed = STEP_NONE;
    signature->missing_issuer[0] = '\0';
    (void)snprintf(signature->reason, sizeof signature->reason,
                   "the digest matches, the signature is valid and the signer is trusted");
    return true;
}
