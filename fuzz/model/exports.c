/* The export directory. */
#include "model/walk.h"

#include <stdlib.h>

enum { NAMEABLE_SLOTS = 1 << 16 };

typedef struct {
    piece header, slots, names, indexes;
    uint64_t base, slot_count, name_count;
} export_tables;

typedef struct {
    uint64_t slot, rva;
    bool is_named, is_forwarded;
    view name, forwarder;
} exported;

static piece table_from(walk *w, piece table, uint64_t at)
{
    return table_at(w, entry_in(w, table, at, 4), place_in(table, at));
}

static export_tables read_tables(walk *w, outcome if_absent)
{
    export_tables all = { .header = record_in(w, directory_table(w, EXPORTS, if_absent), 0, 40) };

    all.base = number_in(w, all.header, 16, 4);
    if (number_in(w, all.header, 28, 4) != 0)
        all.slot_count = number_in(w, all.header, 20, 4);
    if (number_in(w, all.header, 32, 4) != 0 && number_in(w, all.header, 36, 4) != 0)
        all.name_count = number_in(w, all.header, 24, 4);
    if (all.slot_count != 0)
        all.slots = table_from(w, all.header, 28);
    if (all.name_count != 0) {
        all.names = table_from(w, all.header, 32);
        all.indexes = table_from(w, all.header, 36);
    }
    return all;
}

void model_export_directory(const model_file *file)
{
    static const member members[] = { { "exports.time_date_stamp", 4, 4 },
                                      { "exports.major_version", 8, 2 },
                                      { "exports.minor_version", 10, 2 },
                                      { "exports.ordinal_base", 16, 4 } };
    walk w = start_walk(file, "export directory");
    const export_tables all = read_tables(&w, IS_ABSENT);
    view dll = { 0, 0 };

    if (number_in(&w, all.header, 12, 4) != 0)
        dll = string_in(&w, table_from(&w, all.header, 12), 0);
    if (!say_result(&w))
        return;
    say_view("exports.dll", dll);
    SAY_MEMBERS(&w, all.header, members);
    say("exports.slot_count", all.slot_count);
    say("exports.name_count", all.name_count);
}

static exported read_slot(walk *w, const export_tables *all, uint64_t slot)
{
    const directory_entry range = directory_of(w->file, EXPORTS);
    exported symbol = { .slot = slot, .rva = entry_in(w, all->slots, 4 * slot, 4) };

    symbol.is_forwarded = symbol.rva >= range.rva && symbol.rva < range.rva + range.size;
    if (symbol.is_forwarded)
        symbol.forwarder = string_in(w, table_at(w, symbol.rva, place_in(all->slots, 4 * slot)), 0);
    return symbol;
}

static view read_name(walk *w, const export_tables *all, uint64_t index)
{
    return string_in(w, table_from(w, all->names, 4 * index), 0);
}

static exported read_named(walk *w, const export_tables *all, uint64_t index, view name)
{
    const uint64_t slot = entry_in(w, all->indexes, 2 * index, 2);

    if (slot >= all->slot_count)
        stop(w, IS_EXPORT_SLOT, place_in(all->indexes, 2 * index));
    exported symbol = read_slot(w, all, slot);

    symbol.is_named = true;
    symbol.name = name;
    return symbol;
}

static void say_forwarder_parts(const model_file *file, view text)
{
    view dll = { text.offset, 0 };
    uint64_t ordinal = 0;

    for (uint64_t i = 0; i < text.size; i++)
        if (file->data[text.offset + i] == '.')
            dll.size = i;
    view name = after(text, dll.size + 1);
    bool is_valid = dll.size != 0 && name.size != 0;

    if (is_valid && file->data[name.offset] == '#') {
        const uint64_t digits = read_decimal(file, after(name, 1), &ordinal);

        is_valid = digits == name.size - 1 && digits >= 1 && digits <= 10 && ordinal <= UINT32_MAX;
        name.size = 0;
    }
    if (!say_outcome("forwarder", is_valid ? IS_OK : IS_ARGUMENT))
        return;
    say_view("forwarder.dll", dll);
    say_view("forwarder.name", name);
    say("forwarder.ordinal", ordinal);
}

/* Says nothing of an unused slot. Returns whether it said the export. */
static bool say_export(const walk *w, const export_tables *all, exported symbol)
{
    if (symbol.rva == 0 || !say_item(w))
        return false;
    say("export.ordinal", (uint32_t)(all->base + symbol.slot));
    say("export.rva", symbol.rva);
    say("export.is_named", symbol.is_named);
    say_view("export.name", symbol.name);
    say("export.is_forwarded", symbol.is_forwarded);
    say_view("export.forwarder", symbol.forwarder);
    if (symbol.is_forwarded)
        say_forwarder_parts(w->file, symbol.forwarder);
    return true;
}

void model_exports(const model_file *file)
{
    walk w = start_walk(file, "export");
    const export_tables all = read_tables(&w, IS_END);
    bool *is_named = calloc((size_t)least(all.slot_count, NAMEABLE_SLOTS) + 1, sizeof *is_named);

    if (is_named == NULL)
        abort();
    for (uint64_t i = 0; i < all.name_count && going(&w); i++) {
        const exported symbol = read_named(&w, &all, i, read_name(&w, &all, i));

        if (going(&w))
            is_named[symbol.slot] = true;
        (void)say_export(&w, &all, symbol);
    }
    for (uint64_t slot = 0; slot < all.slot_count && going(&w); slot++)
        if (slot >= NAMEABLE_SLOTS || !is_named[slot])
            (void)say_export(&w, &all, read_slot(&w, &all, slot));
    say_end(&w);
    free(is_named);
}

/* A table that is not sorted gives an answer that depends on the probes, so these are the usual. */
void model_export_find(const model_file *file, view name)
{
    walk w = start_walk(file, "export_find");
    const export_tables all = read_tables(&w, IS_ABSENT);

    for (uint64_t low = 0, high = all.name_count; low < high && going(&w);) {
        const uint64_t middle = (low + high) / 2;
        const view probe = read_name(&w, &all, middle);
        const int32_t order = order_of(file, name, probe);

        if (order == 0 && say_export(&w, &all, read_named(&w, &all, middle, probe)))
            return;
        if (order >= 0)
            low = middle + 1;
        if (order <= 0)
            high = middle;
    }
    stop(&w, IS_ABSENT, 0);
    (void)say_result(&w);
}

void model_export_find_ordinal(const model_file *file, uint32_t ordinal)
{
    walk w = start_walk(file, "export_find_ordinal");
    const export_tables all = read_tables(&w, IS_ABSENT);
    const uint32_t slot = (uint32_t)(ordinal - all.base);

    if (slot < all.slot_count && say_export(&w, &all, read_slot(&w, &all, slot)))
        return;
    stop(&w, IS_ABSENT, 0);
    (void)say_result(&w);
}
