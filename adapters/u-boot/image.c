/* Recognises a PE file, and finds the bytes of its Authenticode digest. */
#define LOG_CATEGORY LOGC_EFI

#include <common.h>
#include <efi_loader.h>
#include <log.h>
#include <malloc.h>

#include "image.h"

/* Beside one for each section, the digest has three ranges in the headers and one at the end. */
enum { OTHER_RANGES = 4 };

bool efi_pe_refuse(const char *words)
{
    log_err("pegate: refused: %s\n", words);
    return false;
}

static bool refuse_at(const char *id, uint32_t offset)
{
    log_err("pegate: refused: %s at 0x%x\n", id, offset);
    return false;
}

bool efi_pe_refuse_status(pegate_status status, uint32_t offset)
{
    return refuse_at(pegate_status_id(status), offset);
}

bool efi_pe_accepted(pegate_status status, const pegate_finding *finding)
{
    if (status == PEGATE_ERR_REJECTED)
        return refuse_at(pegate_rule_id(finding->rule), finding->offset);
    return status == PEGATE_OK || efi_pe_refuse_status(status, 0);
}

/* pegate also opens TE images and bare PE headers, which U-Boot has never run. */
static bool is_pe_after_dos_header(const pegate_image *image)
{
    pegate_field field;

    return (image->format == PEGATE_FORMAT_PE32 || image->format == PEGATE_FORMAT_PE32_PLUS) &&
           pegate_field_read(image, PEGATE_FIELD_E_LFANEW, &field) == PEGATE_OK;
}

bool efi_pe_open(pegate_image *image, const void *file, size_t size)
{
    const pegate_status status = pegate_open_image(image, file, size);

    if (status != PEGATE_OK)
        return efi_pe_refuse_status(status, image->error_offset);
    if (!is_pe_after_dos_header(image))
        return efi_pe_refuse("not a PE file with a DOS header");
    return size <= EFI_PE_MAX_SIZE || efi_pe_refuse("larger than 512 MiB");
}

/*
 * The `load` command asks this about every file, so it prints nothing. No caller reads the header
 * that `nt_header` used to get, and none should.
 */
efi_status_t efi_check_pe(void *buffer, size_t size, void **nt_header)
{
    pegate_image image;

    if (nt_header != NULL)
        *nt_header = NULL;
    if (pegate_open_image(&image, buffer, size) != PEGATE_OK || !is_pe_after_dos_header(&image))
        return EFI_INVALID_PARAMETER;
    return EFI_SUCCESS;
}

/*
 * U-Boot without pegate departs from Authenticode in two ways. It rounds a section's size up with
 * FileAlignment as a mask, even past the end of the file. And it leaves out a range that overlaps
 * an earlier one, as the last does after any gap in the file. A hash in dbx or in a TPM policy
 * must keep its meaning, so a file on which the two could differ gets no hash.
 */
static bool add_digest_ranges(const pegate_image *image, struct efi_image_regions *regions)
{
    pegate_digest_iter iter;
    pegate_digest_range range;
    uint64_t end = 0;

    pegate_digest_begin(&iter, image, 0);
    while (pegate_digest_next(&iter, &range) == PEGATE_OK) {
        if (range.section != PEGATE_NO_SECTION &&
            (range.bytes.size & (image->file_alignment - 1)) != 0)
            return efi_pe_refuse("no hash, as a section's size is not aligned");
        if (range.offset < end)
            return efi_pe_refuse("no hash, as there is a gap between sections");
        if (regions->num == regions->max)
            return efi_pe_refuse_status(PEGATE_ERR_LIMIT, range.offset);
        regions->reg[regions->num++] =
            (struct image_region){ .data = range.bytes.data, .size = (int)range.bytes.size };
        end = (uint64_t)range.offset + range.bytes.size;
    }
    return iter.walk.status == PEGATE_END ||
           efi_pe_refuse_status(iter.walk.status, iter.walk.error_offset);
}

/*
 * Gives the regions to hash in `*regp`, which the caller frees. The caller has padded the file
 * with efi_prepare_aligned_image. The file may come straight from the TCG2 protocol, so it is
 * checked here. `*auth` is always NULL: signatures are read with pegate_certificate_next.
 */
bool efi_image_parse(void *efi, size_t len, struct efi_image_regions **regp, WIN_CERTIFICATE **auth,
                     size_t *auth_len)
{
    pegate_image image;
    pegate_finding finding;

    *auth = NULL;
    *auth_len = 0;
    if (!efi_pe_open(&image, efi, len) ||
        !efi_pe_accepted(pegate_check_data(&image, &finding), &finding))
        return false;

    const int count = (int)image.section_count + OTHER_RANGES;
    struct efi_image_regions *regions = calloc(1, sizeof *regions + count * sizeof regions->reg[0]);

    if (regions == NULL)
        return efi_pe_refuse("out of memory");
    regions->max = count;
    if (!add_digest_ranges(&image, regions)) {
        free(regions);
        return false;
    }
    *regp = regions;
    return true;
}
