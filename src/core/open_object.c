/* Recognises objects and archives. Reading them is left to src/object, which a loader need not
 * link. */
#include "core/open.h"

enum { BIGOBJ_HEADER_SIZE = 56, LARGEST_OPTIONAL_HEADER = 240, SYMBOL_SIZE = 18 };

#define ANONYMOUS_SIGNATURE UINT32_C(0xffff0000)
#define ARCHIVE_SIGNATURE UINT64_C(0x0a3e686372613c21) /* "!<arch>\n" */

/* Short imports, bigobj and link-time objects start alike, and differ by version and class. */
static pegate_status open_anonymous(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t version = span_u16(file, 4);

    if (version < 2 || span_u64(file, 12) != UINT64_C(0x4ba9baeed1baa1c7) ||
        span_u64(file, 20) != UINT64_C(0xb8dca46af6fa20af)) {
        image->format = version == 0 ? PEGATE_FORMAT_IMPORT : PEGATE_FORMAT_ANONYMOUS;
        return open_sections(image, FILE_HEADER_SIZE, 0, 0);
    }
    if (!span_has(file, 0, BIGOBJ_HEADER_SIZE))
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    image->format = PEGATE_FORMAT_BIGOBJ;
    return open_sections(image, BIGOBJ_HEADER_SIZE, span_u32(file, 44), 44);
}

/*
 * A plain object has no signature. A known machine with no optional header, which random bytes show
 * once in 10^8 times, is taken for one, even if cut off. Anything less must also have its tables in
 * order and inside the file.
 */
static pegate_status open_plain(pegate_image *image, pegate_bytes header)
{
    const uint16_t section_count = span_u16(header, 2);
    const uint32_t symbols = span_u32(header, 8);
    const uint16_t optional_size = span_u16(header, 16);
    const uint32_t sections = (uint32_t)FILE_HEADER_SIZE + optional_size;
    const bool certain = image->machine != 0 && optional_size == 0;

    if (!certain &&
        (optional_size > LARGEST_OPTIONAL_HEADER || section_count == 0 ||
         symbols < wide_index(sections, section_count, SECTION_HEADER_SIZE) ||
         !span_has(image->bytes, symbols, wide_index(0, span_u32(header, 12), SYMBOL_SIZE))))
        return PEGATE_ERR_NOT_PE;
    image->format = PEGATE_FORMAT_COFF;
    image->characteristics = span_u16(header, 18);
    return open_sections(image, sections, section_count, 2);
}

pegate_status pegate_open_object(pegate_image *image)
{
    const pegate_bytes header = span_slice(image->bytes, 0, FILE_HEADER_SIZE);
    const bool anonymous = span_u32(header, 0) == ANONYMOUS_SIGNATURE;

    if (span_u64(image->bytes, 0) == ARCHIVE_SIGNATURE) {
        image->format = PEGATE_FORMAT_ARCHIVE;
        return PEGATE_OK;
    }
    image->machine = span_u16(header, anonymous ? 6 : 0);
    /* Machine 0 is for objects that suit any. */
    if (image->machine != 0 && pegate_machine_bits(image->machine) == 0)
        return PEGATE_ERR_NOT_PE;
    return anonymous ? open_anonymous(image) : open_plain(image, header);
}
