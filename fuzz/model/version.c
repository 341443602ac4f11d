/* The version resource: nested blocks of a length, a value's length, a type, a key and a value. */
#include "model/walk.h"

enum { BLOCK_HEADER_SIZE = 6, FIXED_SIZE = 52 };

/* Places count from the start of the resource, to which blocks are aligned. */
typedef struct {
    view key;
    uint64_t value, value_size, end;
} block;

static view wide_text(const walk *w, view data, uint64_t start, uint64_t end)
{
    view text = { data.offset + start, 0 };

    while (start + text.size + 2 <= end && number_at(w->file, text.offset + text.size, 2) != 0)
        text.size += 2;
    return text;
}

/* A block that claims more than its parent holds ends with the parent. */
static block read_block(walk *w, view data, uint64_t at, uint64_t parent_end)
{
    const uint64_t length = least(number_at(w->file, data.offset + at, 2), parent_end - at);
    block read = { .value_size = number_at(w->file, data.offset + at + 2, 2), .end = at + length };

    if (length < BLOCK_HEADER_SIZE)
        stop(w, IS_BLOCK_SIZE, data.offset + at);
    read.key = wide_text(w, data, at + BLOCK_HEADER_SIZE, read.end);
    read.value = round_up(at + BLOCK_HEADER_SIZE + read.key.size + 2, 4);
    return read;
}

static block read_root(walk *w, view *data, outcome if_absent)
{
    const outcome found = resource_data(w->file, 16, data);

    /* Nothing says how much of a resource that the file holds only in part is read. */
    if (found == IS_TRUNCATED || found == IS_ZERO_FILL)
        say_rest_unfixed();
    if (found != IS_OK) {
        stop(w, found == IS_ABSENT ? if_absent : found, found == IS_ABSENT ? 0 : UNFIXED);
        *data = (view){ 0, 0 };
    }
    return read_block(w, *data, 0, data->size);
}

void model_version(const model_file *file)
{
    /* Each half of a version is a 32-bit number whose high word comes first. */
    static const member members[] = {
        { "version.file", 10, 2 },    { "version.file", 8, 2 },     { "version.file", 14, 2 },
        { "version.file", 12, 2 },    { "version.product", 18, 2 }, { "version.product", 16, 2 },
        { "version.product", 22, 2 }, { "version.product", 20, 2 }, { "version.flags_mask", 24, 4 },
        { "version.flags", 28, 4 },   { "version.os", 32, 4 },      { "version.type", 36, 4 },
        { "version.subtype", 40, 4 },
    };
    walk w = start_walk(file, "version");
    view data;
    const block root = read_root(&w, &data, IS_ABSENT);
    const view fixed = { data.offset + root.value, root.value_size != 0 ? FIXED_SIZE : 0 };

    if (fixed.size != 0 && (root.value_size < FIXED_SIZE || root.value + FIXED_SIZE > root.end))
        stop(&w, IS_TRUNCATED, 0);
    if (fixed.size != 0 && number_at(file, fixed.offset, 4) != 0xfeef04bd)
        stop(&w, IS_SIGNATURE, 0);
    if (say_result(&w))
        SAY_MEMBERS(&w, file_piece(fixed), members);
}

/* Steps to the child at `*at`. A length of 0 is padding, which ends the parent. */
static bool next_child(walk *w, view data, block parent, uint64_t *at, block *child)
{
    if (!going(w) || *at >= parent.end)
        return false;
    if (number_at(w->file, data.offset + *at, least(2, parent.end - *at)) == 0)
        return false;
    *child = read_block(w, data, *at, parent.end);
    *at = round_up(child->end, 4);
    return going(w);
}

static void say_strings(walk *w, view data, block table)
{
    block string;

    for (uint64_t at = table.value; next_child(w, data, table, &at, &string);) {
        spend(w, table.key.size);
        if (!say_item(w))
            return;
        say_view("version.language", table.key);
        say_view("version.key", string.key);
        say_view("version.value",
                 wide_text(w, data, string.value, string.value_size != 0 ? string.end : 0));
    }
}

void model_version_strings(const model_file *file)
{
    static const char key[] = "S\0t\0r\0i\0n\0g\0F\0i\0l\0e\0I\0n\0f\0o";
    walk w = start_walk(file, "version string");
    view data;
    const block root = read_root(&w, &data, IS_END);
    block info;
    block table;

    for (uint64_t at = round_up(root.value + root.value_size, 4);
         next_child(&w, data, root, &at, &info);) {
        if (info.key.size != sizeof key || !has_bytes(file, info.key.offset, key, sizeof key))
            continue;
        for (uint64_t inner = info.value; next_child(&w, data, info, &inner, &table);)
            say_strings(&w, data, table);
    }
    say_end(&w);
}
