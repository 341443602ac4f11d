/* Walking and searching the exports. */
#include "read/directories/export_tables.h"
#include "read/directories/usual.h"

/*
 * The iterator gives the named exports first, and marks their slots in a bitmap. Then it gives the
 * slots left unmarked. A name's slot index has 16 bits, which bounds the bitmap.
 */
enum { NAMEABLE_SLOTS = 0x10000, SLOTS_PER_GROUP = 8, WHOLE_GROUP_NAMED = 0xff };

/* A name's RVA, its slot index, and the slot. */
enum { NAMED_EXPORT_SIZE = 4 + 2 + 4 };

pegate_status pegate_export_directory_read(const pegate_image *image,
                                           pegate_export_directory *directory)
{
    pegate_walk walk;
    export_tables tables = open_tables(&walk, image);
    const pegate_bytes header = walk.internal.table.bytes;
    const uint32_t name = record_u32(header, 12);

    *directory = (pegate_export_directory){ .time_date_stamp = record_u32(header, 4),
                                            .major_version = record_u16(header, 8),
                                            .minor_version = record_u16(header, 10),
                                            .ordinal_base = tables.ordinal_base,
                                            .slot_count = tables.slot_count,
                                            .name_count = tables.name_count };
    if (name != 0)
        directory->PEGATE_DLL_MEMBER = table_string_near(&walk, &tables.recent, name, 0);
    return walk_result(&walk);
}

void pegate_export_begin(pegate_export_iter *iter, const pegate_image *image)
{
    iter->internal.tables = open_tables(&iter->walk, image);
    iter->walk.internal.position = 0;
    iter->internal.next_slot = 0;
    const size_t nameable = (size_t)smaller(iter->internal.tables.slot_count, NAMEABLE_SLOTS);

    port_zero(iter->internal.named, (nameable + SLOTS_PER_GROUP - 1) / SLOTS_PER_GROUP);
}

/* The byte of the bitmap that holds the mark of `slot`. */
static uint32_t group_marks(const pegate_export_iter *iter, uint32_t slot)
{
    return slot < NAMEABLE_SLOTS ? iter->internal.named[slot / SLOTS_PER_GROUP] : 0;
}

static uint8_t slot_mark(uint32_t slot)
{
    return (uint8_t)(1U << (slot % SLOTS_PER_GROUP));
}

static uint32_t start_of_next_group(uint32_t slot)
{
    return (slot / SLOTS_PER_GROUP + 1) * SLOTS_PER_GROUP;
}

RARE_PATH static pegate_status next_any_export(pegate_export_iter *iter, pegate_export *symbol)
{
    pegate_walk *walk = &iter->walk;
    export_tables *tables = &iter->internal.tables;

    /*@ loop invariant walk_fine(walk) && export_tables_ok(tables);
        loop assigns PLACE(walk), tables->recent, iter->internal.named[0 .. 8191], *symbol;
        loop variant LARGEST_U32 - walk->internal.position; */
    while (walk_ok(walk) && walk->internal.position < tables->name_count) {
        const uint32_t index = walk->internal.position++;
        const uint16_t slot =
            read_named_export(walk, tables, index, read_name(walk, tables, index), symbol);

        if (!walk_ok(walk))
            break;
        iter->internal.named[slot / SLOTS_PER_GROUP] |= slot_mark(slot);
        if (symbol->rva != 0)
            return PEGATE_OK;
    }
    /*@ loop invariant walk_fine(walk) && export_tables_ok(tables);
        loop assigns COST(walk), tables->recent, iter->internal.next_slot, *symbol;
        loop variant LARGEST_U32 - iter->internal.next_slot; */
    while (walk_ok(walk) && iter->internal.next_slot < tables->slot_count) {
        const uint32_t slot = iter->internal.next_slot;
        const uint32_t marks = group_marks(iter, slot);

        /* Most slots have names, so whole groups can be passed at once. */
        iter->internal.next_slot =
            marks == WHOLE_GROUP_NAMED ? start_of_next_group(slot) : slot + 1;
        if ((marks & slot_mark(slot)) != 0)
            continue;
        read_slot(walk, tables, slot, symbol);
        if (symbol->rva != 0)
            return walk->status;
    }
    return walk_end(walk);
}

/* A named export of a used slot; see usual.h. A slot outside its table reads as unused. */
static bool next_usual_export(pegate_export_iter *iter, pegate_export *symbol)
{
    const export_tables *tables = &iter->internal.tables;
    const uint64_t index = iter->walk.internal.position;

    if (!span_has(tables->names.bytes, index * 4, 4) ||
        !span_has(tables->indexes.bytes, index * 2, 2))
        return false;
    const uint32_t name_rva = span_u32(tables->names.bytes, index * 4);
    const uint16_t slot = span_u16(tables->indexes.bytes, index * 2);
    const uint32_t rva = span_u32(tables->slots.bytes, (uint64_t)slot * 4);

    if (rva == 0)
        return false;
    *symbol = (pegate_export){ .ordinal = (uint32_t)wide_add(tables->ordinal_base, slot),
                               .rva = rva,
                               .is_named = true,
                               .is_forwarded = range_holds(tables->start, tables->size, rva) };
    if (!usual_string(&tables->recent, name_rva, 0, &symbol->name))
        return false;
    uint64_t cost = (uint64_t)NAMED_EXPORT_SIZE + symbol->name.size + 1;

    if (symbol->is_forwarded) {
        if (!usual_string(&tables->recent, rva, 0, &symbol->forwarder))
            return false;
        cost += (uint64_t)symbol->forwarder.size + 1;
    }
    if (!usual_charge(&iter->walk, cost))
        return false;
    iter->walk.internal.position++;
    iter->internal.named[slot / SLOTS_PER_GROUP] |= slot_mark(slot);
    return true;
}

pegate_status pegate_export_next(pegate_export_iter *iter, pegate_export *symbol)
{
    if (walk_ok(&iter->walk) && next_usual_export(iter, symbol))
        return PEGATE_OK;
    return next_any_export(iter, symbol);
}

static pegate_status found_if_used(const pegate_walk *walk, const pegate_export *symbol)
{
    return walk_ok(walk) && symbol->rva == 0 ? PEGATE_ABSENT : walk_result(walk);
}

pegate_status pegate_export_find(const pegate_image *image, const char *name, size_t length,
                                 pegate_export *symbol)
{
    const pegate_bytes wanted = { (const uint8_t *)name, length };
    pegate_walk walk;
    export_tables tables = open_tables(&walk, image);

    *symbol = (pegate_export){ .rva = 0 };
    /*@ loop invariant walk_fine(&walk) && export_tables_ok(&tables);
        loop assigns low, high, COST(&walk), tables.recent; loop variant high - low; */
    for (uint32_t low = 0, high = tables.name_count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        const pegate_bytes candidate = read_name(&walk, &tables, middle);
        const int32_t order = pegate_span_compare(candidate, wanted);

        if (order == 0) {
            (void)read_named_export(&walk, &tables, middle, candidate, symbol);
            break;
        }
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return found_if_used(&walk, symbol);
}

pegate_status pegate_export_find_ordinal(const pegate_image *image, uint32_t ordinal,
                                         pegate_export *symbol)
{
    pegate_walk walk;
    export_tables tables = open_tables(&walk, image);
    const uint32_t slot = (uint32_t)wrapping_subtract(ordinal, tables.ordinal_base);

    *symbol = (pegate_export){ .rva = 0 };
    if (slot < tables.slot_count)
        read_slot(&walk, &tables, slot, symbol);
    return found_if_used(&walk, symbol);
}

pegate_status pegate_forwarder_split(pegate_bytes text, pegate_forwarder *forwarder)
{
    size_t after_dot = text.size;

    /*@ loop assigns after_dot; loop variant after_dot; */
    while (after_dot > 0 && span_u8(text, after_dot - 1) != '.')
        after_dot--;
    const pegate_bytes name = span_clip(text, after_dot, text.size);
    const bool by_ordinal = span_u8(name, 0) == '#';
    const uint64_t ordinal = by_ordinal ? pegate_span_decimal(span_clip(name, 1, name.size)) : 0;

    if (after_dot < 2 || name.size == 0 || ordinal > LARGEST_U32)
        return PEGATE_ERR_ARGUMENT;
    *forwarder = (pegate_forwarder){ .PEGATE_DLL_MEMBER = span_slice(text, 0, after_dot - 1),
                                     .name = span_slice(name, 0, by_ordinal ? 0 : name.size),
                                     .ordinal = (uint32_t)ordinal };
    return PEGATE_OK;
}
