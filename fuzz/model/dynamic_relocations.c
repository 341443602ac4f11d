/* Dynamic value relocations: a table of groups, of which ARM64X's hold blocks of entries. */
#include "model/walk.h"

/* In the order of pegate_dynamic_kind. The first three are also the types of an entry. */
enum { ZERO_FILL, VALUE, DELTA, GROUP };
enum { ARM64X = 6 };

typedef struct {
    uint64_t symbol, kind, rva, size, value, offset;
} change;

static void say_change(const walk *w, change each)
{
    if (!say_item(w))
        return;
    say("dynamic.symbol", each.symbol);
    say("dynamic.kind", each.kind);
    say("dynamic.rva", (uint32_t)each.rva);
    say("dynamic.size", each.size);
    say("dynamic.value", each.value);
    say("dynamic.offset", each.offset);
}

/* A record whose size field, or whose header, is at `at`. */
static piece whole_record(walk *w, piece holder, uint64_t at, uint64_t size, uint64_t header_size)
{
    if (size < header_size || at + size > holder.size)
        stop(w, IS_TRUNCATED, place_in(holder, at));
    spend(w, header_size);
    return part_of(holder, at, going(w) ? size : 0);
}

static void say_block(walk *w, piece block)
{
    for (uint64_t at = 8, length; at < block.size && going(w); at += length) {
        const uint64_t word = number_in(w, block, at, 2);
        const uint64_t meta = bits_of(word, 14, 2);
        change each = { .symbol = ARM64X,
                        .kind = bits_of(word, 12, 2),
                        .rva = number_in(w, block, 0, 4) + bits_of(word, 0, 12),
                        .size = 1U << meta,
                        .offset = place_in(block, at) };

        length = each.kind == VALUE ? 2 + round_up(each.size, 2) : each.kind == DELTA ? 4 : 2;
        const piece entry = record_in(w, block, at, length);

        if (each.kind == VALUE) {
            each.value = number_in(w, entry, 2, each.size);
        } else if (each.kind == DELTA) {
            const uint64_t distance = number_in(w, entry, 2, 2) * (meta >= 2 ? 8 : 4);

            each.value = meta % 2 != 0 ? 0 - distance : distance;
            each.size = 4;
        } else if (each.kind != ZERO_FILL) {
            stop(w, IS_RELOCATION_TYPE, each.offset);
        }
        if (word != 0)
            say_change(w, each);
    }
}

/* Returns the group's size, with its header. */
static uint64_t say_group(walk *w, piece table, uint64_t at, uint64_t version)
{
    const uint64_t width = pointer_size(w->file);
    const uint64_t symbol = number_in(w, table, version == 1 ? at : at + 8, width);
    const uint64_t header_size =
        version == 1 ? width + 4 : greatest(number_in(w, table, at, 4), width + 8);
    const uint64_t size = number_in(w, table, version == 1 ? at + width : at + 4, 4);
    const piece group = whole_record(w, table, at, header_size + size, header_size);

    if (symbol != ARM64X) {
        say_change(w, (change){ symbol, GROUP, 0, size, 0, group.offset });
        return group.size;
    }
    for (uint64_t inner = header_size; inner < group.size && going(w);) {
        const piece block = whole_record(w, group, inner, number_in(w, group, inner + 4, 4), 8);

        say_block(w, block);
        inner += block.size;
    }
    return group.size;
}

static piece find_table(walk *w)
{
    const config_field address = config_field_of(w, DYNAMIC_TABLE);
    const config_field offset = config_field_of(w, DYNAMIC_TABLE_OFFSET);
    const uint64_t section = config_field_of(w, DYNAMIC_TABLE_SECTION).value;

    if (section > w->file->section_count)
        stop(w, IS_UNMAPPED, offset.offset);
    if (section != 0)
        return table_at(w, section_at(w->file, section - 1).rva + offset.value, offset.offset);
    if (address.value == 0)
        stop(w, IS_END, 0);
    return table_at(w, rva_of(w->file, address.value), address.offset);
}

void model_dynamic_relocations(const model_file *file)
{
    walk w = start_walk(file, "dynamic relocation");
    const piece rest = find_table(&w);
    const uint64_t version = number_in(&w, record_in(&w, rest, 0, 8), 0, 4);

    if (version != 1 && version != 2)
        stop(&w, IS_RELOCATION_TYPE, rest.offset);
    const piece table = whole_record(&w, rest, 0, 8 + number_in(&w, rest, 4, 4), 8);

    for (uint64_t at = 8; at < table.size && going(&w);)
        at += say_group(&w, table, at, version);
    say_end(&w);
}
