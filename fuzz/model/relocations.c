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
    uint64_t found;
} entry_list;

/* Like stop(), it keeps the first fault. */
static void fault(entry_list *list, outcome reason, uint64_t blame, uint64_t found)
{
    if (going(&list->w))
        list->found = found;
    stop(&list->w, reason, blame);
}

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
            fault(list, IS_RELOCATION_PAIR, each.offset, each.type);
        if (each.rva > UINT32_MAX)
            fault(list, IS_RELOCATION_TARGET, each.offset, UNFIXED);
        if (!going(w))
            return;
        list->items = with_room(list->items, list->count, sizeof each);
        list->items[list->count++] = each;
    }
}

static view find_table(entry_list *list)
{
    const walk *w = &list->w;
    const directory_entry place = directory_of(w->file, BASE_RELOCATIONS);
    view table = { 0, 0 };

    if (place.size == 0)
        return table;
    if (place.rva < w->file->headers_end || read_rva(w->file, place.rva, 1, &table) != IS_OK)
        fault(list, IS_RELOCATION_TABLE, place.offset, place.rva);
    if (read_rva(w->file, place.rva, place.size, &table) != IS_OK)
        fault(list, IS_RELOCATION_TABLE, place.offset + 4, place.size);
    return table;
}

static entry_list read_entries(const model_file *file)
{
    entry_list list = { .w = start_walk(file, "relocation") };

    for (view rest = find_table(&list); rest.size != 0 && going(&list.w);) {
        const uint64_t size = number_at(file, rest.offset + 4, 4);

        if (rest.size < BLOCK_HEADER_SIZE)
            fault(&list, IS_RELOCATION_BLOCK, rest.offset, UNFIXED);
        else if (size == 0 && is_zeros(file, after(rest, BLOCK_HEADER_SIZE)))
            break;
        else if (size < BLOCK_HEADER_SIZE || size % 2 != 0 || size > rest.size)
            fault(&list, IS_RELOCATION_BLOCK, rest.offset + 4, size);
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

static fixup_kind kind_of(entry_list *list, entry each)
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

    const uint64_t type = each.type;

    if (everywhere[type] != FIX_NONE)
        return everywhere[type];
    const fixup_kind kind = by_processor[processor_of(list->w.file->machine)][type];

    if (kind == FIX_NONE)
        fault(list, type == 6 || type > 10 ? IS_RELOCATION_TYPE : IS_RELOCATION_MACHINE,
              each.offset, type);
    return kind;
}

static view place_of(entry_list *list, fixup_kind kind, entry each)
{
    const model_file *file = list->w.file;
    const directory_entry table = directory_of(file, BASE_RELOCATIONS);
    const view bytes = { kind == FIX_IA64 ? each.rva - each.rva % 16 : each.rva,
                         fixup_width(kind) };

    if (bytes.offset + bytes.size > file->size_of_image)
        fault(list, IS_RELOCATION_TARGET, each.offset, each.rva);
    if (bytes.offset < file->headers_end || overlap(bytes, (view){ table.rva, table.size }))
        fault(list, IS_RELOCATION_PROTECTED, each.offset, each.rva);
    return (view){ bytes.offset - file->origin, bytes.size };
}

/* A RISC-V address is a high part and then a low one, in two instructions. */
static void complete_pair(entry_list *judged, const entry_list *entries, size_t next, fixup *pair)
{
    const entry high = entries->items[next - 1];

    if (next < entries->count) {
        pair->kind = kind_of(judged, entries->items[next]);
        pair->places[1] = place_of(judged, pair->kind, entries->items[next]);
    } else if (!going(&entries->w)) {
        fault(judged, entries->w.result, entries->w.blame, entries->found);
    }
    if ((pair->kind != FIX_RISCV_I && pair->kind != FIX_RISCV_S) ||
        overlap(pair->places[0], pair->places[1]))
        fault(judged, IS_RELOCATION_PAIR, high.offset, high.type);
}

fixup_list list_fixups(const model_file *file)
{
    const entry_list entries = read_entries(file);
    entry_list judged = { .w = start_walk(file, "fixup") }; /* only its fault is used */
    fixup *items = NULL;
    size_t count = 0;

    for (size_t i = 0; i < entries.count && going(&judged.w); i++) {
        const entry first = entries.items[i];
        fixup each = { .kind = kind_of(&judged, first), .low = first.low };

        each.places[0] = place_of(&judged, each.kind, first);
        if (each.kind == FIX_RISCV_I || each.kind == FIX_RISCV_S)
            fault(&judged, IS_RELOCATION_PAIR, first.offset, first.type);
        if (each.kind == FIX_RISCV_HIGH)
            complete_pair(&judged, &entries, ++i, &each);
        if (!going(&judged.w))
            break;
        items = with_room(items, count, sizeof each);
        items[count++] = each;
    }
    const entry_list *last = going(&judged.w) ? &entries : &judged;

    free(entries.items);
    return (fixup_list){ items, count, last->w.result, last->w.blame, last->found };
}
