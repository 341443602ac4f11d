/* The Rich header: "DanS", three words of padding and the entries, all masked; "Rich"; the mask. */
#include "model/walk.h"

enum { STUB_START = 64, PREFIX_SIZE = 16, SUFFIX_SIZE = 8 };

static view find_header(const model_file *file)
{
    const uint64_t stub_end = field_value(file, E_LFANEW);
    uint64_t mark = left_of(stub_end, SUFFIX_SIZE) / 4 * 4;

    while (mark >= STUB_START && !has_bytes(file, mark, "Rich", 4))
        mark -= 4;
    if (mark < STUB_START)
        return (view){ 0, 0 };
    for (uint64_t start = mark - PREFIX_SIZE; start >= STUB_START; start -= 8)
        if ((number_at(file, start, 4) ^ number_at(file, mark + 4, 4)) == 0x536e6144)
            return (view){ start, mark + SUFFIX_SIZE - start };
    return (view){ 0, 0 };
}

void model_rich(const model_file *file)
{
    const view header = find_header(file);

    if (!say_outcome("rich", header.size != 0 ? IS_OK : IS_ABSENT))
        return;
    say("rich.offset", header.offset);
    say("rich.size", header.size);
    say("rich.key", number_at(file, header.offset + header.size - 4, 4));
}

void model_rich_entries(const model_file *file)
{
    const walk w = start_walk(file, "rich entry");
    const piece header = file_piece(find_header(file));
    const uint64_t key = number_in(&w, header, left_of(header.size, 4), 4);

    for (uint64_t at = PREFIX_SIZE; at + SUFFIX_SIZE < header.size && say_item(&w); at += 8) {
        const uint64_t tool = number_in(&w, header, at, 4) ^ key;

        say("rich.build", bits_of(tool, 0, 16));
        say("rich.product", bits_of(tool, 16, 16));
        say("rich.count", number_in(&w, header, at + 4, 4) ^ key);
    }
    say_end(&w);
}
