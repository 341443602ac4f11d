/* Section headers, their names and their payloads. */
#include "model/walk.h"

#include <string.h>

static void say_header(const walk *w, uint64_t index)
{
    static const member members[] = {
        { "section.stored_name", 0, 8 },
        { "section.virtual_size", 8, 4 },
        { "section.rva", 12, 4 },
        { "section.raw_size", 16, 4 },
        { "section.raw_pointer", 20, 4 },
        { "section.relocations", 24, 4 },
        { "section.linenumbers", 28, 4 },
        { "section.relocation_count", 32, 2 },
        { "section.linenumber_count", 34, 2 },
        { "section.characteristics", 36, 4 },
    };
    const section_header header = section_at(w->file, index);
    const uint64_t code = bits_of(header.flags, 20, 4);
    const bool unpadded = (header.flags & 8) != 0;

    SAY_MEMBERS(w, file_piece((view){ header.at, SECTION_HEADER_SIZE }), members);
    if (code == 0)
        say("section.alignment", unpadded ? 1 : 16);
    else
        say("section.alignment", code == 15 ? 0 : 1U << (code - 1));
}

void model_section_header(const model_file *file, uint32_t index)
{
    const walk w = start_walk(file, "section header");

    if (say_outcome(w.name, index < file->section_count ? IS_OK : IS_ABSENT))
        say_header(&w, index);
}

/* These give 0, which is no name's offset, for text that is not a number. */
static uint64_t base_64(const model_file *file, view text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint64_t value = 0;

    for (uint64_t i = 0; i < text.size; i++) {
        const char *digit = strchr(digits, file->data[text.offset + i]);

        if (digit == NULL)
            return 0;
        value = value * 64 + (uint64_t)(digit - digits);
    }
    return value;
}

static uint64_t base_10(const model_file *file, view text)
{
    uint64_t value;

    return read_decimal(file, text, &value) == text.size ? value : 0;
}

static view name_of(walk *w, uint64_t index)
{
    const model_file *file = w->file;
    const view stored = up_to(file, (view){ section_at(file, index).at, 8 }, 0);

    spend(w, stored.size);
    if (!has_bytes(file, stored.offset, "/", 1))
        return stored;
    const view strings = string_table(file);
    const uint64_t at = has_bytes(file, stored.offset, "//", 2) ? base_64(file, after(stored, 2))
                                                                : base_10(file, after(stored, 1));
    if (at < 4 || at >= strings.size)
        return stored;
    const view name = up_to(file, after(strings, at), 0);

    spend(w, name.size);
    return name;
}

static void say_section(const walk *w, uint64_t index, view name)
{
    say("section.index", index);
    say("section.offset", section_at(w->file, index).at);
    say_view("section.name", name);
    say_view("section.group", up_to(w->file, name, '$'));
    say_header(w, index);
}

void model_sections(const model_file *file)
{
    walk w = start_walk(file, "section");

    for (uint64_t i = 0; i < file->section_count && going(&w); i++) {
        const view name = name_of(&w, i);

        if (say_item(&w))
            say_section(&w, i, name);
    }
    say_end(&w);
}

void model_section_find(const model_file *file, const char *name)
{
    walk w = start_walk(file, "section_find");

    for (uint64_t i = 0; i < file->section_count && going(&w); i++) {
        const view each = name_of(&w, i);

        if (is_text(file, each, name) && say_item(&w)) {
            say_section(&w, i, each);
            return;
        }
    }
    stop(&w, IS_ABSENT, 0);
    (void)say_result(&w);
}

/* A loaded image has as much of a section as its file had. */
void model_payload(const model_file *file, uint32_t index)
{
    const piece section = section_piece(file, index);
    const uint64_t most = file->is_mapped ? section_at(file, index).raw_size : UINT64_MAX;
    const view bytes = { section.offset, least(section.stored, most) };
    const bool is_there = bytes.size == 0 || holds(file, bytes.offset, bytes.size);

    if (index >= file->section_count)
        (void)say_outcome("payload", IS_ABSENT);
    else if (say_outcome("payload", is_there ? IS_OK : IS_TRUNCATED))
        say_view("payload.bytes", bytes);
}
