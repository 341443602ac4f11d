/* db and dbx. A file must pass by the UEFI specification's rules, and also by EDK2's reading of
 * them. */
#include "cli/input/der.h"
#include "cli/trust/policies.h"
#include "cli/trust/signatures.h"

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

    for (hash_id hash = HASH_SHA1; hash < HASH_COUNT; hash++)
        if (der.size >= (size_t)FIRST_HASH_AT + oids[hash].size &&
            (der.data[1] & DER_TWO_BYTE_LENGTH) == DER_TWO_BYTE_LENGTH &&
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
        verdict_deny(verdict, REASON_BAD_SIGNATURE,
                     "the certificate entry at 0x%x is empty (dwLength %u)",
                     (unsigned)entry->offset, (unsigned)entry->length);
    if (entry->offset + padded > table_end)
        verdict_deny(verdict, REASON_BAD_SIGNATURE,
                     "the last certificate entry lacks its padding to 8 bytes");
}

/* Why EDK2 finds no hash at that offset. */
static const char *why_no_first_hash(pegate_bytes der)
{
    enum { SIGNED_DATA_LENGTH_AT = 20, LIST_LENGTH_AT = 27 };

    if ((bytes_u16(der, SIGNED_DATA_LENGTH_AT) & 0xff) != DER_TWO_BYTE_LENGTH)
        return "it has BER lengths, where firmware wants those of DER";
    if ((bytes_u16(der, LIST_LENGTH_AT) & 0xff) >= DER_LONG_LENGTH)
        return "digestAlgorithms is so long that firmware does not find its first hash";
    return "firmware finds no hash that it knows at the start of digestAlgorithms";
}

static bool hashes_agree(image_signature *signature, hash_id first)
{
    if (first == HASH_COUNT)
        return signature_fail(signature, STEP_FORMAT, "%s", why_no_first_hash(signature->der));
    if (signature->claims.hash != first || signature->claims.signer_hash != first)
        return signature_fail(signature, STEP_FORMAT,
                              "its hash differs from the first of digestAlgorithms, which is %s",
                              hash_name(first));
    return true;
}

static bool forbids_signers(const key_store *dbx)
{
    for (size_t i = 0; i < dbx->count; i++)
        if (dbx->entries[i].kind != KEY_IMAGE_HASH)
            return true;
    return false;
}

/* Anyone can put another certificate in the signer's place. Only a valid signature shows who made
 * it. */
static void demand_known_signer(file_verdict *verdict, const image_signature *signature)
{
    const key_store *dbx = &verdict->ring->lists[LIST_DBX];
    const unsigned offset = signature->entry.offset;

    if (!signature_has_signer(signature) && dbx->count != 0)
        verdict_deny(verdict, REASON_UNDECIDED,
                     "the signature at 0x%x has no single signer to look for in dbx; %s", offset,
                     signature->reason);
    else if (signature->is_valid != MATCH_YES && forbids_signers(dbx))
        verdict_deny(verdict, REASON_UNDECIDED,
                     "could not tell whether dbx forbids the maker of the signature at 0x%x; %s",
                     offset, signature->reason);
}

static void judge_signature(file_verdict *verdict, image_signature *signature)
{
    const key_store *db = &verdict->ring->lists[LIST_DB];
    const hash_id first = first_listed_hash(signature->der);
    bool holds = signature_holds(verdict, signature) && hashes_agree(signature, first);

    if (signature->claims.signer != NULL) {
        const revocation found =
            lineage_find_revocation(&signature->lineage, &verdict->ring->lists[LIST_DBX], true);

        verdict_apply_revocation(verdict, found);
        holds = holds && signature_escapes(signature, found);
    }
    for (size_t i = 0; holds && signature->failed != STEP_NONE && i < db->count; i++)
        if (signature_is_admitted_by(verdict, signature, &db->entries[i]))
            verdict_admit(verdict, db, &db->entries[i]);
    if (first != HASH_COUNT)
        verdict_admit_by_hash(verdict, db, first);
}

static void verify_by_databases(file_verdict *verdict)
{
    const pegate_image *image = verdict->image;
    const key_store *lists = verdict->ring->lists;
    pegate_directory table = { 0, 0, 0, 0 };

    signatures_read(verdict);
    for (hash_id hash = HASH_SHA1; hash < HASH_COUNT; hash++)
        verdict_forbid_by_hash(verdict, &lists[LIST_DBX], hash);
    if (pegate_directory_read(image, PEGATE_DIRECTORY_CERTIFICATE, &table) != PEGATE_OK ||
        table.size == 0)
        verdict_admit_by_hash(verdict, &lists[LIST_DB], HASH_SHA256);
    for (size_t i = 0; i < verdict->count; i++) {
        judge_signature(verdict, &verdict->signatures[i]);
        check_entry(verdict, &verdict->signatures[i].entry,
                    (uint64_t)table.virtual_address + table.size);
    }
    /* Where nothing admits the file, that is the cause. EDK2 passes over an entry whose hash it
     * does not know. */
    for (size_t i = 0; verdict->admitted && i < verdict->count; i++)
        if (first_listed_hash(verdict->signatures[i].der) != HASH_COUNT)
            demand_known_signer(verdict, &verdict->signatures[i]);
}

void decide_as_firmware(file_verdict *verdict)
{
    const bool is_efi = pegate_default_profile(verdict->image) == PEGATE_PROFILE_UEFI;

    if (verdict->role == ROLE_UNVERIFIED)
        verdict_waive(verdict, REASON_ADMITTED, "the signature of the image around it covers it");
    else if (verdict->ring->secure_boot_is_off)
        verdict_waive(verdict, REASON_SECURE_BOOT_OFF, "Secure Boot is off");
    else
        verify_by_databases(verdict);
    /* Of a program for Windows, the question can only be whether its signature holds. */
    if (verdict->admitted && (is_efi || verdict->role == ROLE_UNVERIFIED))
        verdict_ask_loader(verdict, PEGATE_PROFILE_EDK2);
}

/* EDK2 looks for the hash of the signer's own certificate, and not for all that stand above it. */
static bool is_hash_of_a_signer(const file_verdict *verdict, const key_entry *entry)
{
    for (size_t i = 0; i < verdict->count; i++) {
        crypto_certificate *signer = verdict->signatures[i].claims.signer;

        if (signer == NULL)
            continue;
        const digest_value value = crypto_certificate_hash(signer, entry->hash);

        if (digests_equal(&value, &entry->value))
            return true;
    }
    return false;
}

static bool has_rare_algorithm(const file_verdict *verdict)
{
    for (size_t i = 0; i < verdict->count; i++)
        if (verdict->signatures[i].has_rare_algorithm)
            return true;
    return false;
}

bool firmware_surely_denies(const file_verdict *verdict)
{
    switch (verdict->code) {
    case REASON_FORBIDDEN_HASH:
        return verdict->entry->hash == HASH_SHA256;
    case REASON_FORBIDDEN_SIGNER:
        return verdict->entry->kind == KEY_CERTIFICATE ||
               is_hash_of_a_signer(verdict, verdict->entry);
    case REASON_NOT_TRUSTED:
    case REASON_BAD_SIGNATURE:
        return !has_rare_algorithm(verdict);
    case REASON_NOT_SIGNED:
    case REASON_NOT_LOADABLE:
        return true;
    case REASON_UNREADABLE:
        return verdict_file_is_cut_short(verdict);
    default:
        return false;
    }
}
