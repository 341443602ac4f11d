/*
 * Tells the formats apart, bounds their headers, and copies the fields that everything else uses.
 * Before each test, `error_offset` is set to the field that a failure would blame.
 */
#include "core/image.h"

enum { PE32_MAGIC = 0x10b, PE32_PLUS_MAGIC = 0x20b, ROM_MAGIC = 0x107 };
enum { TE_HEADER_SIZE = 40, BIGOBJ_HEADER_SIZE = 56, LARGEST_OPTIONAL_HEADER = 240 };

#define ARCHIVE_SIGNATURE UINT64_C(0x0a3e686372613c21) /* "!<arch>\n" */
#define ANONYMOUS_SIGNATURE UINT32_C(0xffff0000)

/* Returns SizeOfOptionalHeader. */
static uint16_t copy_file_header(pegate_image *image, uint32_t at)
{
    const pegate_bytes header = span_slice(image->bytes, at, FILE_HEADER_SIZE);
    const uint16_t optional_size = span_u16(header, 16);

    image->machine = span_u16(header, 0);
    image->section_count = span_u16(header, 2);
    image->characteristics = span_u16(header, 18);
    image->internal.header = at;
    image->internal.sections = (uint32_t)wide_add(at + FILE_HEADER_SIZE, optional_size);
    return optional_size;
}

static void copy_nt_fields(pegate_image *image, pegate_bytes optional)
{
    const uint32_t directories = fixed_optional_size(image);
    const uint64_t room = excess(optional.size, directories) / DIRECTORY_ENTRY_SIZE;

    image->image_base = span_u64(optional, 24);
    if (image->format == PEGATE_FORMAT_PE32) /* where the lower half is another field */
        image->image_base >>= 32;
    image->section_alignment = span_u32(optional, 32);
    image->file_alignment = span_u32(optional, 36);
    image->size_of_image = span_u32(optional, 56);
    image->size_of_headers = span_u32(optional, 60);
    image->subsystem = span_u16(optional, 68);
    image->dll_characteristics = span_u16(optional, 70);
    image->internal.directories =
        (uint32_t)wide_add(image->internal.header, FILE_HEADER_SIZE + directories);
    image->internal.directory_count = (uint32_t)smaller(span_u32(optional, directories - 4), room);
}

/* The caller has bounded the file header at `at`. */
static pegate_status open_image(pegate_image *image, uint32_t at)
{
    const uint16_t optional_size = copy_file_header(image, at);
    const pegate_bytes optional = span_slice(image->bytes, at + FILE_HEADER_SIZE, optional_size);
    const uint16_t magic = span_u16(optional, 0);

    image->error_offset = at + (optional.size < 2 ? 16 : FILE_HEADER_SIZE);
    if (optional.size != optional_size)
        return PEGATE_ERR_OPTIONAL_HEADER_TRUNCATED;
    if (magic == ROM_MAGIC) {
        image->format = PEGATE_FORMAT_ROM;
    } else if (magic == PE32_MAGIC || magic == PE32_PLUS_MAGIC) {
        image->format = magic == PE32_MAGIC ? PEGATE_FORMAT_PE32 : PEGATE_FORMAT_PE32_PLUS;
        copy_nt_fields(image, optional);
    } else {
        return PEGATE_ERR_OPTIONAL_MAGIC;
    }
    image->entry_point = span_u32(optional, 16);
    image->error_offset = at + 2;
    return PEGATE_OK;
}

static pegate_status open_pe(pegate_image *image, uint32_t at)
{
    if (span_has(image->bytes, at, PE_SIGNATURE_SIZE) && span_u32(image->bytes, at) != PE_SIGNATURE)
        return PEGATE_ERR_PE_SIGNATURE;
    if (!span_has(image->bytes, at, PE_SIGNATURE_SIZE + FILE_HEADER_SIZE))
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    return open_image(image, at + PE_SIGNATURE_SIZE);
}

/*
 * A TE image is a PE image whose first StrippedSize bytes gave way to a 40-byte header. Its RVAs
 * and raw pointers are still those of the PE image, so they lie `origin` bytes too high.
 */
static pegate_status open_te(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t stripped = span_u16(file, 6);

    if (file.size < TE_HEADER_SIZE)
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    image->error_offset = 6;
    if (stripped <= TE_HEADER_SIZE)
        return PEGATE_ERR_TE_STRIPPED_SIZE;
    image->format = PEGATE_FORMAT_TE;
    image->section_count = span_u8(file, 4);
    image->subsystem = span_u8(file, 5);
    image->entry_point = span_u32(file, 8);
    image->size_of_headers = span_u32(file, 12); /* BaseOfCode, as EDK2 has it */
    image->image_base = span_u64(file, 16);
    /* There are no flags. To EDK2, a relocation entry of zeros means that they were stripped. */
    image->characteristics = span_u64(file, 24) == 0 ? PEGATE_FILE_RELOCS_STRIPPED : 0;
    image->internal.origin = (uint32_t)stripped - TE_HEADER_SIZE;
    image->internal.directories = 24;
    image->internal.first_directory = PEGATE_DIRECTORY_BASE_RELOCATION;
    image->internal.directory_count = 2; /* and debug */
    image->internal.sections = TE_HEADER_SIZE;
    image->error_offset = 4;
    return PEGATE_OK;
}

/* Short imports, bigobj and link-time objects start alike, and differ by version and class. */
static pegate_status open_anonymous(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t version = span_u16(file, 4);

    if (version < 2 || span_u64(file, 12) != UINT64_C(0x4ba9baeed1baa1c7) ||
        span_u64(file, 20) != UINT64_C(0xb8dca46af6fa20af)) {
        image->format = version == 0 ? PEGATE_FORMAT_IMPORT : PEGATE_FORMAT_ANONYMOUS;
        image->internal.sections = FILE_HEADER_SIZE;
        return PEGATE_OK;
    }
    if (file.size < BIGOBJ_HEADER_SIZE)
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    image->format = PEGATE_FORMAT_BIGOBJ;
    image->section_count = span_u32(file, 44);
    image->internal.sections = BIGOBJ_HEADER_SIZE;
    image->error_offset = 44;
    return PEGATE_OK;
}

/*
 * A plain object has no signature. A known machine with no optional header, which random bytes show
 * once in 10^8 times, is taken for one, even if cut off. Anything less must also have its tables in
 * order and inside the file.
 */
static pegate_status open_object(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t optional_size = copy_file_header(image, 0);
    const uint32_t symbols = span_u32(file, 8);
    const bool certain = image->machine != 0 && optional_size == 0;

    if (!certain && (optional_size > LARGEST_OPTIONAL_HEADER || image->section_count == 0 ||
                     symbols < section_header_offset(image, image->section_count) ||
                     !span_has(file, symbols, wide_index(0, span_u32(file, 12), SYMBOL_SIZE))))
        return PEGATE_ERR_NOT_PE;
    image->format = PEGATE_FORMAT_COFF;
    image->error_offset = 2;
    return PEGATE_OK;
}

/* The formats whose first bytes could start any file. These must name a known machine too. */
static pegate_status open_by_machine(pegate_image *image, uint32_t start)
{
    const pegate_bytes file = image->bytes;
    const bool te = (uint16_t)start == TE_SIGNATURE;
    const bool anonymous = start == ANONYMOUS_SIGNATURE;

    image->machine = span_u16(file, te ? 2 : anonymous ? 6 : 0);
    /* Machine 0 is for objects that suit any. */
    const bool known = pegate_machine_bits(image->machine) != 0;
    if (!known && (te || image->machine != 0))
        return PEGATE_ERR_NOT_PE;
    if (te)
        return open_te(image);
    if (file.size < FILE_HEADER_SIZE)
        return PEGATE_ERR_NOT_PE;
    if (anonymous)
        return open_anonymous(image);
    /* A ROM image may start with its file header. */
    return known && span_u16(file, FILE_HEADER_SIZE) == ROM_MAGIC ? open_image(image, 0)
                                                                  : open_object(image);
}

pegate_status pegate_open_headers(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint32_t start = span_u32(file, 0);

    if (span_u16(file, 0) == DOS_MAGIC) {
        if (file.size < DOS_HEADER_SIZE)
            return PEGATE_ERR_DOS_HEADER_TRUNCATED;
        image->error_offset = E_LFANEW;
        return open_pe(image, span_u32(file, E_LFANEW));
    }
    /* EDK2 does without the DOS header. */
    if (start == PE_SIGNATURE)
        return open_pe(image, 0);
    if (span_u64(file, 0) != ARCHIVE_SIGNATURE)
        return open_by_machine(image, start);
    image->format = PEGATE_FORMAT_ARCHIVE;
    return PEGATE_OK;
}
