/* Where the header fields and the directory entries lie. */
#include "model/model.h"

/*
 * The width of each field from Machine on, as the specification lists them: the file header, the
 * standard fields, the Windows fields and a ROM image's. 0 marks one that the format lacks.
 */
static const char *const widths[] = {
    [PE32] = "2244422"
             "211444444"
             "444222222444422444444"
             "0000000",
    [PE32_PLUS] = "2244422"
                  "211444440"
                  "844222222444422888844"
                  "0000000",
    [ROM] = "2244422"
            "211444444"
            "000000000000000000000"
            "4444444",
    [COFF] = "2244422"
             "000000000"
             "000000000000000000000"
             "0000000",
};

static const struct {
    file_format format;
    uint32_t id;
    view place;
} elsewhere[] = {
    { TE, MACHINE, { 2, 2 } },
    { TE, NUMBER_OF_SECTIONS, { 4, 1 } },
    { TE, SUBSYSTEM, { 5, 1 } },
    { TE, STRIPPED_SIZE, { 6, 2 } },
    { TE, ENTRY_POINT, { 8, 4 } },
    { TE, BASE_OF_CODE, { 12, 4 } },
    { TE, IMAGE_BASE, { 16, 8 } },
    { BIGOBJ, MACHINE, { 6, 2 } },
    { BIGOBJ, TIME_DATE_STAMP, { 8, 4 } },
    { BIGOBJ, NUMBER_OF_SECTIONS, { 44, 4 } },
    { BIGOBJ, POINTER_TO_SYMBOL_TABLE, { 48, 4 } },
    { BIGOBJ, NUMBER_OF_SYMBOLS, { 52, 4 } },
    { SHORT_IMPORT, MACHINE, { 6, 2 } },
    { SHORT_IMPORT, TIME_DATE_STAMP, { 8, 4 } },
    { ANONYMOUS, MACHINE, { 6, 2 } },
    { ANONYMOUS, TIME_DATE_STAMP, { 8, 4 } },
};

static const view nowhere = { 0, 0 };

static view dos_field(uint32_t id)
{
    /* Four reserved words follow the first 14 fields, and ten more follow the next two. */
    if (id == E_LFANEW)
        return (view){ 60, 4 };
    return (view){ 2 * id + (id < 14 ? 0 : 8), 2 };
}

static view listed_field(const model_file *file, const char *list, uint32_t id)
{
    view place = { file->header, 0 };

    for (uint32_t each = MACHINE; each <= id; each++)
        place = (view){ place.offset + place.size, (uint64_t)(list[each - MACHINE] - '0') };
    return place.size != 0 && place.offset + place.size <= file->section_table ? place : nowhere;
}

view field_place(const model_file *file, uint32_t id)
{
    if (id <= E_LFANEW)
        return file->has_dos_header ? dos_field(id) : nowhere;
    if (id < STRIPPED_SIZE && file->format <= COFF && widths[file->format] != NULL)
        return listed_field(file, widths[file->format], id);
    for (size_t i = 0; i < LENGTH_OF(elsewhere); i++)
        if (elsewhere[i].format == file->format && elsewhere[i].id == id)
            return elsewhere[i].place;
    return nowhere;
}

uint64_t field_value(const model_file *file, uint32_t id)
{
    const view place = field_place(file, id);

    return number_at(file, place.offset, place.size);
}

directory_entry directory_of(const model_file *file, uint64_t index)
{
    const view count = field_place(file, NUMBER_OF_RVA_AND_SIZES);
    uint64_t at = count.offset + 4 + 8 * index;

    if (file->format == TE && (index == BASE_RELOCATIONS || index == DEBUG_ENTRIES))
        at = index == BASE_RELOCATIONS ? 24 : 32;
    else if (index >= number_at(file, count.offset, count.size) || at + 8 > file->section_table)
        return (directory_entry){ 0, 0, 0 };
    return (directory_entry){ number_at(file, at, 4), number_at(file, at + 4, 4), at };
}

void model_field(const model_file *file, uint32_t id)
{
    const view place = field_place(file, id);

    (void)say_outcome("field", place.size != 0 ? IS_OK : IS_ABSENT);
    say("field.offset", place.offset);
    say("field.size", place.size);
    say(place.size != 0 ? "field.value" : "absent field",
        number_at(file, place.offset, place.size));
}

void model_directory(const model_file *file, uint32_t index)
{
    const directory_entry entry = directory_of(file, index);

    (void)say_outcome("directory", entry.offset != 0 ? IS_OK : IS_ABSENT);
    say("directory.offset", entry.offset);
    say("directory.rva", entry.rva);
    say("directory.size", entry.size);
}
