/* The certificate table. It is not loaded, so its directory entry holds a file offset. */
#include "core/walk.h"

#include <pegate/certificates.h>

enum { CERTIFICATE_HEADER_SIZE = 8, CERTIFICATE_ALIGNMENT = 8 };

void pegate_certificate_begin(pegate_certificate_iter *iter, const pegate_image *image)
{
    const pegate_directory entry = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);
    pegate_walk *walk = &iter->walk;

    walk_start(walk, image);
    walk_set_table(walk, span_slice(image->bytes, entry.virtual_address, entry.size),
                   entry.virtual_address);
    if (image_is_mapped(image))
        walk_stop(walk, PEGATE_ERR_MAPPED, 0);
    if (walk->internal.table.bytes.size != entry.size)
        walk_stop(walk, PEGATE_ERR_CERTIFICATE_TABLE, entry.offset);
}

pegate_status pegate_certificate_next(pegate_certificate_iter *iter,
                                      pegate_certificate *certificate)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t at = walk->internal.position;
    const pegate_bytes rest = span_clip(walk->internal.table.bytes, at, UINT32_MAX - at);
    const uint32_t offset = walk_offset(walk, at);
    const uint32_t length = span_u32(rest, 0);

    if (!walk_ok(walk) || rest.size == 0)
        return walk_end(walk);
    if (rest.size < CERTIFICATE_HEADER_SIZE)
        return walk_stop(walk, PEGATE_ERR_TRUNCATED, offset);
    if (length < CERTIFICATE_HEADER_SIZE || length > rest.size)
        return walk_stop(walk, PEGATE_ERR_CERTIFICATE, offset);
    const pegate_bytes data =
        span_slice(rest, CERTIFICATE_HEADER_SIZE, length - CERTIFICATE_HEADER_SIZE);
    certificate->data.data = data.data;
    certificate->data.size = data.size;
    certificate->offset = offset;
    certificate->length = length;
    certificate->revision = span_u16(rest, 4);
    certificate->type = span_u16(rest, 6);

    const uint32_t padding =
        (CERTIFICATE_ALIGNMENT - length % CERTIFICATE_ALIGNMENT) % CERTIFICATE_ALIGNMENT;
    walk->internal.position = at + (uint32_t)smaller(wide_add(length, padding), rest.size);
    return PEGATE_OK;
}
