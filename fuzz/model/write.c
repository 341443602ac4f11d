/* Writing headers back. */
#include "model/model.h"

#include <string.h>

static outcomes obstacles(const model_file *file, const uint64_t *fields, uint64_t size)
{
    const uint64_t end = greatest(file->section_table, file->has_dos_header ? DOS_HEADER_SIZE : 0);
    outcomes found = size < end ? ONLY(IS_BUFFER_SIZE) : 0;

    if (!is_loadable(file) && file->format != ROM)
        return ONLY(IS_FORMAT);
    for (uint32_t id = 0; id < FIELD_COUNT; id++) {
        const uint64_t width = field_place(file, id).size;

        if (width != 0 && width < 8 && fields[id] >> 8 * width != 0)
            found |= ONLY(IS_ARGUMENT);
    }
    return found;
}

void model_headers_write(const model_file *file, const uint64_t fields[FIELD_COUNT],
                         const directory_entry directories[DIRECTORY_COUNT], uint8_t *buffer,
                         uint64_t size)
{
    const outcomes errors = obstacles(file, fields, size);

    say_outcomes("headers_write", errors != 0 ? errors : ONLY(IS_OK));
    if (errors != 0)
        return;
    if (file->format == TE)
        store_number(buffer, 2, 'V' | 'Z' << 8);
    else if (file->header != 0)
        store_number(&buffer[file->header - 4], 4, 'P' | 'E' << 8);
    for (uint32_t id = 0; id < FIELD_COUNT; id++) {
        const view place = field_place(file, id);

        store_number(&buffer[place.offset], place.size, fields[id]);
    }
    for (uint32_t i = 0; i < DIRECTORY_COUNT; i++) {
        const uint64_t at = directory_of(file, i).offset;

        if (at != 0)
            store_number(&buffer[at], 8, directories[i].size << 32 | directories[i].rva);
    }
}

void model_section_write(const model_file *file, uint32_t index, const uint8_t *header,
                         uint8_t *buffer, uint64_t size)
{
    const uint64_t at = section_at(file, index).at;
    const outcome fits = at + SECTION_HEADER_SIZE <= size ? IS_OK : IS_BUFFER_SIZE;

    if (say_outcome("section_header_write", index < file->section_count ? fits : IS_ABSENT))
        memcpy(&buffer[at], header, SECTION_HEADER_SIZE);
}
