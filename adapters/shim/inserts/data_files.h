/* Part of shim.c: the signed files beside shim that hold revocations and certificates. */
#include "../gate.h"

enum {
    SBAT_AUTOMATIC,
    SBAT_LATEST,
    SSP_VERSION_AUTOMATIC,
    SSP_SIGNERS_AUTOMATIC,
    SSP_VERSION_LATEST,
    SSP_SIGNERS_LATEST,
    REVOCATION_KINDS
};

static const struct {
    char name[8];
    size_t size; /* that shim reads, or 0 for text up to a NUL */
} revocation_kinds[REVOCATION_KINDS] = {
    [SBAT_AUTOMATIC] = { ".sbata", 0 },
    [SBAT_LATEST] = { ".sbatl", 0 },
    [SSP_VERSION_AUTOMATIC] = { ".sspva", SSPVER_SIZE },
    [SSP_SIGNERS_AUTOMATIC] = { ".sspsa", SSPSIG_SIZE },
    [SSP_VERSION_LATEST] = { ".sspvl", SSPVER_SIZE },
    [SSP_SIGNERS_LATEST] = { ".sspsl", SSPSIG_SIZE },
};

/* All of a section's raw data, as it was hashed. A level may go on past VirtualSize. */
static pegate_bytes signed_bytes_of(const pegate_image *image, uint32_t section)
{
    pegate_digest_iter iter;
    pegate_digest_range range;

    pegate_digest_begin(&iter, image, 0);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK)
        if (range.section == section)
            return range.bytes;
    return (pegate_bytes){ NULL, 0 };
}

static bool is_whole(pegate_bytes bytes, size_t size)
{
    return size != 0 ? bytes.size >= size
                     : strnlen((const char *)bytes.data, bytes.size) < bytes.size;
}

/* `*found` stays NULL if the file has no such section. */
static EFI_STATUS find_revocations(const pegate_image *image, size_t kind, void **found)
{
    pegate_section_iter iter;
    pegate_section section;

    pegate_section_begin(&iter, image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK) {
        if (!gate_is_named(&section, revocation_kinds[kind].name))
            continue;
        if (*found != NULL)
            return gate_refuse("a section of revocations is there twice");
        const pegate_bytes bytes = signed_bytes_of(image, section.index);

        if (!is_whole(bytes, revocation_kinds[kind].size))
            return gate_refuse_status(PEGATE_ERR_TRUNCATED, section.offset);
        *found = (void *)bytes.data;
    }
    return gate_walk_ended(&iter.walk);
}

static EFI_STATUS apply_revocations(const pegate_image *image)
{
    void *found[REVOCATION_KINDS] = { NULL };
    EFI_STATUS status = EFI_SUCCESS;

    for (size_t kind = 0; kind < REVOCATION_KINDS && !EFI_ERROR(status); kind++)
        status = find_revocations(image, kind, &found[kind]);
    if (EFI_ERROR(status)) {
        gate_lacks_revocations = true;
        return status;
    }
    if (found[SBAT_AUTOMATIC] != NULL && found[SBAT_LATEST] != NULL)
        status = set_sbat_uefi_variable(found[SBAT_AUTOMATIC], found[SBAT_LATEST]);
    if ((found[SSP_VERSION_AUTOMATIC] != NULL && found[SSP_SIGNERS_AUTOMATIC] != NULL) ||
        (found[SSP_VERSION_LATEST] != NULL && found[SSP_SIGNERS_LATEST] != NULL))
        status = set_ssp_uefi_variable(found[SSP_VERSION_AUTOMATIC], found[SSP_SIGNERS_AUTOMATIC],
                                       found[SSP_VERSION_LATEST], found[SSP_SIGNERS_LATEST]);
    return status;
}

/*
 * A file that stock shim would pass over is passed over. One that it might apply, and that is
 * refused here, stops all verification: otherwise what it revokes would run.
 */
static EFI_STATUS take_revocations(void *data, unsigned int size)
{
    PE_COFF_LOADER_IMAGE_CONTEXT context;
    pegate_image image;
    EFI_STATUS status = gate_open(&image, data, size);

    if (!EFI_ERROR(status))
        status = gate_stock_reads(&image);
    if (EFI_ERROR(status))
        return status;
    gate_was_stricter = false;
    status = verify_image(data, size, shim_li, &context);
    if (!EFI_ERROR(status))
        return apply_revocations(&image);
    if (gate_was_stricter)
        gate_lacks_revocations = true;
    return status;
}

static bool is_zero_from(pegate_bytes bytes, size_t start)
{
    for (size_t i = start; i < bytes.size; i++)
        if (bytes.data[i] != 0)
            return false;
    return true;
}

/* Adds the lists to those that shim puts in MokListRT. Only a linker's padding may follow them. */
static EFI_STATUS add_user_lists(pegate_bytes lists, uint32_t offset)
{
    pegate_signature_iter iter;
    pegate_signature entry;
    UINT32 total;

    pegate_signature_begin(&iter, lists);
    while (pegate_signature_next(&iter, &entry) == PEGATE_OK)
        continue;
    const size_t size = iter.walk.status == PEGATE_END ? lists.size : iter.walk.error_offset;

    if (!is_zero_from(lists, size))
        return gate_refuse_status(iter.walk.status, offset + iter.walk.error_offset);
    if (size == 0)
        return EFI_SUCCESS;
    UINT8 *joined = checked_add(user_cert_size, size, &total) ? NULL : AllocatePool(total);

    if (joined == NULL)
        return EFI_OUT_OF_RESOURCES;
    memcpy(joined, user_cert, user_cert_size);
    memcpy(&joined[user_cert_size], lists.data, size);
    if (user_cert != NULL)
        FreePool(user_cert);
    user_cert = joined;
    user_cert_size = total;
    return EFI_SUCCESS;
}

static EFI_STATUS take_certificates(void *data, unsigned int size)
{
    PE_COFF_LOADER_IMAGE_CONTEXT context;
    pegate_image image;
    pegate_section_iter iter;
    pegate_section section;
    pegate_bytes lists;
    EFI_STATUS status = verify_image(data, size, shim_li, &context);

    if (!EFI_ERROR(status))
        status = gate_open(&image, data, size);
    if (EFI_ERROR(status))
        return status;
    pegate_section_begin(&iter, &image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK) {
        if (!gate_is_named(&section, ".db"))
            continue;
        const pegate_status read = pegate_section_payload_read(&image, section.index, &lists);

        status = read == PEGATE_OK ? add_user_lists(lists, section.header.pointer_to_raw_data)
                                   : gate_refuse_status(read, section.offset);
        if (EFI_ERROR(status))
            return status;
    }
    return gate_walk_ended(&iter.walk);
}

static EFI_STATUS take_file(EFI_HANDLE image_handle, CHAR16 *name, int flags,
                            EFI_STATUS (*take)(void *data, unsigned int size))
{
    CHAR16 *path = NULL;
    void *data = NULL;
    int size = 0;
    EFI_STATUS status = read_image(image_handle, name, &path, &data, &size, flags);

    if (!EFI_ERROR(status))
        status = take(data, (unsigned int)size);
    if (data != NULL)
        FreePool(data);
    if (path != NULL)
        FreePool(path);
    return status;
}

static EFI_STATUS load_revocations_file(EFI_HANDLE image_handle, CHAR16 *name,
                                        CHAR16 *folder UNUSED)
{
    return take_file(image_handle, name, SUPPRESS_NETBOOT_OPEN_FAILURE_NOISE, take_revocations);
}

static EFI_STATUS load_cert_file(EFI_HANDLE image_handle, CHAR16 *name, CHAR16 *folder UNUSED,
                                 int flags)
{
    return take_file(image_handle, name, flags, take_certificates);
}
