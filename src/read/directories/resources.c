/* The resource tree: type, name, language. Its depth is fixed, so a loop cannot hold the walk. */
#include "read/directories/records.h"
#include "read/directories/table.h"

#include <pegate/resources.h>

enum { TYPE_LEVEL = 0, NAME_LEVEL = 1, LANGUAGE_LEVEL = 2, LEVELS = 3 };
enum { LEAF_SIZE = 16 };

static void enter_node(pegate_resource_iter *iter, uint32_t at)
{
    const pegate_bytes header =
        table_record(&iter->walk, &iter->walk.internal.table, at, NODE_HEADER_SIZE);
    const uint32_t level = iter->internal.depth++;

    iter->internal.next[level] = at + NODE_HEADER_SIZE;
    iter->internal.left[level] = (uint32_t)record_u16(header, NODE_NAMED_COUNT_AT) +
                                 record_u16(header, NODE_NUMBERED_COUNT_AT);
}

static pegate_resource_id read_id(pegate_walk *walk, uint32_t word)
{
    const image_table *table = &walk->internal.table;
    const uint32_t at = word & ~RESOURCE_INDIRECT;

    if ((word & RESOURCE_INDIRECT) == 0)
        return (pegate_resource_id){ .number = word };
    const uint32_t units = record_u16(table_record(walk, table, at, 2), 0);
    return (pegate_resource_id){ .name = table_record(walk, table, at + 2, 2 * units),
                                 .is_named = true };
}

static uint16_t upper_case(uint16_t unit)
{
    return unit >= 'a' && unit <= 'z' ? (uint16_t)(unit - 'a' + 'A') : unit;
}

static bool id_matches(const pegate_resource_id *id, const pegate_resource_id *wanted)
{
    if (wanted == NULL)
        return true;
    if (!id->is_named || !wanted->is_named)
        return id->is_named == wanted->is_named && id->number == wanted->number;
    /*@ loop assigns i; loop variant id->name.size / 2 - i; */
    for (size_t i = 0; i < id->name.size / 2; i++)
        if (upper_case(span_u16(id->name, i * 2)) != upper_case(span_u16(wanted->name, i * 2)))
            return false;
    return id->name.size == wanted->name.size;
}

static pegate_status read_leaf(pegate_resource_iter *iter, uint32_t at, pegate_resource *resource)
{
    pegate_walk *walk = &iter->walk;
    const pegate_resource_id *ids = iter->internal.ids;
    const pegate_bytes leaf = table_record(walk, &walk->internal.table, at, LEAF_SIZE);

    *resource = (pegate_resource){ .type = ids[TYPE_LEVEL],
                                   .name = ids[NAME_LEVEL],
                                   .language = ids[LANGUAGE_LEVEL],
                                   .rva = record_u32(leaf, 0),
                                   .size = record_u32(leaf, 4),
                                   .code_page = record_u32(leaf, 8),
                                   .offset = walk_offset(walk, at) };
    /* The caller gets the upper names again with every leaf. */
    return walk_charge(walk, (uint64_t)ids[TYPE_LEVEL].name.size + ids[NAME_LEVEL].name.size,
                       resource->offset);
}

/* The next leaf whose ids are the wanted ones. Other branches are not entered. */
static pegate_status next_matching(pegate_resource_iter *iter,
                                   const pegate_resource_id *const wanted[LEVELS],
                                   pegate_resource *resource)
{
    pegate_walk *walk = &iter->walk;

    /*@ loop invariant walk_fine(walk) && pegate_resource_iter_ok(iter);
        loop assigns READER_STATE(iter);
        loop variant 4 * unpaid(walk) + iter->internal.depth; */
    while (walk_ok(walk) && iter->internal.depth > 0) {
        const uint32_t level = iter->internal.depth - 1;
        const uint32_t at = iter->internal.next[level];

        if (iter->internal.left[level] == 0) {
            iter->internal.depth--;
            continue;
        }
        const pegate_bytes entry = table_record(walk, &walk->internal.table, at, NODE_ENTRY_SIZE);
        const uint32_t target = record_u32(entry, 4);
        const bool is_leaf = (target & RESOURCE_INDIRECT) == 0;

        iter->internal.left[level]--;
        iter->internal.next[level] += NODE_ENTRY_SIZE;
        iter->internal.ids[level] = read_id(walk, record_u32(entry, 0));
        if (!id_matches(&iter->internal.ids[level], wanted[level]))
            continue;
        if (is_leaf != (level == LANGUAGE_LEVEL))
            return walk_stop(walk, PEGATE_ERR_RESOURCE_TREE, walk_offset(walk, at + 4));
        if (is_leaf)
            return read_leaf(iter, target, resource);
        enter_node(iter, target & ~RESOURCE_INDIRECT);
    }
    return walk_end(walk);
}

void pegate_resource_begin(pegate_resource_iter *iter, const pegate_image *image)
{
    *iter = (pegate_resource_iter){ .internal = { .depth = 0 } };
    (void)pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_RESOURCE);
    enter_node(iter, 0);
}

pegate_status pegate_resource_next(pegate_resource_iter *iter, pegate_resource *resource)
{
    const pegate_resource_id *const any[LEVELS] = { NULL, NULL, NULL };
    return next_matching(iter, any, resource);
}

pegate_status pegate_resource_find(const pegate_image *image, const pegate_resource_id *type,
                                   const pegate_resource_id *name,
                                   const pegate_resource_id *language, pegate_resource *resource)
{
    const pegate_resource_id *const wanted[LEVELS] = { type, name, language };
    pegate_resource_iter iter;

    pegate_resource_begin(&iter, image);
    if (next_matching(&iter, wanted, resource) != PEGATE_OK)
        *resource = (pegate_resource){ .offset = iter.walk.error_offset };
    return walk_result(&iter.walk);
}

pegate_status pegate_manifest_read(const pegate_image *image, pegate_bytes *manifest)
{
    const pegate_resource_id type = { .number = PEGATE_RESOURCE_MANIFEST };
    pegate_resource resource;
    const pegate_status status = pegate_resource_find(image, &type, NULL, NULL, &resource);

    return status == PEGATE_OK ? pegate_rva_read(image, resource.rva, resource.size, manifest)
                               : status;
}
