/* A section's relocations and line numbers, and short import objects. */
#include "model/walk.h"

typedef struct {
    const char *name;
    uint8_t pointer_at, count_at, size; /* the first two are in the section's header */
    bool can_overflow;
    size_t member_count;
    member members[3];
} record_form;

static const record_form relocations = {
    "coff relocation",
    24,
    32,
    10,
    true,
    3,
    { { "coff.address", 0, 4 }, { "coff.symbol", 4, 4 }, { "coff.type", 8, 2 } }
};
static const record_form linenumbers = {
    "line number", 28, 34, 6, false, 2, { { "line.address", 0, 4 }, { "line.number", 4, 2 } }
};

static void say_section_records(walk *w, const record_form *form, uint64_t index)
{
    const model_file *file = w->file;
    const section_header section = section_at(file, index);
    const uint64_t start = number_at(file, section.at + form->pointer_at, 4);
    uint64_t count = number_at(file, section.at + form->count_at, 2);
    const bool overflows = form->can_overflow && count == 0xffff && bits_of(section.flags, 24, 1);

    if (overflows && holds(file, start, 4)) {
        count = number_at(file, start, 4);
        if (count == 0)
            stop(w, IS_RELOCATION_COUNT, start);
    }
    if (count != 0 && !holds(file, start, count * form->size))
        stop(w, IS_TRUNCATED, section.at + form->pointer_at);
    for (uint64_t i = overflows ? 1 : 0; i < count; i++) {
        spend(w, form->size);
        if (!say_item(w))
            return;
        say("record.section", index);
        say_members(w, file_piece((view){ start + i * form->size, form->size }), form->members,
                    form->member_count);
    }
}

static void say_records(const model_file *file, const record_form *form, uint32_t section)
{
    walk w = start_walk(file, form->name);

    for (uint64_t i = 0; i < file->section_count && !file->is_mapped; i++)
        if (section == NO_SECTION || section == i)
            say_section_records(&w, form, i);
    say_end(&w);
}

void model_coff_relocations(const model_file *file, uint32_t section)
{
    say_records(file, &relocations, section);
}

void model_linenumbers(const model_file *file, uint32_t section)
{
    say_records(file, &linenumbers, section);
}

void model_short_import(const model_file *file)
{
    const uint64_t export_as = 4;
    const uint64_t types = number_at(file, 18, 2);
    walk w = start_walk(file, "short import");
    view export_name = { 0, 0 };

    if (file->format != SHORT_IMPORT)
        stop(&w, IS_ABSENT, 0);
    const piece texts =
        record_in(&w, file_piece((view){ 0, file->size }), 20, number_at(file, 12, 4));
    const view symbol = string_in(&w, texts, 0);
    const view dll = string_in(&w, texts, symbol.size + 1);

    if (bits_of(types, 2, 3) == export_as)
        export_name = string_in(&w, texts, symbol.size + dll.size + 2);
    if (!say_result(&w))
        return;
    say("short.ordinal_or_hint", number_at(file, 16, 2));
    say("short.type", bits_of(types, 0, 2));
    say("short.name_type", bits_of(types, 2, 3));
    say_view("short.symbol", symbol);
    say_view("short.dll", dll);
    say_view("short.export_name", export_name);
}
