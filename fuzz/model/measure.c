/* How much of an image to read, going by its first bytes. */
#include "model/model.h"

/* How far the headers reach, going by those of them that `start` holds. */
static uint64_t headers_wanted(const model_file *start)
{
    uint64_t header = has_bytes(start, 0, "PE\0\0", 4) ? 4 : 0;

    if (has_bytes(start, 0, "VZ", 2))
        return TE_HEADER_SIZE + SECTION_HEADER_SIZE * number_at(start, 4, 1);
    if (has_bytes(start, 0, "MZ", 2))
        header = number_at(start, 60, 4) + 4;
    if (!holds(start, header, FILE_HEADER_SIZE))
        return header + FILE_HEADER_SIZE;
    return header + FILE_HEADER_SIZE + number_at(start, header + 16, 2) +
           SECTION_HEADER_SIZE * number_at(start, header + 2, 2);
}

void model_measure(const uint8_t *data, uint64_t size)
{
    const outcomes cut = ONLY(IS_FILE_HEADER_TRUNCATED) | ONLY(IS_OPTIONAL_HEADER_TRUNCATED) |
                         ONLY(IS_SECTION_TABLE_TRUNCATED);
    const model_file start = { .data = data, .size = size };
    const model_file file = open_file(data, size, OPEN_IMAGE);
    uint64_t needed = DOS_HEADER_SIZE;
    outcome result = file.opened;

    if (size < DOS_HEADER_SIZE) {
        result = IS_TRUNCATED;
    } else if (result == IS_OK) {
        const directory_entry table = directory_of(&file, CERTIFICATES);

        needed = greatest(sections_end(&file), table.size != 0 ? table.rva + table.size : 0);
    } else if ((ONLY(result) & cut) != 0) {
        needed = headers_wanted(&start);
        result = IS_TRUNCATED;
    }
    if (needed > UINT32_MAX)
        result = IS_TOO_LARGE;
    if (say_outcome("measure", result) || result == IS_TRUNCATED)
        say("measure.needed", needed);
}
