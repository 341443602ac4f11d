/* Where each format keeps each header field, and the data directory entries. */
#include "core/image.h"

/* Sets of formats. DOS takes the bit of PEGATE_FORMAT_NONE, which has no fields. */
enum {
    IN_DOS = 1,
    IN_PE32 = 1 << PEGATE_FORMAT_PE32,
    IN_PLUS = 1 << PEGATE_FORMAT_PE32_PLUS,
    IN_ROM = 1 << PEGATE_FORMAT_ROM,
    IN_TE = 1 << PEGATE_FORMAT_TE,
    IN_NT = IN_PE32 | IN_PLUS,
    IN_STANDARD = IN_NT | IN_ROM,
    IN_COFF = IN_STANDARD | 1 << PEGATE_FORMAT_COFF,
    IN_BIGOBJ = 1 << PEGATE_FORMAT_BIGOBJ,
    IN_ANONYMOUS = IN_BIGOBJ | 1 << PEGATE_FORMAT_IMPORT
};

typedef struct {
    uint8_t id;
    uint8_t formats;
    uint8_t offset; /* from the file header; for IN_DOS, from the start of the file */
    uint8_t size;
} field_place;

#define PLACE(id, formats, offset, size)                                                           \
    {                                                                                              \
        PEGATE_FIELD_##id, formats, offset, size                                                   \
    }
#define PLACE_OPTIONAL(id, formats, offset, size)                                                  \
    PLACE(id, formats, FILE_HEADER_SIZE + (offset), size)

/* First each field's usual place, at the index of its id. Then the places that differ by format. */
static const field_place field_places[] = {
    PLACE(E_MAGIC, IN_DOS, 0, 2),
    PLACE(E_CBLP, IN_DOS, 2, 2),
    PLACE(E_CP, IN_DOS, 4, 2),
    PLACE(E_CRLC, IN_DOS, 6, 2),
    PLACE(E_CPARHDR, IN_DOS, 8, 2),
    PLACE(E_MINALLOC, IN_DOS, 10, 2),
    PLACE(E_MAXALLOC, IN_DOS, 12, 2),
    PLACE(E_SS, IN_DOS, 14, 2),
    PLACE(E_SP, IN_DOS, 16, 2),
    PLACE(E_CSUM, IN_DOS, 18, 2),
    PLACE(E_IP, IN_DOS, 20, 2),
    PLACE(E_CS, IN_DOS, 22, 2),
    PLACE(E_LFARLC, IN_DOS, 24, 2),
    PLACE(E_OVNO, IN_DOS, 26, 2),
    PLACE(E_OEMID, IN_DOS, 36, 2),
    PLACE(E_OEMINFO, IN_DOS, 38, 2),
    PLACE(E_LFANEW, IN_DOS, 60, 4),

    PLACE(MACHINE, IN_COFF, 0, 2),
    PLACE(NUMBER_OF_SECTIONS, IN_COFF, 2, 2),
    PLACE(TIME_DATE_STAMP, IN_COFF, 4, 4),
    PLACE(POINTER_TO_SYMBOL_TABLE, IN_COFF, 8, 4),
    PLACE(NUMBER_OF_SYMBOLS, IN_COFF, 12, 4),
    PLACE(SIZE_OF_OPTIONAL_HEADER, IN_COFF, 16, 2),
    PLACE(CHARACTERISTICS, IN_COFF, 18, 2),

    PLACE_OPTIONAL(MAGIC, IN_STANDARD, 0, 2),
    PLACE_OPTIONAL(MAJOR_LINKER_VERSION, IN_STANDARD, 2, 1),
    PLACE_OPTIONAL(MINOR_LINKER_VERSION, IN_STANDARD, 3, 1),
    PLACE_OPTIONAL(SIZE_OF_CODE, IN_STANDARD, 4, 4),
    PLACE_OPTIONAL(SIZE_OF_INITIALIZED_DATA, IN_STANDARD, 8, 4),
    PLACE_OPTIONAL(SIZE_OF_UNINITIALIZED_DATA, IN_STANDARD, 12, 4),
    PLACE_OPTIONAL(ADDRESS_OF_ENTRY_POINT, IN_STANDARD, 16, 4),
    PLACE_OPTIONAL(BASE_OF_CODE, IN_STANDARD, 20, 4),
    PLACE_OPTIONAL(BASE_OF_DATA, IN_PE32 | IN_ROM, 24, 4),
    PLACE_OPTIONAL(IMAGE_BASE, IN_PE32, 28, 4),
    PLACE_OPTIONAL(SECTION_ALIGNMENT, IN_NT, 32, 4),
    PLACE_OPTIONAL(FILE_ALIGNMENT, IN_NT, 36, 4),
    PLACE_OPTIONAL(MAJOR_OPERATING_SYSTEM_VERSION, IN_NT, 40, 2),
    PLACE_OPTIONAL(MINOR_OPERATING_SYSTEM_VERSION, IN_NT, 42, 2),
    PLACE_OPTIONAL(MAJOR_IMAGE_VERSION, IN_NT, 44, 2),
    PLACE_OPTIONAL(MINOR_IMAGE_VERSION, IN_NT, 46, 2),
    PLACE_OPTIONAL(MAJOR_SUBSYSTEM_VERSION, IN_NT, 48, 2),
    PLACE_OPTIONAL(MINOR_SUBSYSTEM_VERSION, IN_NT, 50, 2),
    PLACE_OPTIONAL(WIN32_VERSION_VALUE, IN_NT, 52, 4),
    PLACE_OPTIONAL(SIZE_OF_IMAGE, IN_NT, 56, 4),
    PLACE_OPTIONAL(SIZE_OF_HEADERS, IN_NT, 60, 4),
    PLACE_OPTIONAL(CHECK_SUM, IN_NT, 64, 4),
    PLACE_OPTIONAL(SUBSYSTEM, IN_NT, 68, 2),
    PLACE_OPTIONAL(DLL_CHARACTERISTICS, IN_NT, 70, 2),
    PLACE_OPTIONAL(SIZE_OF_STACK_RESERVE, IN_PE32, 72, 4),
    PLACE_OPTIONAL(SIZE_OF_STACK_COMMIT, IN_PE32, 76, 4),
    PLACE_OPTIONAL(SIZE_OF_HEAP_RESERVE, IN_PE32, 80, 4),
    PLACE_OPTIONAL(SIZE_OF_HEAP_COMMIT, IN_PE32, 84, 4),
    PLACE_OPTIONAL(LOADER_FLAGS, IN_PE32, 88, 4),
    PLACE_OPTIONAL(NUMBER_OF_RVA_AND_SIZES, IN_PE32, 92, 4),

    PLACE_OPTIONAL(BASE_OF_BSS, IN_ROM, 28, 4),
    PLACE_OPTIONAL(GPR_MASK, IN_ROM, 32, 4),
    PLACE_OPTIONAL(CPR_MASK_0, IN_ROM, 36, 4),
    PLACE_OPTIONAL(CPR_MASK_1, IN_ROM, 40, 4),
    PLACE_OPTIONAL(CPR_MASK_2, IN_ROM, 44, 4),
    PLACE_OPTIONAL(CPR_MASK_3, IN_ROM, 48, 4),
    PLACE_OPTIONAL(GP_VALUE, IN_ROM, 52, 4),

    PLACE(STRIPPED_SIZE, IN_TE, 6, 2),

    /* Other places */
    PLACE_OPTIONAL(IMAGE_BASE, IN_PLUS, 24, 8),
    PLACE_OPTIONAL(SIZE_OF_STACK_RESERVE, IN_PLUS, 72, 8),
    PLACE_OPTIONAL(SIZE_OF_STACK_COMMIT, IN_PLUS, 80, 8),
    PLACE_OPTIONAL(SIZE_OF_HEAP_RESERVE, IN_PLUS, 88, 8),
    PLACE_OPTIONAL(SIZE_OF_HEAP_COMMIT, IN_PLUS, 96, 8),
    PLACE_OPTIONAL(LOADER_FLAGS, IN_PLUS, 104, 4),
    PLACE_OPTIONAL(NUMBER_OF_RVA_AND_SIZES, IN_PLUS, 108, 4),

    PLACE(MACHINE, IN_TE, 2, 2),
    PLACE(NUMBER_OF_SECTIONS, IN_TE, 4, 1),
    PLACE(SUBSYSTEM, IN_TE, 5, 1),
    PLACE(ADDRESS_OF_ENTRY_POINT, IN_TE, 8, 4),
    PLACE(BASE_OF_CODE, IN_TE, 12, 4),
    PLACE(IMAGE_BASE, IN_TE, 16, 8),

    PLACE(MACHINE, IN_ANONYMOUS, 6, 2),
    PLACE(TIME_DATE_STAMP, IN_ANONYMOUS, 8, 4),
    PLACE(NUMBER_OF_SECTIONS, IN_BIGOBJ, 44, 4),
    PLACE(POINTER_TO_SYMBOL_TABLE, IN_BIGOBJ, 48, 4),
    PLACE(NUMBER_OF_SYMBOLS, IN_BIGOBJ, 52, 4),
};

pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id)
{
    const uint32_t dos = image_has_dos_header(image) ? IN_DOS : 0;
    const uint32_t formats = (format_bit(image) & ~(uint32_t)IN_DOS) | dos;

    /*@ loop assigns i; loop variant sizeof(field_places) - i; */
    for (uint64_t i = (uint32_t)id; i < sizeof field_places / sizeof field_places[0];
         i = larger(i + 1, FIELD_COUNT)) {
        const field_place place = field_places[i];
        if (place.id != id || (place.formats & formats) == 0)
            continue;
        const uint64_t offset =
            wide_add(place.formats == IN_DOS ? 0 : image->internal.header, place.offset);
        if (place.formats == IN_DOS || range_fits(offset, place.size, image->internal.sections))
            return (pegate_field){ pegate_span_uint(image->bytes, offset, place.size),
                                   (uint32_t)offset, place.size };
    }
    return (pegate_field){ 0, 0, 0 };
}

pegate_status pegate_field_read(const pegate_image *image, pegate_field_id id, pegate_field *field)
{
    *field = pegate_field_or_zero(image, id);
    return field->size != 0 ? PEGATE_OK : PEGATE_ABSENT;
}

pegate_directory pegate_directory_or_zero(const pegate_image *image, uint32_t index)
{
    const uint32_t first = image->internal.first_directory;

    if (index < first || index - first >= image->internal.directory_count)
        return (pegate_directory){ 0, 0, 0 };
    const uint64_t at =
        wide_index(image->internal.directories, index - first, DIRECTORY_ENTRY_SIZE);
    return (pegate_directory){ span_u32(image->bytes, at), span_u32(image->bytes, at + 4),
                               (uint32_t)at };
}

pegate_status pegate_directory_read(const pegate_image *image, uint32_t index,
                                    pegate_directory *directory)
{
    *directory = pegate_directory_or_zero(image, index);
    return directory->offset != 0 ? PEGATE_OK : PEGATE_ABSENT;
}
