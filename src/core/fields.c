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
    IN_NARROW = IN_PE32 | IN_ROM,
    IN_STANDARD = IN_NT | IN_ROM,
    IN_COFF = IN_STANDARD | 1 << PEGATE_FORMAT_COFF,
    IN_BIGOBJ = 1 << PEGATE_FORMAT_BIGOBJ,
    IN_ANONYMOUS = IN_BIGOBJ | 1 << PEGATE_FORMAT_IMPORT
};

typedef struct {
    uint8_t formats, offset, size; /* as fields.def describes them */
} field_place;

static const field_place usual_places[FIELD_COUNT] UNPADDED = {
#define PEGATE_FIELD(name, key, formats, offset, size) { formats, offset, size },
#include <pegate/fields.def>
#undef PEGATE_FIELD
};

static const struct {
    uint8_t id;
    field_place place;
} other_places[] UNPADDED = {
    { PEGATE_FIELD_IMAGE_BASE, { IN_PLUS, 20 + 24, 8 } },
    { PEGATE_FIELD_SIZE_OF_STACK_RESERVE, { IN_PLUS, 20 + 72, 8 } },
    { PEGATE_FIELD_SIZE_OF_STACK_COMMIT, { IN_PLUS, 20 + 80, 8 } },
    { PEGATE_FIELD_SIZE_OF_HEAP_RESERVE, { IN_PLUS, 20 + 88, 8 } },
    { PEGATE_FIELD_SIZE_OF_HEAP_COMMIT, { IN_PLUS, 20 + 96, 8 } },
    { PEGATE_FIELD_LOADER_FLAGS, { IN_PLUS, 20 + 104, 4 } },
    { PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES, { IN_PLUS, 20 + 108, 4 } },
    { PEGATE_FIELD_MACHINE, { IN_TE, 2, 2 } },
    { PEGATE_FIELD_NUMBER_OF_SECTIONS, { IN_TE, 4, 1 } },
    { PEGATE_FIELD_SUBSYSTEM, { IN_TE, 5, 1 } },
    { PEGATE_FIELD_ADDRESS_OF_ENTRY_POINT, { IN_TE, 8, 4 } },
    { PEGATE_FIELD_BASE_OF_CODE, { IN_TE, 12, 4 } },
    { PEGATE_FIELD_IMAGE_BASE, { IN_TE, 16, 8 } },
    { PEGATE_FIELD_MACHINE, { IN_ANONYMOUS, 6, 2 } },
    { PEGATE_FIELD_TIME_DATE_STAMP, { IN_ANONYMOUS, 8, 4 } },
    { PEGATE_FIELD_NUMBER_OF_SECTIONS, { IN_BIGOBJ, 44, 4 } },
    { PEGATE_FIELD_POINTER_TO_SYMBOL_TABLE, { IN_BIGOBJ, 48, 4 } },
    { PEGATE_FIELD_NUMBER_OF_SYMBOLS, { IN_BIGOBJ, 52, 4 } },
};

static uint32_t formats_of(const pegate_image *image)
{
    /* The three formats that have no section table share a bit. */
    const uint32_t format = UINT32_C(1) << smaller((uint32_t)image->format, PEGATE_FORMAT_IMPORT);
    return (format & ~(uint32_t)IN_DOS) | (image_has_dos_header(image) ? IN_DOS : 0);
}

pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id)
{
    const pegate_field absent = { 0, 0, 0 };
    const uint32_t formats = formats_of(image);

    if ((uint32_t)id >= FIELD_COUNT)
        return absent;
    field_place place = usual_places[id];
    /*@ loop assigns i, place; loop variant sizeof(other_places) - i; */
    for (size_t i = 0; (place.formats & formats) == 0; i++) {
        if (i >= sizeof other_places / sizeof other_places[0])
            return absent;
        if (other_places[i].id == id)
            place = other_places[i].place;
    }
    const uint64_t at =
        wide_add(place.formats == IN_DOS ? 0 : image->internal.header, place.offset);
    if (place.formats != IN_DOS && !range_fits(at, place.size, image->internal.sections))
        return absent;
    return (pegate_field){ pegate_span_uint(image->bytes, at, place.size), (uint32_t)at,
                           place.size };
}

pegate_status pegate_field_read(const pegate_image *image, pegate_field_id id, pegate_field *field)
{
    *field = pegate_field_or_zero(image, id);
    return field->size != 0 ? PEGATE_OK : PEGATE_ABSENT;
}

pegate_directory pegate_directory_or_zero(const pegate_image *image, uint32_t index)
{
    const uint32_t first = image->internal.first_directory;

    if (!range_holds(first, image->internal.directory_count, index))
        return (pegate_directory){ 0, 0, 0, 0 };
    const uint64_t at =
        wide_index(image->internal.directories, index - first, DIRECTORY_ENTRY_SIZE);
    return (pegate_directory){ file_u32(image, at), file_u32(image, at + 4), (uint32_t)at, 0 };
}

pegate_status pegate_directory_read(const pegate_image *image, uint32_t index,
                                    pegate_directory *directory)
{
    *directory = pegate_directory_or_zero(image, index);
    return directory->offset != 0 ? PEGATE_OK : PEGATE_ABSENT;
}
