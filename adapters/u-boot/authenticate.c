/*
 * efi_image_authenticate. efi_image_loader.c includes this file, which uses that file's
 * efi_image_verify_digest. pegate finds the signatures, and U-Boot's own code verifies them.
 */
#include "image.h"

/* What one signature says. A single denial outweighs every admission. */
enum verdict { VERDICT_DENIES, VERDICT_SAYS_NOTHING, VERDICT_ADMITS };

struct evidence {
    struct efi_image_regions *regions;
    struct efi_signature_store *db;
    struct efi_signature_store *dbx;
};

static enum verdict judge_message(const struct evidence *with, struct pkcs7_message *message)
{
    if (efi_signature_verify_one(with->regions, message, with->dbx) ||
        !efi_signature_check_signers(message, with->dbx))
        return VERDICT_DENIES;
    if (efi_signature_verify(with->regions, message, with->db, with->dbx) &&
        efi_image_verify_digest(with->regions, message))
        return VERDICT_ADMITS;
    return VERDICT_SAYS_NOTHING;
}

/* A signature that U-Boot cannot decode counts as absent, unless only memory was lacking. */
static enum verdict judge_pkcs7(const struct evidence *with, const uint8_t *data, size_t size)
{
    struct pkcs7_message *message = pkcs7_parse_message(data, size);

    if (IS_ERR(message))
        return PTR_ERR(message) == -ENOMEM ? VERDICT_DENIES : VERDICT_SAYS_NOTHING;

    const enum verdict verdict = judge_message(with, message);

    pkcs7_free_message(message);
    return verdict;
}

/* An entry without contents is passed over. One of an unknown kind denies the file. */
static enum verdict judge_entry(const struct evidence *with, const pegate_certificate *entry)
{
    const bool has_guid = entry->type == PEGATE_CERTIFICATE_EFI_GUID;
    const size_t start = has_guid ? sizeof(efi_guid_t) : 0;

    if (entry->data.size <= start)
        return VERDICT_SAYS_NOTHING;
    if (has_guid ? guidcmp(entry->data.data, &efi_guid_cert_type_pkcs7) != 0
                 : entry->type != PEGATE_CERTIFICATE_PKCS7)
        return VERDICT_DENIES;
    return judge_pkcs7(with, &entry->data.data[start], entry->data.size - start);
}

static bool is_admitted(const struct evidence *with, const pegate_image *image)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;
    bool is_signed_for_db = false;

    if (efi_signature_lookup_digest(with->regions, with->dbx, true))
        return false;
    pegate_certificate_begin(&iter, image);
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        const enum verdict verdict = judge_entry(with, &entry);

        if (verdict == VERDICT_DENIES)
            return false;
        is_signed_for_db = is_signed_for_db || verdict == VERDICT_ADMITS;
    }
    if (iter.walk.status != PEGATE_END)
        return efi_pe_refuse_status(iter.walk.status, iter.walk.error_offset);
    return is_signed_for_db || efi_signature_lookup_digest(with->regions, with->db, false);
}

static bool is_padded_file_admitted(void *file, size_t size)
{
    struct evidence with = { .db = efi_sigstore_parse_sigdb(u"db"),
                             .dbx = efi_sigstore_parse_sigdb(u"dbx") };
    WIN_CERTIFICATE *unused;
    size_t unused_size;
    pegate_image image;
    bool admitted = false;

    if (with.db == NULL || with.dbx == NULL)
        efi_pe_refuse("db or dbx cannot be read");
    else if (efi_pe_open(&image, file, size) &&
             efi_image_parse(file, size, &with.regions, &unused, &unused_size))
        admitted = is_admitted(&with, &image);
    free(with.regions);
    efi_sigstore_free(with.db);
    efi_sigstore_free(with.dbx);
    return admitted;
}

static bool efi_image_authenticate(void *efi, size_t efi_size)
{
    if (!efi_secure_boot_enabled())
        return true;

    u64 padded_size = efi_size;
    void *padded = efi_prepare_aligned_image(efi, &padded_size);

    if (padded == NULL)
        return efi_pe_refuse("out of memory");

    const bool admitted = is_padded_file_admitted(padded, (size_t)padded_size);

    if (padded != efi)
        free(padded);
    return admitted;
}
