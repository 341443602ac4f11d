/* CheckSum: the file's 16-bit words, added with end-around carry, plus the file's size. */
#include "core/image.h"

#include <pegate/checksum.h>

uint32_t pegate_checksum_of(const pegate_image *image, pegate_field stored)
{
    /* Modulo 0xffff, adding the field's complement takes it out. An odd offset weighs it by 256. */
    const uint64_t complement = (uint64_t)(uint32_t)~stored.value << (stored.offset % 2 * 8);
    uint64_t sum = pegate_span_word_sum(image->bytes) + complement;

    /*@ loop assigns sum; loop variant sum; */
    while (sum > 0xffff)
        sum = sum % 0x10000 + sum / 0x10000;
    return (uint32_t)(sum + image->bytes.size);
}

pegate_status pegate_checksum_compute(const pegate_image *image, uint32_t *checksum)
{
    const pegate_field stored = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM);

    *checksum = 0;
    if (image_is_mapped(image))
        return PEGATE_ERR_MAPPED;
    if (stored.size == 0)
        return PEGATE_ERR_FORMAT;
    *checksum = pegate_checksum_of(image, stored);
    return PEGATE_OK;
}
