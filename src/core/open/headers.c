/* The headers of the formats that can be loaded, and of ROM images. */
#include "core/open/headers.h"
#include "core/image/machine.h"

/* Offsets in the optional header. NumberOfRvaAndSizes is the last field before the directories. */
enum {
    OPTIONAL_MAGIC_AT = 0,
    OPTIONAL_ENTRY_POINT_AT = 16,
    OPTIONAL_IMAGE_BASE_64_AT = 24,
    OPTIONAL_IMAGE_BASE_32_AT = 28,
    OPTIONAL_SECTION_ALIGNMENT_AT = 32,
    OPTIONAL_FILE_ALIGNMENT_AT = 36,
    OPTIONAL_SIZE_OF_IMAGE_AT = 56,
    OPTIONAL_SIZE_OF_HEADERS_AT = 60,
    OPTIONAL_SUBSYSTEM_AT = 68,
    OPTIONAL_DLL_CHARACTERISTICS_AT = 70
};

/* Offsets in a TE header. */
enum {
    TE_MACHINE_AT = 2,
    TE_SECTION_COUNT_AT = 4,
    TE_SUBSYSTEM_AT = 5,
    TE_STRIPPED_SIZE_AT = 6,
    TE_ENTRY_POINT_AT = 8,
    TE_BASE_OF_CODE_AT = 12,
    TE_IMAGE_BASE_AT = 16,
    TE_DIRECTORIES_AT = 24,
    TE_HEADER_SIZE = 40
};

static pegate_status fail_at(pegate_image *image, uint32_t offset, pegate_status status)
{
    image->error_offset = offset;
    return status;
}

USUAL_PATH uint16_t pegate_copy_file_header(pegate_image *image, uint32_t at)
{
    const pegate_bytes header = span_slice(image->bytes, at, FILE_HEADER_SIZE);
    const uint16_t optional_size = span_u16(header, FILE_OPTIONAL_SIZE_AT);

    image->machine = span_u16(header, FILE_MACHINE_AT);
    image->section_count = span_u16(header, FILE_SECTION_COUNT_AT);
    image->characteristics = span_u16(header, FILE_CHARACTERISTICS_AT);
    image->internal.header = at;
    image->internal.sections = (uint32_t)wide_add(at + FILE_HEADER_SIZE, optional_size);
    return optional_size;
}

static void copy_nt_fields(pegate_image *image, pegate_bytes optional)
{
    const uint32_t directories = fixed_optional_size(image);
    const uint64_t room = excess(optional.size, directories) / DIRECTORY_ENTRY_SIZE;

    image->image_base = image->format == PEGATE_FORMAT_PE32
                            ? span_u32(optional, OPTIONAL_IMAGE_BASE_32_AT)
                            : span_u64(optional, OPTIONAL_IMAGE_BASE_64_AT);
    image->section_alignment = span_u32(optional, OPTIONAL_SECTION_ALIGNMENT_AT);
    image->file_alignment = span_u32(optional, OPTIONAL_FILE_ALIGNMENT_AT);
    image->size_of_image = span_u32(optional, OPTIONAL_SIZE_OF_IMAGE_AT);
    image->size_of_headers = span_u32(optional, OPTIONAL_SIZE_OF_HEADERS_AT);
    image->subsystem = span_u16(optional, OPTIONAL_SUBSYSTEM_AT);
    image->dll_characteristics = span_u16(optional, OPTIONAL_DLL_CHARACTERISTICS_AT);
    /*
     * The file chooses this, and not the profile. Such an image loads up to 511 bytes from before a
     * raw pointer, and rules/signature.c checks that a signature covers them.
     */
    if (!image_is_efi(image) && image->section_alignment >= SMALLEST_PAGE)
        image->internal.flags = IMAGE_ROUNDS;
    image->internal.directories =
        (uint32_t)wide_add(image->internal.header, FILE_HEADER_SIZE + directories);
    image->internal.directory_count = (uint32_t)smaller(span_u32(optional, directories - 4), room);
}

/* The caller has bounded the file header at `at`. */
static pegate_status open_from_file_header(pegate_image *image, uint32_t at)
{
    const uint16_t optional_size = pegate_copy_file_header(image, at);
    const pegate_bytes optional = span_slice(image->bytes, at + FILE_HEADER_SIZE, optional_size);
    const uint16_t magic = span_u16(optional, OPTIONAL_MAGIC_AT);

    if (optional.size != optional_size)
        return fail_at(image, at + FILE_OPTIONAL_SIZE_AT, PEGATE_ERR_OPTIONAL_HEADER_TRUNCATED);
    if (optional.size < sizeof magic)
        return fail_at(image, at + FILE_OPTIONAL_SIZE_AT, PEGATE_ERR_OPTIONAL_MAGIC);
    if (magic == ROM_MAGIC) {
        image->format = PEGATE_FORMAT_ROM;
    } else if (magic == PE32_MAGIC || magic == PE32_PLUS_MAGIC) {
        image->format = magic == PE32_MAGIC ? PEGATE_FORMAT_PE32 : PEGATE_FORMAT_PE32_PLUS;
        copy_nt_fields(image, optional);
    } else {
        return fail_at(image, at + FILE_HEADER_SIZE, PEGATE_ERR_OPTIONAL_MAGIC);
    }
    image->entry_point = span_u32(optional, OPTIONAL_ENTRY_POINT_AT);
    return PEGATE_OK;
}

/* `referrer` is the offset of the field that led to `at`. */
static pegate_status check_signature(pegate_image *image, uint32_t at, uint32_t referrer)
{
    if (span_has(image->bytes, at, PE_SIGNATURE_SIZE) && span_u32(image->bytes, at) != PE_SIGNATURE)
        return fail_at(image, referrer, PEGATE_ERR_PE_SIGNATURE);
    if (!span_has(image->bytes, at, PE_SIGNATURE_SIZE + FILE_HEADER_SIZE))
        return fail_at(image, referrer, PEGATE_ERR_FILE_HEADER_TRUNCATED);
    return PEGATE_OK;
}

/* The first StrippedSize bytes of a PE image gave way to this header. */
static pegate_status open_te(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t machine = span_u16(file, TE_MACHINE_AT);
    const uint16_t stripped = span_u16(file, TE_STRIPPED_SIZE_AT);

    /* Any file could start with the two letters of the signature. */
    if (pegate_machine_bits(machine) == 0)
        return PEGATE_ERR_NOT_PE;
    if (file.size < TE_HEADER_SIZE)
        return PEGATE_ERR_FILE_HEADER_TRUNCATED;
    if (stripped <= TE_HEADER_SIZE)
        return fail_at(image, TE_STRIPPED_SIZE_AT, PEGATE_ERR_TE_STRIPPED_SIZE);
    image->format = PEGATE_FORMAT_TE;
    image->machine = machine;
    image->section_count = span_u8(file, TE_SECTION_COUNT_AT);
    image->subsystem = span_u8(file, TE_SUBSYSTEM_AT);
    image->entry_point = span_u32(file, TE_ENTRY_POINT_AT);
    image->size_of_headers = span_u32(file, TE_BASE_OF_CODE_AT); /* as EDK2 has it */
    image->image_base = span_u64(file, TE_IMAGE_BASE_AT);
    /* There are no flags. To EDK2, a relocation entry of zeros means that they were stripped. */
    image->characteristics =
        span_u64(file, TE_DIRECTORIES_AT) == 0 ? PEGATE_FILE_RELOCS_STRIPPED : 0;
    image->internal.origin = (uint32_t)stripped - TE_HEADER_SIZE;
    image->internal.directories = TE_DIRECTORIES_AT;
    image->internal.first_directory = PEGATE_DIRECTORY_BASE_RELOCATION;
    image->internal.directory_count = 2; /* and debug */
    image->internal.sections = TE_HEADER_SIZE;
    return PEGATE_OK;
}

/* A ROM image may start with its file header, and so with its machine. */
static bool is_bare_rom(pegate_bytes file)
{
    return span_u16(file, FILE_HEADER_SIZE) == ROM_MAGIC &&
           pegate_machine_bits(span_u16(file, FILE_MACHINE_AT)) != 0;
}

USUAL_PATH pegate_status pegate_open_image_headers(pegate_image *image)
{
    const pegate_bytes file = image->bytes;
    const uint16_t start = span_u16(file, 0);
    const bool has_dos_header = start == DOS_MAGIC;
    uint32_t file_header = 0;

    if (has_dos_header && file.size < DOS_HEADER_SIZE)
        return PEGATE_ERR_DOS_HEADER_TRUNCATED;
    /* EDK2 does without the DOS header. */
    if (has_dos_header || span_u32(file, 0) == PE_SIGNATURE) {
        const uint32_t at = has_dos_header ? span_u32(file, E_LFANEW) : 0;
        const pegate_status status = check_signature(image, at, has_dos_header ? E_LFANEW : 0);

        if (status != PEGATE_OK)
            return status;
        file_header = at + PE_SIGNATURE_SIZE;
    } else if (start == TE_SIGNATURE) {
        return open_te(image);
    } else if (!is_bare_rom(file)) {
        return PEGATE_ERR_NOT_PE;
    }
    return open_from_file_header(image, file_header);
}
