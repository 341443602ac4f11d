/* The certificate table. It is not loaded, so its directory entry holds a file offset. */
#include "core/image/fields.h"
#include "core/image/walk.h"

#include <pegate/certificates.h>

enum { CERTIFICATE_REVISION_AT = 4, CERTIFICATE_TYPE_AT = 6 };

void pegate_certificate_begin(pegate_certificate_iter *iter, const pegate_image *image)
{
    const pegate_directory entry = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    pegate_walk *walk = &iter->walk;

    pegate_walk_start(walk, image);
    if (image_is_mapped(image))
        walk->status = PEGATE_ERR_MAPPED;
    else if (!pegate_walk_table(walk, entry.virtual_address, entry.size))
        walk_stop(walk, PEGATE_ERR_CERTIFICATE_TABLE, entry.offset);
}

pegate_status pegate_certificate_next(pegate_certificate_iter *iter,
                                      pegate_certificate *certificate)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t at = walk->internal.position;
    const uint32_t left = walk_left(walk);
    const uint32_t offset = walk->internal.table.offset + at;

    if (!walk_ok(walk) || left == 0)
        return walk_end(walk);
    const uint32_t length = span_u32(walk->internal.table.bytes, at);
    const pegate_bytes entry = span_slice(walk->internal.table.bytes, at, length);

    if (entry.size < CERTIFICATE_HEADER_SIZE)
        return walk_stop(
            walk, left < CERTIFICATE_HEADER_SIZE ? PEGATE_ERR_TRUNCATED : PEGATE_ERR_CERTIFICATE,
            offset);
    const pegate_bytes data =
        span_slice(entry, CERTIFICATE_HEADER_SIZE, entry.size - CERTIFICATE_HEADER_SIZE);
    span_assign(&certificate->data, data);
    certificate->offset = offset;
    certificate->length = length;
    certificate->revision = span_u16(entry, CERTIFICATE_REVISION_AT);
    certificate->type = span_u16(entry, CERTIFICATE_TYPE_AT);
    /* Each entry is padded to a multiple of 8. The prover cannot follow aligned_up's mask. */
    walk->internal.position = at + (uint32_t)smaller(wide_add(length, 7) / 8 * 8, left);
    return PEGATE_OK;
}
