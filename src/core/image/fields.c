/* Where each format keeps each header field, and the data directory entries. */
#include "core/image/fields.h"

enum {
    IN_DOS = 0, /* the empty set: no format has a DOS header for certain, so the file is asked */
    IN_PE32_OR_ROM = IN_PE32 | IN_ROM,
    IN_FILE_HEADER = IN_PE_OR_ROM | IN_COFF
};

typedef struct {
    uint8_t formats, offset, size; /* as fields.def describes them */
} field_place;

static const field_place usual_places[FIELD_COUNT] UNPADDED = {
#define PEGATE_FIELD(name, key, formats, offset, size) { formats, offset, size },
#include <pegate/fields.def>
#undef PEGATE_FIELD
};

/* Where some formats keep a field instead. */
static const struct {
    uint8_t id;
    field_place place;
} other_places[] UNPADDED = {
    { PEGATE_FIELD_IMAGE_BASE, { IN_PE32_PLUS, 20 + 24, 8 } },
    { PEGATE_FIELD_SIZE_OF_STACK_RESERVE, { IN_PE32_PLUS, 20 + 72, 8 } },
    { PEGATE_FIELD_SIZE_OF_STACK_COMMIT, { IN_PE32_PLUS, 20 + 80, 8 } },
    { PEGATE_FIELD_SIZE_OF_HEAP_RESERVE, { IN_PE32_PLUS, 20 + 88, 8 } },
    { PEGATE_FIELD_SIZE_OF_HEAP_COMMIT, { IN_PE32_PLUS, 20 + 96, 8 } },
    { PEGATE_FIELD_LOADER_FLAGS, { IN_PE32_PLUS, 20 + 104, 4 } },
    { PEGATE_FIELD_NUMBER_OF_RVA_AND_SIZES, { IN_PE32_PLUS, 20 + 108, 4 } },
    { PEGATE_FIELD_MACHINE, { IN_TE, 2, 2 } },
    { PEGATE_FIELD_NUMBER_OF_SECTIONS, { IN_TE, 4, 1 } },
    { PEGATE_FIELD_SUBSYSTEM, { IN_TE, 5, 1 } },
    { PEGATE_FIELD_ADDRESS_OF_ENTRY_POINT, { IN_TE, 8, 4 } },
    { PEGATE_FIELD_BASE_OF_CODE, { IN_TE, 12, 4 } },
    { PEGATE_FIELD_IMAGE_BASE, { IN_TE, 16, 8 } },
    { PEGATE_FIELD_MACHINE, { IN_ANONYMOUS | IN_BIGOBJ, 6, 2 } },
    { PEGATE_FIELD_TIME_DATE_STAMP, { IN_ANONYMOUS | IN_BIGOBJ, 8, 4 } },
    { PEGATE_FIELD_NUMBER_OF_SECTIONS, { IN_BIGOBJ, 44, 4 } },
    { PEGATE_FIELD_POINTER_TO_SYMBOL_TABLE, { IN_BIGOBJ, 48, 4 } },
    { PEGATE_FIELD_NUMBER_OF_SYMBOLS, { IN_BIGOBJ, 52, 4 } },
};

/* Its size is 0 if the image's format has no such field. */
static field_place place_of(const pegate_image *image, uint32_t id)
{
    if (id >= FIELD_COUNT)
        return (field_place){ .size = 0 };
    const field_place usual = usual_places[id];

    if (usual.formats == IN_DOS ? image_has_dos_header(image)
                                : pegate_format_in(image, usual.formats))
        return usual;
    /*@ loop assigns i; loop variant sizeof(other_places) - i; */
    for (size_t i = 0; i < COUNT_OF(other_places); i++)
        if (other_places[i].id == id && pegate_format_in(image, other_places[i].place.formats))
            return other_places[i].place;
    return (field_place){ .size = 0 };
}

pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id)
{
    /* The place of an absent field is 0 bytes at offset 0, which reads as all zeros. */
    const field_place place = place_of(image, (uint32_t)id);
    const bool in_dos = place.formats == IN_DOS;
    const uint64_t at = wide_add(in_dos ? 0 : image->internal.header, place.offset);

    /* A short optional header ends early, where the section table starts. */
    if (!in_dos && !range_fits(at, place.size, image->internal.sections))
        return (pegate_field){ .size = 0 };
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
    return (pegate_directory){ pegate_file_u32(image, at),
                               pegate_file_u32(image, at + DIRECTORY_SIZE_AT), (uint32_t)at, 0 };
}

pegate_status pegate_directory_read(const pegate_image *image, uint32_t index,
                                    pegate_directory *directory)
{
    *directory = pegate_directory_or_zero(image, index);
    return directory->offset != 0 ? PEGATE_OK : PEGATE_ABSENT;
}
