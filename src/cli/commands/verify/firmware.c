/* db and dbx. A file must pass by the UEFI specification's rules, and also by EDK2's reading of
 * them. */
#include "cli/commands/verify/policies.h"
#include "cli/commands/verify/signatures.h"

enum { ENTRY_ALIGNMENT = 8, GUID_SIZE = 16, FIRST_HASH_AT = 32 };

/* EDK2 picks the hash by the bytes at a fixed offset: in DER, the first of digestAlgorithms. */
static hash_id first_listed_hash(pegate_bytes der)
{
    static const struct {
        uint8_t size, bytes[9];
    } oids[HASH_COUNT] = {
        [HASH_SHA1] = { 5, { 0x2b, 0x0e, 0x03, 0x02, 0x1a } },
        [HASH_SHA256] = { 9, { 0x60, 0x86, 0x48, 0x01, 0x65, 0x03, 0x04, 0x02, 0x01 } },
        [HASH_SHA384] = { 9, { 0x60, 0x86, 0x48, 0x01, 0x65, 0x03, 0x04, 0x02, 0x02 } },
        [HASH_SHA512] = { 9, { 0x60, 0x86, 0x48, 0x01, 0x65, 0x03, 0x04, 0x02, 0x03 } },
    };
    const uint8_t two_byte_length = DER_LONG_LENGTH | 2;

    for (hash_id hash = HASH_SHA1; hash < HASH_COUNT; hash++)
        if (der.size >= (size_t)FIRST_HASH_AT + oids[hash].size &&
            (der.data[1] & two_byte_length) == two_byte_length &&
            memcmp(&der.data[FIRST_HASH_AT], oids[hash].bytes, oids[hash].size) == 0)
            return hash;
    return HASH_COUNT;
}

/* EDK2's walk stops at any of these, and it then denies the file whatever it has verified. */
static void check_entry(file_verdict *verdict, const pegate_certificate *entry, uint64_t table_end)
{
    const uint64_t padded =
        ((uint64_t)entry->length + ENTRY_ALIGNMENT - 1) / ENTRY_ALIGNMENT * ENTRY_ALIGNMENT;
    const bool is_last = entry->offset + padded >= table_end;
    const bool is_empty =
        entry->type == PEGATE_CERTIFICATE_EFI_GUID
            ? entry->data.size <= GUID_SIZE
            : entry->data.size == 0 && (is_last || entry->type == PEGATE_CERTIFICATE_PKCS7);

    if (is_empty)
        verdict_deny(verdict, "the certificate entry at 0x%x is empty (dwLength %u)",
                     (unsigned)entry->offset, (unsigned)entry->length);
    if (entry->offset + padded > table_end)
        verdict_deny(verdict, "the last certificate entry lacks its padding to 8 bytes");
}

static const key_entry *find_certificate_hash(const key_store *dbx, const certificate_chain *chain)
{
    for (hash_id hash = HASH_SHA1; hash < HASH_COUNT; hash++) {
        for (size_t i = 0; i < chain->length && key_store_has(dbx, KEY_CERTIFICATE_HASH, hash);
             i++) {
            const digest_value value = crypto_certificate_hash(chain->certificates[i], hash);
            /* A hash that could not be computed may be any. */
            const key_entry *entry =
                key_store_find(dbx, KEY_CERTIFICATE_HASH, hash, value.size != 0 ? &value : NULL);

            if (entry != NULL)
                return entry;
        }
    }
    return NULL;
}

/* The entry of dbx that has a certificate of the signer's chain, or its hash. That chain may end in
 * db. */
static const key_entry *find_revocation(const key_ring *ring, const image_signature *signature)
{
    crypto_certificate *signer = signature->claims.signer;
    certificate_chain chain = crypto_own_chain(signature->message, signer);
    const key_entry *found = find_certificate_hash(&ring->dbx, &chain);

    for (size_t i = 0; found == NULL && i < ring->db.count; i++)
        if (ring->db.entries[i].kind == KEY_CERTIFICATE &&
            crypto_chains_to(signature->message, signer, ring->db.entries[i].certificate, false,
                             &chain))
            found = find_certificate_hash(&ring->dbx, &chain);
    return found != NULL ? found : signature_anchor(signature, &ring->dbx);
}

static bool hashes_agree(image_signature *signature, hash_id first)
{
    if (first == HASH_COUNT)
        return signature_fail(signature, STEP_FORMAT,
                              "firmware finds no hash that it knows first in digestAlgorithms, or "
                              "BER lengths hide it");
    if (signature->claims.hash != first || signature->claims.signer_hash != first)
        return signature_fail(signature, STEP_FORMAT,
                              "its hash differs from the first of digestAlgorithms, which is %s",
                              hash_name(first));
    return true;
}

static void judge_signature(file_verdict *verdict, image_signature *signature)
{
    const key_ring *ring = verdict->ring;
    const hash_id first = first_listed_hash(signature->der);
    const bool holds = signature_holds(verdict, signature) && hashes_agree(signature, first);
    const key_entry *revocation =
        signature->claims.signer != NULL ? find_revocation(ring, signature) : NULL;

    if (revocation != NULL) {
        if (holds)
            (void)signature_fail(signature, STEP_REVOCATION,
                                 "dbx forbids the signer, or a certificate in its chain");
        verdict_forbid(verdict, &ring->dbx, revocation);
        return;
    }
    for (size_t i = 0; holds && signature->failed != STEP_NONE && i < ring->db.count; i++)
        if (signature_is_admitted_by(signature, &ring->db.entries[i]))
            verdict_admit(verdict, &ring->db, &ring->db.entries[i]);
    if (first == HASH_COUNT)
        return;
    if (!signature_has_signer(signature) && ring->dbx.listed != 0)
        verdict_deny(verdict, "the signature at 0x%x has no single signer to look for in dbx",
                     (unsigned)signature->entry.offset);
    verdict_admit_by_hash(verdict, &ring->db, first);
}

void decide_as_firmware(file_verdict *verdict)
{
    const pegate_image *image = &verdict->run->image;
    const key_ring *ring = verdict->ring;
    pegate_directory table = { 0, 0, 0, 0 };

    for (hash_id hash = HASH_SHA1; hash < HASH_COUNT; hash++)
        verdict_forbid_by_hash(verdict, &ring->dbx, hash);
    if (pegate_directory_read(image, PEGATE_DIRECTORY_CERTIFICATE, &table) != PEGATE_OK ||
        table.size == 0)
        verdict_admit_by_hash(verdict, &ring->db, HASH_SHA256);
    for (size_t i = 0; i < verdict->count; i++) {
        judge_signature(verdict, &verdict->signatures[i]);
        check_entry(verdict, &verdict->signatures[i].entry,
                    (uint64_t)table.virtual_address + table.size);
    }
    /* Of a program for Windows, the question can only be whether its signature holds. */
    if (verdict->admitted && pegate_default_profile(image) == PEGATE_PROFILE_UEFI)
        verdict_ask_loader(verdict, PEGATE_PROFILE_EDK2);
}
