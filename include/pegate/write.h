/*
 * Writing headers back. `buffer` stands for the start of the file, and may be the image's own
 * bytes. Each value goes where `image` has it and other bytes are left alone, so reading and then
 * writing gives the same bytes. After changing a field that moves others, such as NumberOfSections
 * or SizeOfOptionalHeader, open the buffer again. A call that fails has written nothing.
 */
#ifndef PEGATE_WRITE_H
#define PEGATE_WRITE_H

#include <pegate/constants.h>
#include <pegate/sections.h>

PEGATE_BEGIN_DECLS

#define PEGATE_FIELD_CAPACITY 96

/* What the file lacks is 0 when read, and skipped when written. */
typedef struct pegate_headers {
    uint64_t fields[PEGATE_FIELD_CAPACITY];               /* by pegate_field_id */
    pegate_directory directories[PEGATE_DIRECTORY_COUNT]; /* writing ignores their `offset` */
} pegate_headers;

/* Copies out every header field and directory entry. */
PEGATE_API void pegate_headers_read(const pegate_image *image, pegate_headers *headers);

/*
 * Writes the signature, the fields and the directory entries. PEGATE_ERR_BUFFER_SIZE if the buffer
 * ends before the section table starts; PEGATE_ERR_ARGUMENT if a value is too wide for its field;
 * PEGATE_ERR_FORMAT unless the file is PE32, PE32+, ROM or TE.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_headers_write(const pegate_image *image,
                                                              const pegate_headers *headers,
                                                              void *buffer, size_t buffer_size);

/* Writes section header `index`. PEGATE_ABSENT past the last one, or PEGATE_ERR_BUFFER_SIZE. */
PEGATE_API PEGATE_MUST_USE pegate_status
pegate_section_header_write(const pegate_image *image, uint32_t index,
                            const pegate_section_header *header, void *buffer, size_t buffer_size);

/* Stores the right CheckSum in a whole file. Fails as opening it and computing that do. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_checksum_update(void *file, size_t size);

PEGATE_END_DECLS

#endif
