/* The section table, and translation between RVAs and file offsets. */
#ifndef PEGATE_SECTIONS_H
#define PEGATE_SECTIONS_H

#include <pegate/image.h>

PEGATE_BEGIN_DECLS

/* A section header, as stored. */
typedef struct pegate_section_header {
    uint8_t name[8]; /* may lack a NUL, or refer to the string table */
    uint32_t virtual_size;
    uint32_t virtual_address;
    uint32_t size_of_raw_data;
    uint32_t pointer_to_raw_data;
    uint32_t pointer_to_relocations;
    uint32_t pointer_to_linenumbers;
    uint16_t number_of_relocations;
    uint16_t number_of_linenumbers;
    uint32_t characteristics;
} pegate_section_header;

typedef struct pegate_section {
    pegate_bytes name; /* a long name resolved; as stored if the string table lacks it */
    uint32_t index;    /* from 0 */
    uint32_t offset;   /* of the header in the file */
    pegate_section_header header;
} pegate_section;

typedef struct pegate_section_iter {
    pegate_walk walk;
} pegate_section_iter;

/* Reads section header `index`, from 0, in constant time. PEGATE_ABSENT past the last one. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_section_header_read(const pegate_image *image,
                                                                    uint32_t index,
                                                                    pegate_section_header *header);

/* Starts a walk over the sections, with their names, in table order. */
PEGATE_API void pegate_section_begin(pegate_section_iter *iter, const pegate_image *image);

/* The next section. Fails only with PEGATE_ERR_LIMIT. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_section_next(pegate_section_iter *iter,
                                                             pegate_section *section);

/*
 * Finds the first section whose resolved name is the C string `name`, or returns PEGATE_ABSENT.
 * A long name comes from the string table, which a file may place where no signature covers it. So
 * for a decision about trust, compare the stored `header.name`.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_section_find(const pegate_image *image,
                                                             const char *name,
                                                             pegate_section *section);

/*
 * Views a section's payload: the smaller of VirtualSize and SizeOfRawData, so without the file's
 * padding or zero fill. A VirtualSize of 0 counts as SizeOfRawData. In a Windows image it starts
 * where Windows reads, at PointerToRawData rounded down to 512, and the raw size grows by as much.
 * PEGATE_ABSENT past the last section, or PEGATE_ERR_TRUNCATED.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_section_payload_read(const pegate_image *image,
                                                                     uint32_t index,
                                                                     pegate_bytes *payload);

/* Only the whole library has the functions below. The trusted core does not. */

/*
 * Translates an RVA of an image. There are three answers:
 *   PEGATE_OK            the byte is in the file, at `offset`
 *   PEGATE_ZERO_FILL     it is inside a section, past the raw data
 *   PEGATE_ERR_UNMAPPED  it is in neither the headers nor a section
 * and two faults: PEGATE_ERR_TRUNCATED if the file ends before the byte, and
 * PEGATE_ERR_SECTION_ORDER if the table is out of order and its first 96 sections lack the RVA.
 * That limit keeps a call short, and no image that a profile accepts meets it. Empty sections do
 * not count against the order, unless more than 96 stand in a row. Where sections overlap, the
 * first one wins.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_rva_to_offset(const pegate_image *image,
                                                              uint32_t rva, uint32_t *offset);

/*
 * Finds the first RVA, in table order, that translates to `offset`; PEGATE_ERR_UNMAPPED if no
 * loader would copy that byte. Visits every section.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_offset_to_rva(const pegate_image *image,
                                                              uint32_t offset, uint32_t *rva);

/*
 * Views the `size` bytes at `rva`. Answers as pegate_rva_to_offset does for the first byte, and
 * with PEGATE_ERR_TRUNCATED unless the same section has all the others in the file too.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_rva_read(const pegate_image *image, uint32_t rva,
                                                         uint32_t size, pegate_bytes *bytes);

PEGATE_END_DECLS

#endif
