/* The TLS directory, and the tables that are lists of addresses. */
#include "model/walk.h"

/* In the order of pegate_address_table. */
enum { IAT_SLOTS, TLS_CALLBACKS, SE_HANDLERS, TABLE_COUNT = 7 };

void model_tls(const model_file *file)
{
    static const char *const names[] = { "tls.start", "tls.end", "tls.index", "tls.callbacks" };
    const uint64_t width = pointer_size(file);
    walk w = start_walk(file, "tls");
    const piece tls = record_in(&w, directory_table(&w, TLS, IS_ABSENT), 0, 4 * width + 8);

    if (!say_result(&w))
        return;
    for (uint64_t i = 0; i < LENGTH_OF(names); i++)
        say(names[i], number_in(&w, tls, i * width, width));
    say("tls.zero_fill", number_in(&w, tls, 4 * width, 4));
    say("tls.characteristics", number_in(&w, tls, 4 * width + 4, 4));
}

static void say_address(const walk *w, piece entry, uint64_t width)
{
    if (!say_item(w))
        return;
    say("address.value", number_in(w, entry, 0, width));
    say("address.flags", number_in(w, entry, width, 1));
    say("address.entry_rva", (uint32_t)entry.rva);
}

static void say_iat(walk *w)
{
    const uint64_t width = pointer_size(w->file);
    const uint64_t count = directory_of(w->file, IAT).size / width;

    const piece table = directory_table(w, IAT, IS_END);

    for (uint64_t i = 0; i < count && going(w); i++)
        say_address(w, record_in(w, table, i * width, width), width);
}

static bool is_cut(const model_file *file, piece table)
{
    piece whole;

    return piece_from(file, table.rva, &whole) != IS_OK || whole.size != table.size;
}

static void say_callbacks(walk *w)
{
    const uint64_t width = pointer_size(w->file);
    const uint64_t stated = w->file->section_alignment;
    const uint64_t alignment = stated != 0 && (stated & (stated - 1)) == 0 ? stated : 1;
    const piece tls = directory_table(w, TLS, IS_END);
    const uint64_t address = entry_in(w, tls, 3 * width, width);

    if (address == 0)
        return;
    const piece table = table_at(w, rva_of(w->file, address), place_in(tls, 3 * width));
    const uint64_t padded_end = round_up(table.rva + table.size, alignment);

    for (uint64_t at = 0; going(w); at += width) {
        /* The zero that ends the list may lie in the padding after a section that is not cut. */
        if (number_in(w, table, at, width) == 0 && table.rva + at + width <= padded_end &&
            !is_cut(w->file, table))
            return;
        const piece entry = record_in(w, table, at, width);

        if (number_in(w, entry, 0, width) == 0)
            return;
        say_address(w, entry, width);
    }
}

/* Each of these tables has its count in the next field. */
static void say_config_table(walk *w, uint32_t id)
{
    const config_field address = config_field_of(w, id);
    const uint64_t count = config_field_of(w, id + 1).value;
    const uint64_t extra = id == SE_HANDLER_TABLE ? 0 : config_field_of(w, GUARD_FLAGS).value >> 28;

    if (address.value == 0 || count == 0)
        return;
    const piece table = table_at(w, rva_of(w->file, address.value), address.offset);

    for (uint64_t i = 0; i < count && going(w); i++)
        say_address(w, record_in(w, table, i * (4 + extra), 4 + extra), 4);
}

void model_addresses(const model_file *file, uint32_t table)
{
    static const uint32_t ids[] = { SE_HANDLER_TABLE, GUARD_FUNCTION_TABLE, GUARD_IAT_TABLE,
                                    GUARD_LONG_JUMP_TABLE, GUARD_CONTINUATION_TABLE };
    walk w = start_walk(file, "address");

    if (table == IAT_SLOTS)
        say_iat(&w);
    else if (table == TLS_CALLBACKS)
        say_callbacks(&w);
    else if (table < TABLE_COUNT)
        say_config_table(&w, ids[table - SE_HANDLERS]);
    else
        stop(&w, IS_ARGUMENT, 0);
    say_end(&w);
}
