/* Telling the formats apart. */
#include "model/model.h"

static outcome refuse(model_file *file, outcome reason, uint64_t blame)
{
    file->blame = blame;
    return reason;
}

static outcome open_optional_header(model_file *file, uint64_t header)
{
    const uint64_t optional = header + FILE_HEADER_SIZE;
    const uint64_t size = number_at(file, header + 16, 2);
    const uint64_t magic = number_at(file, optional, 2);

    file->header = header;
    file->section_table = optional + size;
    if (!holds(file, header, FILE_HEADER_SIZE))
        return refuse(file, IS_FILE_HEADER_TRUNCATED, file->has_dos_header ? 60 : 0);
    if (!holds(file, optional, size))
        return refuse(file, IS_OPTIONAL_HEADER_TRUNCATED, header + 16);
    if (size < 2)
        return refuse(file, IS_OPTIONAL_MAGIC, header + 16);
    if (magic != 0x10b && magic != 0x20b && magic != 0x107)
        return refuse(file, IS_OPTIONAL_MAGIC, optional);
    file->format = magic == 0x10b ? PE32 : magic == 0x20b ? PE32_PLUS : ROM;
    return IS_OK;
}

static outcome open_dos_program(model_file *file)
{
    const uint64_t signature = number_at(file, 60, 4);

    file->has_dos_header = true;
    if (file->size < DOS_HEADER_SIZE)
        return IS_DOS_HEADER_TRUNCATED;
    if (!holds(file, signature, 4))
        return refuse(file, IS_FILE_HEADER_TRUNCATED, 60);
    if (!has_bytes(file, signature, "PE\0\0", 4))
        return refuse(file, IS_PE_SIGNATURE, 60);
    return open_optional_header(file, signature + 4);
}

static outcome open_te(model_file *file)
{
    const uint64_t stripped = number_at(file, 6, 2);

    if (file->size < TE_HEADER_SIZE)
        return IS_FILE_HEADER_TRUNCATED;
    if (stripped <= TE_HEADER_SIZE)
        return refuse(file, IS_TE_STRIPPED_SIZE, 6);
    file->format = TE;
    file->section_table = TE_HEADER_SIZE;
    file->origin = stripped - TE_HEADER_SIZE;
    return IS_OK;
}

static outcome open_anonymous(model_file *file)
{
    static const char bigobj[] = "\xc7\xa1\xba\xd1\xee\xba\xa9\x4b\xaf\x20\xfa\xf6\x6a\xa4\xdc\xb8";
    const uint64_t version = number_at(file, 4, 2);
    const uint64_t machine = number_at(file, 6, 2);

    if (machine != 0 && !is_native_machine(machine))
        return IS_NOT_PE;
    file->format = version == 0 ? SHORT_IMPORT : ANONYMOUS;
    if (version < 2 || !has_bytes(file, 12, bigobj, 16))
        return IS_OK;
    file->format = BIGOBJ;
    file->section_table = BIGOBJ_HEADER_SIZE;
    return file->size < BIGOBJ_HEADER_SIZE ? IS_FILE_HEADER_TRUNCATED : IS_OK;
}

/* An object has no signature. A known machine is evidence; without one, its tables must fit. */
static outcome open_coff(model_file *file)
{
    const uint64_t machine = number_at(file, 0, 2);
    const uint64_t sections = number_at(file, 2, 2);
    const uint64_t symbols = number_at(file, 8, 4);
    const uint64_t optional_size = number_at(file, 16, 2);
    const uint64_t table_end = FILE_HEADER_SIZE + optional_size + sections * SECTION_HEADER_SIZE;
    const bool is_known = is_native_machine(machine);
    const bool tables_fit =
        sections != 0 && symbols >= table_end && holds(file, symbols, 18 * number_at(file, 12, 4));

    file->format = COFF;
    file->section_table = FILE_HEADER_SIZE + optional_size;
    if (is_known && optional_size == 0)
        return IS_OK;
    return (is_known || machine == 0) && optional_size <= 240 && tables_fit ? IS_OK : IS_NOT_PE;
}

static outcome identify(model_file *file, opening how)
{
    if (has_bytes(file, 0, "MZ", 2))
        return open_dos_program(file);
    if (has_bytes(file, 0, "PE\0\0", 4))
        return open_optional_header(file, 4);
    if (has_bytes(file, 0, "VZ", 2) && is_native_machine(number_at(file, 2, 2)))
        return open_te(file);
    if (has_bytes(file, FILE_HEADER_SIZE, "\x07\x01", 2) &&
        is_native_machine(number_at(file, 0, 2)))
        return open_optional_header(file, 0);
    if (how == OPEN_IMAGE)
        return IS_NOT_PE;
    if (has_bytes(file, 0, "!<arch>\n", 8)) {
        file->format = ARCHIVE;
        return IS_OK;
    }
    if (file->size < FILE_HEADER_SIZE)
        return IS_NOT_PE;
    return has_bytes(file, 0, "\0\0\xff\xff", 4) ? open_anonymous(file) : open_coff(file);
}

/* A TE header has no sizes and no flags, so they follow from what it does have. */
static void complete_te(model_file *file)
{
    uint64_t end = file->headers_end;

    for (uint64_t i = 0; i < file->section_count; i++) {
        const piece section = section_piece(file, i);

        end = greatest(end, section.rva + section.size);
    }
    file->size_of_image = least(end, UINT32_MAX);
    file->characteristics = number_at(file, 24, 8) == 0;
}

static outcome read_headers(model_file *file)
{
    file->section_count = field_value(file, NUMBER_OF_SECTIONS);
    const uint64_t table_size = file->section_count * SECTION_HEADER_SIZE;

    if (!holds(file, file->section_table, table_size))
        return refuse(file, IS_SECTION_TABLE_TRUNCATED,
                      field_place(file, NUMBER_OF_SECTIONS).offset);
    file->machine = field_value(file, MACHINE);
    file->characteristics = field_value(file, CHARACTERISTICS);
    file->subsystem = field_value(file, SUBSYSTEM);
    file->image_base = field_value(file, IMAGE_BASE);
    file->entry_point = field_value(file, ENTRY_POINT);
    file->section_alignment = field_value(file, SECTION_ALIGNMENT);
    file->size_of_image = field_value(file, SIZE_OF_IMAGE);
    file->size_of_headers = field_value(file, file->format == TE ? BASE_OF_CODE : SIZE_OF_HEADERS);
    file->headers_end =
        greatest(file->size_of_headers, file->origin + file->section_table + table_size);
    if (file->format == TE)
        complete_te(file);
    file->sections_ascend = sections_ascend(file);
    return IS_OK;
}

model_file open_file(const uint8_t *data, uint64_t size, opening how)
{
    model_file file = { .data = data, .size = size, .is_mapped = how == OPEN_MAPPED };

    file.opened = identify(&file, how);
    if (file.opened == IS_OK)
        file.opened = read_headers(&file);
    if (file.opened == IS_OK && file.is_mapped && !is_loadable(&file))
        file.opened = refuse(&file, IS_FORMAT, UNFIXED);
    if (file.opened != IS_OK)
        return (model_file){ .data = data, .opened = file.opened, .blame = file.blame };
    return file;
}

void model_open(const model_file *file)
{
    (void)say_outcome("open", file->opened);
    say("image.error_offset", file->blame);
    say_view("image.bytes", (view){ 0, file->size });
    say("image.format", file->format);
    say("image.machine", file->machine);
    say("image.characteristics", file->characteristics);
    say("image.subsystem", file->subsystem);
    say("image.dll_characteristics", field_value(file, DLL_CHARACTERISTICS));
    say("image.image_base", file->image_base);
    say("image.section_count", file->section_count);
    say("image.entry_point", file->entry_point);
    say("image.section_alignment", file->section_alignment);
    say("image.file_alignment", field_value(file, FILE_ALIGNMENT));
    say("image.size_of_image", file->size_of_image);
    say("image.size_of_headers", file->size_of_headers);
}
