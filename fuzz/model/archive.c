/* The members of archives, with the long names of Microsoft, GNU and BSD. */
#include "model/walk.h"

enum { HEADER_SIZE = 60, NAME_SIZE = 16, SIZE_AT = 48, SIZE_SIZE = 10 };

static view trimmed(const model_file *file, view text, uint8_t filler)
{
    while (text.size != 0 && file->data[text.offset + text.size - 1] == filler)
        text.size--;
    return text;
}

static bool is_number(const model_file *file, view text, uint64_t *value)
{
    return read_decimal(file, text, value) == text.size && text.size != 0;
}

static bool starts_with(const model_file *file, view text, const char *start, size_t size)
{
    return text.size >= size && has_bytes(file, text.offset, start, size);
}

static view long_name(walk *w, view names, uint64_t at, uint64_t header)
{
    view name = { names.offset + at, 0 };

    if (at >= names.size)
        stop(w, IS_SYMBOL_NAME, header);
    for (; at + name.size < names.size; name.size++) {
        const uint8_t byte = w->file->data[name.offset + name.size];

        if (byte == '\0' || byte == '\n')
            break;
    }
    spend(w, name.size);
    return name;
}

static void say_member(walk *w, uint64_t header, view data, view *long_names)
{
    const model_file *file = w->file;
    view name = trimmed(file, (view){ header, NAME_SIZE }, ' ');
    uint64_t number;

    if (is_text(file, name, "//"))
        *long_names = data;
    if (starts_with(file, name, "/", 1)) {
        if (!is_number(file, after(name, 1), &number))
            return;
        name = long_name(w, *long_names, number, header);
    } else if (starts_with(file, name, "#1/", 3) && is_number(file, after(name, 3), &number) &&
               number <= data.size) {
        name = up_to(file, (view){ data.offset, number }, 0);
        data = after(data, number);
    }
    if (starts_with(file, name, "__.SYMDEF", 9) || !say_item(w))
        return;
    say_view("member.name", trimmed(file, name, '/'));
    say_view("member.data", data);
    say("member.offset", data.offset);
}

void model_members(const model_file *file)
{
    walk w = start_walk(file, "member");
    view long_names = { 0, 0 };

    for (uint64_t at = 8; file->format == ARCHIVE && at < file->size && going(&w);) {
        view data = { at + HEADER_SIZE, 0 };

        if (!holds(file, at, HEADER_SIZE))
            stop(&w, IS_TRUNCATED, at);
        else if (!has_bytes(file, at + HEADER_SIZE - 2, "`\n", 2) ||
                 !is_number(file, trimmed(file, (view){ at + SIZE_AT, SIZE_SIZE }, ' '),
                            &data.size))
            stop(&w, IS_ARCHIVE_HEADER, at);
        else if (!holds(file, data.offset, data.size))
            stop(&w, IS_TRUNCATED, at + SIZE_AT);
        else
            say_member(&w, at, data, &long_names);
        at = round_up(data.offset + data.size, 2);
    }
    say_end(&w);
}
