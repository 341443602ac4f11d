/* pegate_open: finds the headers, bounds them, and copies the fields that everything else uses. */
#include "core/open.h"
#include "core/part.h"

enum { E_LFANEW = 60 };

static void copy_nt_fields(pegate_image *image, pegate_bytes optional)
{
    const bool plus = image->format == PEGATE_FORMAT_PE32_PLUS;
    const uint32_t directories = plus ? 112 : 96;
    const uint64_t room = excess(optional.size, directories) / DIRECTORY_ENTRY_SIZE;

    image->image_base = plus ? span_u64(optional, 24) : span_u32(optional, 28);
    image->section_alignment = span_u32(optional, 32);
    image->file_alignment = span_u32(optional, 36);
    image->size_of_image = span_u32(optional, 56);
    image->size_of_headers = span_u32(optional, 60);
    image->subsystem = span_u16(optional, 68);
    image->dll_characteristics = span_u16(optional, 70);
    image->internal.directories =
        (uint32_t)wide_add(image->internal.header, FILE_HEADER_SIZE + directories);
    image->internal.directory_count = (uint32_t)smaller(span_u32(optional, directories - 4), room);
    if (!image_is_efi(image) && image->section_alignment >= SMALLEST_PAGE)
        image->internal.flags |= IMAGE_ROUNDS_RAW_OFFSET;
}

static pegate_format format_of_magic(uint16_t magic)
{
    switch (magic) {
    case 0x10b:
        return PEGATE_FORMAT_PE32;
    case 0x20b:
        return PEGATE_FORMAT_PE32_PLUS;
    case 0x107:
        return PEGATE_FORMAT_ROM;
    default:
        return PEGATE_FORMAT_NONE;
    }
}

/* Opens the file header at `at`, which the caller has bounded, and what follows it. */
static pegate_status open_image(pegate_image *image, uint32_t at)
{
    const pegate_bytes header = span_slice(image->bytes, at, FILE_HEADER_SIZE);
    const uint32_t optional_at = at + FILE_HEADER_SIZE;
    const uint16_t optional_size = span_u16(header, 16);

    if (!span_has(image->bytes, optional_at, optional_size))
        return open_fails(image, PEGATE_ERR_OPTIONAL_HEADER_TRUNCATED, at + 16);
    const pegate_bytes optional = span_slice(image->bytes, optional_at, optional_size);

    image->format = format_of_magic(span_u16(optional, 0));
    if (image->format == PEGATE_FORMAT_NONE)
        return open_fails(image, PEGATE_ERR_OPTIONAL_MAGIC,
                          optional_size < 2 ? at + 16 : optional_at);
    image->internal.header = at;
    image->machine = span_u16(header, 0);
    image->characteristics = span_u16(header, 18);
    image->entry_point = span_u32(optional, 16);
    if (image_is_pe(image))
        copy_nt_fields(image, optional);
    return open_sections(image, optional_at + optional_size, span_u16(header, 2), at + 2);
}

/* `pointer` is the offset of the field that gave `at`. */
static pegate_status open_pe(pegate_image *image, uint32_t at, uint32_t pointer)
{
    if (span_has(image->bytes, at, PE_SIGNATURE_SIZE) && span_u32(image->bytes, at) != PE_SIGNATURE)
        return open_fails(image, PEGATE_ERR_PE_SIGNATURE, pointer);
    if (!span_has(image->bytes, at, PE_SIGNATURE_SIZE + FILE_HEADER_SIZE))
        return open_fails(image, PEGATE_ERR_FILE_HEADER_TRUNCATED, pointer);
    return open_image(image, at + PE_SIGNATURE_SIZE);
}

static pegate_status open_any(pegate_image *image)
{
    const pegate_bytes file = image->bytes;

    if (span_u16(file, 0) == DOS_MAGIC) {
        if (!span_has(file, 0, DOS_HEADER_SIZE))
            return PEGATE_ERR_DOS_HEADER_TRUNCATED;
        return open_pe(image, span_u32(file, E_LFANEW), E_LFANEW);
    }
    /* EDK2 does without the DOS header. */
    if (span_u32(file, 0) == PE_SIGNATURE)
        return open_pe(image, 0, 0);
    /* Two letters alone could start any text. */
    if (span_u16(file, 0) == TE_SIGNATURE && pegate_machine_bits(span_u16(file, 2)) != 0)
        return pegate_open_te(image);
    /* A ROM image may start with its file header. */
    if (format_of_magic(span_u16(file, FILE_HEADER_SIZE)) == PEGATE_FORMAT_ROM &&
        pegate_machine_bits(span_u16(file, 0)) != 0)
        return open_image(image, 0);
    return pegate_open_object(image);
}

static void clear_image(pegate_image *image)
{
    *image = (pegate_image){ .format = PEGATE_FORMAT_NONE };
    image->bytes.size = 0; /* again, where the provers see it */
}

static pegate_status open_as(pegate_image *image, pegate_bytes bytes, uint32_t flags)
{
    clear_image(image);
    image->bytes.data = bytes.data;
    image->bytes.size = bytes.size;
    image->internal.flags = flags;
    /* From here on every file offset fits 32 bits. */
    pegate_status status =
        range_fits(0, bytes.size, UINT32_MAX) ? open_any(image) : PEGATE_ERR_TOO_LARGE;

    if (status == PEGATE_OK && image_is_mapped(image) && !image_is_loadable(image))
        status = PEGATE_ERR_FORMAT;
    if (status != PEGATE_OK) {
        const uint32_t error_offset = image->error_offset;
        clear_image(image);
        image->error_offset = error_offset;
    } else if (image->section_count > FEW_SECTIONS && pegate_sections_ascend(image)) {
        image->internal.flags |= IMAGE_BISECTS;
    }
    return status;
}

pegate_status pegate_open(pegate_image *image, const void *data, size_t size)
{
    return open_as(image, (pegate_bytes){ data, size }, 0);
}

pegate_status pegate_open_mapped(pegate_image *image, const void *data, size_t size)
{
    return open_as(image, (pegate_bytes){ data, size }, IMAGE_MAPPED);
}
