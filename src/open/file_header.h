/* The 20-byte file header, which images and plain objects share. */
#ifndef PEGATE_OPEN_FILE_HEADER_H
#define PEGATE_OPEN_FILE_HEADER_H

#include "core/image.h"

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

#endif
