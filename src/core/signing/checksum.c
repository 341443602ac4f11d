/* CheckSum: the file's other 16-bit words, added with end-around carry, plus the file's size. */
#include "core/image/fields.h"

#include <pegate/checksum.h>

pegate_status pegate_checksum_compute(const pegate_image *image, uint32_t *checksum)
{
    const pegate_field stored = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM);

    *checksum = 0;
    if (image_is_mapped(image))
        return PEGATE_ERR_MAPPED;
    if (stored.size == 0)
        return PEGATE_ERR_FORMAT;
    /*
     * The sum is in ones' complement, so adding the field's complement takes the field out. At an
     * odd offset its bytes were added one byte higher.
     */
    const uint64_t complement = LARGEST_U32 - (uint32_t)stored.value;
    const uint32_t weight = stored.offset % 2 != 0 ? 0x100 : 1;
    uint64_t sum = pegate_span_word_sum(image->bytes) + complement * weight;

    /*@ loop assigns sum; loop variant sum; */
    while (sum > 0xffff)
        sum = sum % 0x10000 + sum / 0x10000;
    *checksum = (uint32_t)(sum + image->bytes.size);
    return PEGATE_OK;
}
