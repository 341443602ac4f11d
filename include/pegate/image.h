/* Opening a file, and its header fields and data directories. */
#ifndef PEGATE_IMAGE_H
#define PEGATE_IMAGE_H

#include <pegate/base.h>

PEGATE_BEGIN_DECLS

typedef enum pegate_format {
    PEGATE_FORMAT_NONE, /* pegate_open failed */
    PEGATE_FORMAT_PE32,
    PEGATE_FORMAT_PE32_PLUS,
    PEGATE_FORMAT_ROM,
    PEGATE_FORMAT_TE,   /* its RVAs are those of the PE image that it was cut from */
    PEGATE_FORMAT_COFF, /* an object */
    PEGATE_FORMAT_BIGOBJ,
    PEGATE_FORMAT_IMPORT,    /* a short import object */
    PEGATE_FORMAT_ANONYMOUS, /* an object with undocumented contents, as link-time code generation
                                makes */
    PEGATE_FORMAT_ARCHIVE
} pegate_format;

/*
 * An opened file: read-only for the caller, copyable, nothing to free. The members are copies made
 * by pegate_open. One that the file's headers lack is 0; pegate_field_read tells the two apart.
 *
 * A TE header lacks three members that loading needs, so they are derived: `size_of_headers` is
 * BaseOfCode, `size_of_image` is where the highest section ends, and `characteristics` is
 * PEGATE_FILE_RELOCS_STRIPPED if the relocation entry is all zeros.
 */
typedef struct pegate_image {
    pegate_bytes bytes;
    uint64_t image_base;
    pegate_format format;
    uint16_t machine;
    uint16_t characteristics;
    uint16_t subsystem;
    uint16_t dll_characteristics;
    uint32_t section_count;
    uint32_t entry_point; /* an RVA */
    uint32_t section_alignment;
    uint32_t file_alignment;
    uint32_t size_of_image;
    uint32_t size_of_headers;
    uint32_t error_offset; /* after a failed open: the file offset of the field at fault */
    struct {
        uint32_t header;          /* file offset of the file header */
        uint32_t directories;     /* file offset of the first directory entry */
        uint32_t first_directory; /* the index of that entry */
        uint32_t directory_count; /* entries that exist */
        uint32_t sections;        /* file offset of the section table, where the fields end */
        uint32_t origin;          /* the RVA of the first byte of the file */
        uint32_t flags;
        uint32_t headers_end; /* the RVA at which the loaded headers end; above `origin` */
        uint32_t reserved[2];
    } internal;
} pegate_image;

/* A section index that means none. */
#define PEGATE_NO_SECTION 0xffffffffU

typedef enum pegate_field_id {
#define PEGATE_FIELD(name, key, formats, offset, size) PEGATE_FIELD_##name,
#include <pegate/fields.def>
#undef PEGATE_FIELD
} pegate_field_id;

typedef struct pegate_field {
    uint64_t value;
    uint32_t offset; /* in the file */
    uint32_t size;   /* in bytes, as this file stores it */
} pegate_field;

typedef struct pegate_directory {
    uint32_t virtual_address;
    uint32_t size;
    uint32_t offset; /* of this entry in the file */
    uint32_t reserved;
} pegate_directory;

/*
 * Opens the `size` bytes at `data`, which must stay readable while the image is in use. `data` may
 * be NULL if `size` is 0. Succeeds whenever the headers and the section table can be read safely:
 * it does not judge the file; pegate_check does.
 *
 * On failure the status names the fault, `error_offset` locates it, and the image is an empty one
 * that is safe to pass to any function. Built alone, the trusted core opens only images.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_open(pegate_image *image, const void *data,
                                                     size_t size);

/* pegate_open that links no reader of objects or archives. They are PEGATE_ERR_NOT_PE. */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_open_image(pegate_image *image, const void *data,
                                                           size_t size);

/*
 * Says how much of an image to read, given its first `size` bytes, which may be none.
 *
 *   PEGATE_ERR_TRUNCATED  read the first `*needed` bytes, which is more than `size`, and ask again
 *   PEGATE_OK             these bytes open, with the whole section table. The sections and the
 *                         certificate table end at `*needed`, which is below 4 GiB
 *
 * Any other status is pegate_open_image's. `*needed` is the file's own word: set a limit of your
 * own. It leaves out trailing data, which the digest covers, so never verify what it measured.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_measure(const void *start, size_t size,
                                                        uint64_t *needed);

/*
 * Opens an image that is already loaded, by pegate or any other loader; otherwise as pegate_open.
 * Offsets are then offsets into that memory. Readers of what is never loaded, and pegate_check,
 * return PEGATE_ERR_MAPPED. PEGATE_ERR_FORMAT unless it is PE32, PE32+ or TE.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_open_mapped(pegate_image *image, const void *data,
                                                            size_t size);

/*
 * Reads any header field, whatever the format's width. PEGATE_ABSENT, with `field` zeroed, if the
 * format has no such field or it does not lie wholly inside SizeOfOptionalHeader.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_field_read(const pegate_image *image,
                                                           pegate_field_id id, pegate_field *field);

/*
 * Reads data directory entry `index`, one of PEGATE_DIRECTORY_*. PEGATE_ABSENT, with `directory`
 * zeroed, unless both NumberOfRvaAndSizes and SizeOfOptionalHeader include it. An entry that
 * exists may still be empty.
 */
PEGATE_API PEGATE_MUST_USE pegate_status pegate_directory_read(const pegate_image *image,
                                                               uint32_t index,
                                                               pegate_directory *directory);

PEGATE_END_DECLS

#endif
