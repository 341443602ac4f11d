/* The rules on the resource tree. They follow the iterator's path from one leaf to the next. */
#include "advise/tables/subjects.h"
#include "read/directories/records.h"
#include "read/directories/table.h"

#include <pegate/resources.h>

enum { TREE_LEVELS = 3 };

/* Names compare by their UTF-16 units. That they come before numbers, the counts have shown. */
static bool id_precedes(const pegate_resource_id *one, const pegate_resource_id *other)
{
    if (!other->is_named)
        return one->is_named || one->number < other->number;
    for (size_t at = 0; at < smaller(one->name.size, other->name.size); at += 2)
        if (span_u16(one->name, at) != span_u16(other->name, at))
            return span_u16(one->name, at) < span_u16(other->name, at);
    return one->name.size < other->name.size;
}

/* Where the entry that the iterator took at `level` lies in the directory. */
static uint32_t entry_taken(const pegate_resource_iter *iter, uint32_t level)
{
    return iter->internal.next[level] - NODE_ENTRY_SIZE;
}

/* Each entry on the path must be a name just if its node counts it among the names. */
static bool counts_hold(rule_judge *judge, const pegate_resource_iter *iter)
{
    const image_table *table = &iter->walk.internal.table;
    uint32_t node = 0;

    for (uint32_t level = 0; level < TREE_LEVELS; level++) {
        const uint32_t entry = entry_taken(iter, level);
        const uint32_t names = record_u16(table->bytes, node + NODE_NAMED_COUNT_AT);
        const bool among_names =
            entry < wide_index(node + NODE_HEADER_SIZE, names, NODE_ENTRY_SIZE);

        if (among_names != iter->internal.ids[level].is_named) {
            pegate_report(judge, record_at(entry_offset(table, node + NODE_NAMED_COUNT_AT)),
                          RULE_RESOURCE_NAME_COUNT, names, 0);
            return false;
        }
        node = record_u32(table->bytes, wide_add(entry, 4)) & ~RESOURCE_INDIRECT;
    }
    return true;
}

/* Where two paths part, they take two entries of one node. */
static bool order_holds(rule_judge *judge, const pegate_resource_iter *before,
                        const pegate_resource_iter *iter)
{
    uint32_t level = 0;

    while (level + 1 < TREE_LEVELS && entry_taken(before, level) == entry_taken(iter, level))
        level++;
    if (id_precedes(&before->internal.ids[level], &iter->internal.ids[level]))
        return true;
    pegate_report_field(judge, RULE_RESOURCE_ORDER,
                        entry_offset(&iter->walk.internal.table, entry_taken(iter, level)));
    return false;
}

void pegate_advise_resources(rule_judge *judge)
{
    pegate_resource_iter iter;
    pegate_resource resource;

    pegate_resource_begin(&iter, judge->image);
    pegate_resource_iter before = iter;
    for (bool is_first = true; pegate_resource_next(&iter, &resource) == PEGATE_OK;
         is_first = false) {
        if (!counts_hold(judge, &iter) || (!is_first && !order_holds(judge, &before, &iter)))
            return;
        before = iter;
    }
    expect_readable(judge, &iter.walk);
}
