/* The base relocation table. */
#include "model/fixups.h"

#include <stdlib.h>

enum { BLOCK_HEADER_SIZE = 8, HIGHADJ = 4 };

typedef struct {
    uint64_t rva, offset, type, low;
} entry;

typedef struct {
    walk w;
    entry *items;
    size_t count;
} entry_list;

static void read_block(entry_list *list, view block)
{
    walk *w = &list->w;
    const uint64_t page = number_at(w->file, block.offset, 4);
    const uint64_t end = block.offset + block.size;

    for (uint64_t at = block.offset + BLOCK_HEADER_SIZE; at < end; at += 2) {
        const uint64_t word = number_at(w->file, at, 2);
        entry each = { page + bits_of(word, 0, 12), at, bits_of(word, 12, 4), 0 };

        if (each.type == 0)
            continue;
        if (each.type == HIGHADJ) {
            at += 2;
            each.low = number_at(w->file, at, 2);
        }
        if (at == end)
            stop(w, IS_RELOCATION_PAIR, each.offset);
        if (each.rva > UINT32_MAX)
            stop(w, IS_RELOCATION_TARGET, each.offset);
        if (!going(w))
            return;
        list->items = with_room(list->items, list->count, sizeof each);
        list->items[list->count++] = each;
    }
}

static view find_table(walk *w)
{
    const directory_entry place = directory_of(w->file, BASE_RELOCATIONS);
    view table = { 0, 0 };

    if (place.size == 0)
        return table;
    if (place.rva < w->file->headers_end || read_rva(w->file, place.rva, 1, &table) != IS_OK)
        stop(w, IS_RELOCATION_TABLE, place.offset);
    if (read_rva(w->file, place.rva, place.size, &table) != IS_OK)
        stop(w, IS_RELOCATION_TABLE, place.offset + 4);
    return table;
}

static entry_list read_entries(const model_file *file)
{
    entry_list list = { .w = start_walk(file, "relocation") };

    for (view rest = find_table(&list.w); rest.size != 0 && going(&list.w);) {
        const uint64_t size = number_at(file, rest.offset + 4, 4);

        if (rest.size < BLOCK_HEADER_SIZE)
            stop(&list.w, IS_RELOCATION_BLOCK, rest.offset);
        else if (size == 0 && is_zeros(file, after(rest, BLOCK_HEADER_SIZE)))
            break;
        else if (size < BLOCK_HEADER_SIZE || size % 2 != 0 || size > rest.size)
            stop(&list.w, IS_RELOCATION_BLOCK, rest.offset + 4);
        else
            read_block(&list, (view){ rest.offset, size });
        rest = after(rest, size);
    }
    return list;
}

void model_relocations(const model_file *file)
{
    const entry_list list = read_entries(file);

    for (size_t i = 0; i < list.count; i++) {
        (void)say_outcome(list.w.name, IS_OK);
        say("relocation.rva", list.items[i].rva);
        say("relocation.offset", list.items[i].offset);
        say("relocation.type", list.items[i].type);
        say("relocation.low", list.items[i].low);
    }
    say_end(&list.w);
    free(list.items);
}

static fixup_kind kind_of(walk *w, uint64_t type)
{
    static const fixup_kind everywhere[16] = {
        [1] = FIX_HIGH, [2] = FIX_LOW, [3] = FIX_32, [HIGHADJ] = FIX_HIGHADJ, [10] = FIX_64
    };
    static const fixup_kind by_processor[CPU_SUPERH + 1][16] = {
        [CPU_ARM] = { [5] = FIX_ARM, [7] = FIX_THUMB },
        [CPU_ARMNT] = { [5] = FIX_ARM, [7] = FIX_THUMB },
        [CPU_RISCV] = { [5] = FIX_RISCV_HIGH, [7] = FIX_RISCV_I, [8] = FIX_RISCV_S },
        [CPU_LOONGARCH32] = { [8] = FIX_LOONGARCH32 },
        [CPU_LOONGARCH64] = { [8] = FIX_LOONGARCH64 },
        [CPU_IA64] = { [9] = FIX_IA64 },
        [CPU_MIPS] = { [5] = FIX_MIPS, [9] = FIX_MIPS16 },
    };

    if (everywhere[type] != FIX_NONE)
        return everywhere[type];
    const fixup_kind kind = by_processor[processor_of(w->file->machine)][type];

    if (kind == FIX_NONE)
        stop(w, type == 6 || type > 10 ? IS_RELOCATION_TYPE : IS_RELOCATION_MACHINE, 0);
    return kind;
}

static view place_of(walk *w, fixup_kind kind, uint64_t rva)
{
    const directory_entry table = directory_of(w->file, BASE_RELOCATIONS);
    const uint64_t start = kind == FIX_IA64 ? rva - rva % 16 : rva;
    const uint64_t end = start + fixup_width(kind);

    if (end > w->file->size_of_image)
        stop(w, IS_RELOCATION_TARGET, 0);
    if (start < w->file->headers_end || (start < table.rva + table.size && end > table.rva))
        stop(w, IS_RELOCATION_PROTECTED, 0);
    return (view){ start - w->file->origin, end - start };
}

/* A RISC-V address is a high part and then a low one. */
static void complete_pair(walk *w, const entry_list *entries, size_t next, fixup *pair)
{
    if (next == entries->count) {
        stop(w, going(&entries->w) ? IS_RELOCATION_PAIR : entries->w.result, 0);
        return;
    }
    pair->kind = kind_of(w, entries->items[next].type);
    pair->places[1] = place_of(w, pair->kind, entries->items[next].rva);
    if (pair->kind != FIX_RISCV_I && pair->kind != FIX_RISCV_S)
        stop(w, IS_RELOCATION_PAIR, 0);
}

fixup_list list_fixups(const model_file *file)
{
    const entry_list entries = read_entries(file);
    walk w = start_walk(file, "fixup");
    fixup_list list = { NULL, 0, IS_OK };

    for (size_t i = 0; i < entries.count && going(&w); i++) {
        fixup each = { .kind = kind_of(&w, entries.items[i].type), .low = entries.items[i].low };

        each.places[0] = place_of(&w, each.kind, entries.items[i].rva);
        if (each.kind == FIX_RISCV_I || each.kind == FIX_RISCV_S)
            stop(&w, IS_RELOCATION_PAIR, 0);
        if (each.kind == FIX_RISCV_HIGH)
            complete_pair(&w, &entries, ++i, &each);
        if (!going(&w))
            break;
        list.items = with_room(list.items, list.count, sizeof each);
        list.items[list.count++] = each;
    }
    list.result = going(&w) ? entries.w.result : w.result;
    free(entries.items);
    return list;
}

bool has_defined_moves(const model_file *file)
{
    const fixup_list fixups = list_fixups(file);
    bool is_defined = true;

    for (size_t i = 0; i < fixups.count; i++) {
        const view *halves = fixups.items[i].places;

        if (halves[1].size != 0 && halves[0].offset < halves[1].offset + halves[1].size &&
            halves[1].offset < halves[0].offset + halves[0].size)
            is_defined = false;
    }
    free(fixups.items);
    return is_defined;
}
