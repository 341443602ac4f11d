/* The headers of what has yet to be linked. What opens here never loads. */
#include "read/objects/object_headers.h"
#include "core/image/machine.h"
#include "core/open/headers.h"
#include "core/open/open.h"

enum { LARGEST_OPTIONAL_HEADER = 240 };

/* Offsets in the header of a short import, a bigobj or a link-time object. */
enum {
    ANONYMOUS_VERSION_AT = 4,
    ANONYMOUS_MACHINE_AT = 6,
    ANONYMOUS_CLASS_AT = 12,
    BIGOBJ_SECTION_COUNT_AT = 44,
    BIGOBJ_HEADER_SIZE = 56
};

#define ARCHIVE_SIGNATURE 0x0a3e686372613c21ULL /* "!<arch>\n" */
#define ANONYMOUS_SIGNATURE 0xffff0000U

/* The class is the GUID D1BAA1C7-BAEE-4BA9-AF20-FAF66AA4DCB8. */
static bool has_bigobj_class(pegate_bytes file)
{
    return span_u64(file, ANONYMOUS_CLASS_AT) == 0x4ba9baeed1baa1c7ULL &&
           span_u64(file, ANONYMOUS_CLASS_AT + 8) == 0xb8dca46af6fa20afULL;
}

/* Short imports, bigobj and link-time objects start alike, and differ by version and class. */
static pegate_status open_anonymous(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t version = span_u16(file, ANONYMOUS_VERSION_AT);

    if (version < 2 || !has_bigobj_class(file)) {
        image->format = version == 0 ? PEGATE_FORMAT_IMPORT : PEGATE_FORMAT_ANONYMOUS;
        image->internal.sections = FILE_HEADER_SIZE;
        return PEGATE_OK;
    }
    if (file.size < BIGOBJ_HEADER_SIZE)
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    image->format = PEGATE_FORMAT_BIGOBJ;
    image->section_count = span_u32(file, BIGOBJ_SECTION_COUNT_AT);
    image->internal.sections = BIGOBJ_HEADER_SIZE;
    return PEGATE_OK;
}

/*
 * A plain object has no signature. A known machine with no optional header, which random bytes show
 * once in 10^8 times, is taken for one, even if cut off. Anything less must also have its tables in
 * order and inside the file.
 */
static pegate_status open_plain_object(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t optional_size = pegate_copy_file_header(image, 0);
    const uint32_t symbols = span_u32(file, FILE_SYMBOLS_AT);
    const uint64_t symbols_size = wide_index(0, span_u32(file, FILE_SYMBOL_COUNT_AT), SYMBOL_SIZE);
    const bool certain = image->machine != 0 && optional_size == 0;
    const bool plausible = optional_size <= LARGEST_OPTIONAL_HEADER && image->section_count != 0 &&
                           symbols >= section_header_offset(image, image->section_count) &&
                           span_has(file, symbols, symbols_size);

    image->format = PEGATE_FORMAT_COFF;
    return certain || plausible ? PEGATE_OK : PEGATE_ERR_NOT_PE;
}

static pegate_status open_object_headers(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const bool anonymous = span_u32(file, 0) == ANONYMOUS_SIGNATURE;

    if (span_u64(file, 0) == ARCHIVE_SIGNATURE) {
        image->format = PEGATE_FORMAT_ARCHIVE;
        return PEGATE_OK;
    }
    image->machine = span_u16(file, anonymous ? ANONYMOUS_MACHINE_AT : FILE_MACHINE_AT);
    /* Machine 0 is for objects that suit any. */
    if (file.size < FILE_HEADER_SIZE ||
        (image->machine != 0 && pegate_machine_bits(image->machine) == 0))
        return PEGATE_ERR_NOT_PE;
    return anonymous ? open_anonymous(image) : open_plain_object(image);
}

pegate_status pegate_open_object(pegate_image *image, pegate_bytes bytes)
{
    pegate_reset_image(image, bytes, 0);
    return pegate_finish_opening(image, open_object_headers(image));
}
