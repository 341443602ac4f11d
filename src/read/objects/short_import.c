/* A short import object: a 20-byte header, the symbol's name and the DLL's. */
#include "core/image/image.h"
#include "core/span/span_text.h"

#include <pegate/object.h>

/* Offsets in the header. */
enum { SHORT_IMPORT_DATA_SIZE = 12, SHORT_IMPORT_ORDINAL = 16, SHORT_IMPORT_TYPES = 18 };

/* The last of those has the Type in bits 0-1 and the Name Type in bits 2-4. */
enum { IMPORT_TYPE_MASK = 0x3, NAME_TYPE_SHIFT = 2, NAME_TYPE_MASK = 0x7 };
enum { NAME_TYPE_EXPORT_AS = 4 };

pegate_status pegate_short_import_read(const pegate_image *image, pegate_short_import *import)
{
    const pegate_bytes data =
        span_slice(image->bytes, FILE_HEADER_SIZE, span_u32(image->bytes, SHORT_IMPORT_DATA_SIZE));
    const uint16_t types = span_u16(image->bytes, SHORT_IMPORT_TYPES);

    if (image->format != PEGATE_FORMAT_IMPORT)
        return PEGATE_ABSENT;
    *import =
        (pegate_short_import){ .symbol = pegate_span_until_nul(data),
                               .ordinal_or_hint = span_u16(image->bytes, SHORT_IMPORT_ORDINAL),
                               .type = types & IMPORT_TYPE_MASK,
                               .name_type = (types >> NAME_TYPE_SHIFT) & NAME_TYPE_MASK };
    uint64_t used = (uint64_t)import->symbol.size + 1;
    import->PEGATE_DLL_MEMBER = pegate_span_until_nul(span_clip(data, used, data.size));
    used += (uint64_t)import->PEGATE_DLL_MEMBER.size + 1;
    if (import->name_type == NAME_TYPE_EXPORT_AS) {
        import->export_name = pegate_span_until_nul(span_clip(data, used, data.size));
        used += (uint64_t)import->export_name.size + 1;
    }
    return used <= data.size ? PEGATE_OK : PEGATE_ERR_TRUNCATED;
}
