/* Bound imports: 8-byte records, whose names lie at offsets from the directory's start. */
#include "read/directories/table.h"

#include <pegate/imports.h>

void pegate_bound_import_begin(pegate_bound_import_iter *iter, const pegate_image *image)
{
    (void)pegate_table_begin(&iter->walk, image, PEGATE_DIRECTORY_BOUND_IMPORT);
    iter->internal.forwarders_left = 0;
}

pegate_status pegate_bound_import_next(pegate_bound_import_iter *iter, pegate_bound_import *import)
{
    pegate_walk *walk = &iter->walk;
    uint32_t at;
    const pegate_bytes record = table_next(walk, 8, &at);

    *import = (pegate_bound_import){ .time_date_stamp = record_u32(record, 0),
                                     .name_offset = record_u16(record, 4),
                                     .is_forwarder = iter->internal.forwarders_left != 0 };
    if (import->is_forwarder)
        iter->internal.forwarders_left--;
    else if (import->name_offset == 0)
        return walk_end(walk);
    else
        iter->internal.forwarders_left = import->forwarder_count = record_u16(record, 6);
    import->PEGATE_DLL_MEMBER =
        pegate_table_string(walk, &walk->internal.table, import->name_offset);
    return walk->status;
}
