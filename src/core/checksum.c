/* CheckSum: the file's 16-bit words, added with end-around carry, plus the file's size. */
#include "core/image.h"

#include <pegate/checksum.h>

/* Reduces modulo 0xffff, giving 0xffff rather than 0 for a nonzero multiple. */
static uint32_t fold_carries(uint64_t sum)
{
    /* Each round drops 15 bits or more, and the last takes the final carry. */
    /*@ loop assigns round, sum; loop variant 5 - round; */
    for (uint32_t round = 0; round < 5; round++)
        sum = (sum & 0xffff) + (sum >> 16);
    return (uint32_t)sum;
}

uint32_t pegate_checksum_of(const pegate_image *image)
{
    const pegate_field field = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM);

    const pegate_bytes before = span_slice(image->bytes, 0, field.offset);
    const pegate_bytes after =
        span_clip(image->bytes, wide_add(field.offset, field.size), UINT32_MAX);
    /* After a field at an odd offset the halves of each word swap, which is to multiply by 256. */
    const uint64_t rest = (uint64_t)fold_carries(pegate_span_word_sum(after))
                          << (field.offset % 2 * 8);
    const uint32_t sum = fold_carries(pegate_span_word_sum(before) + rest);

    return (uint32_t)wide_add(sum, (uint32_t)image->bytes.size);
}

pegate_status pegate_checksum_compute(const pegate_image *image, uint32_t *checksum)
{
    *checksum = 0;
    if (image_is_mapped(image))
        return PEGATE_ERR_MAPPED;
    if (pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM).size == 0)
        return PEGATE_ERR_FORMAT;
    *checksum = pegate_checksum_of(image);
    return PEGATE_OK;
}
