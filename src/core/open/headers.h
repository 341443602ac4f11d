#ifndef PEGATE_CORE_OPEN_HEADERS_H
#define PEGATE_CORE_OPEN_HEADERS_H

#include "core/image/image.h"

/* Offsets in the 20-byte file header, which images and plain objects share. */
enum {
    FILE_MACHINE_AT = 0,
    FILE_SECTION_COUNT_AT = 2,
    FILE_SYMBOLS_AT = 8,
    FILE_SYMBOL_COUNT_AT = 12,
    FILE_OPTIONAL_SIZE_AT = 16,
    FILE_CHARACTERISTICS_AT = 18
};

/* Copies the header at `at`, which the caller has bounded. Returns SizeOfOptionalHeader. */
uint16_t pegate_copy_file_header(pegate_image *image, uint32_t at);

/*
 * Bounds and copies the headers of a PE32, PE32+, ROM or TE image, into an `image` that has only
 * its bytes. It locates the section table, and leaves it unbounded. PEGATE_ERR_NOT_PE, with `image`
 * untouched, for any other file.
 */
pegate_status pegate_open_image_headers(pegate_image *image);

#endif
