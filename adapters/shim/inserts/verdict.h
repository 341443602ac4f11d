/* Part of verify.c: the walk over a file's signatures, and the look-up of its SBAT rows. */
#include "../gate.h"

static EFI_STATUS deny(const char *words)
{
    gate_refuse(words);
    PrintErrors();
    ClearErrors();
    return EFI_SECURITY_VIOLATION;
}

/* A signature that cannot be read, or is over another kind of hash, counts for nothing. */
static bool is_usable(const pegate_certificate *entry)
{
    pegate_authenticode claims;
    const pegate_status status = pegate_authenticode_read(entry->data, &claims);

    if (status == PEGATE_OK && claims.kind == PEGATE_SIGNATURE_SHA256)
        return true;
    LogError(L"pegate: no SHA-256 digest in the signature at 0x%x\n", entry->offset);
    gate_was_stricter = true;
    return false;
}

/* shim's policy gets a copy of the entry, with the length that was checked. */
static bool is_trusted(const pegate_certificate *entry, UINT8 *sha256, UINT8 *sha1)
{
    WIN_CERTIFICATE_EFI_PKCS *copy = AllocatePool(sizeof *copy + entry->data.size);

    if (copy == NULL) {
        gate_was_stricter = true;
        return false;
    }
    copy->Hdr = (WIN_CERTIFICATE){ entry->length, entry->revision, entry->type };
    memcpy(copy->CertData, entry->data.data, entry->data.size);
    const bool answer = verify_one_signature(copy, sha256, sha1) == EFI_SUCCESS;

    FreePool(copy);
    return answer;
}

/* One trusted signature is enough. All are tried, since each that is trusted goes to the TPM. */
static EFI_STATUS verify_signatures(const pegate_image *image, UINT8 *sha256, UINT8 *sha1)
{
    pegate_certificate_iter iter;
    pegate_certificate entry;
    bool has_trusted = false;

    pegate_certificate_begin(&iter, image);
    while (pegate_certificate_next(&iter, &entry) == PEGATE_OK) {
        if ((uint64_t)entry.offset + sizeof(WIN_CERTIFICATE_EFI_PKCS) > image->bytes.size)
            return deny("the last certificate entry is empty"); /* as stock shim does */
        if (entry.type == PEGATE_CERTIFICATE_PKCS7 && is_usable(&entry) &&
            is_trusted(&entry, sha256, sha1))
            has_trusted = true;
    }
    if (EFI_ERROR(gate_walk_ended(&iter.walk)))
        return EFI_SECURITY_VIOLATION;
    return has_trusted ? EFI_SUCCESS : deny("the file has no trusted signature or hash");
}

/* The caller has had the file's form accepted. This fills in both hashes. */
static EFI_STATUS verify_buffer_authenticode(char *data, int datasize,
                                             PE_COFF_LOADER_IMAGE_CONTEXT *context, UINT8 *sha256,
                                             UINT8 *sha1, bool parent_verified)
{
    pegate_image image;

    if (datasize < 0)
        return EFI_INVALID_PARAMETER;
    if (gate_lacks_revocations)
        return deny("a file of revocations could not be applied");
    EFI_STATUS status = gate_open(&image, data, (size_t)datasize);

    if (!EFI_ERROR(status))
        status = generate_hash(data, (unsigned int)datasize, context, sha256, sha1);
    if (EFI_ERROR(status))
        return status;
    if (EFI_ERROR(check_denylist(NULL, sha256, sha1)))
        return deny("a list forbids the file");
    if (parent_verified || check_allowlist(NULL, sha256, sha1) == EFI_SUCCESS)
        return EFI_SUCCESS;
    status = verify_signatures(&image, sha256, sha1);
    drain_openssl_errors();
    return status;
}

static EFI_STATUS verify_buffer_sbat(char *data, int datasize,
                                     PE_COFF_LOADER_IMAGE_CONTEXT *context UNUSED)
{
    pegate_image image;
    const EFI_STATUS status = gate_open(&image, data, (size_t)datasize);

    return EFI_ERROR(status) ? status : gate_accept_sbat(&image);
}
