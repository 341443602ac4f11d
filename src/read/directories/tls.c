#include "read/directories/table.h"

#include <pegate/tls.h>

pegate_status pegate_tls_read(const pegate_image *image, pegate_tls *tls)
{
    const uint32_t width = pointer_size(image);
    pegate_walk walk;

    (void)pegate_table_begin(&walk, image, PEGATE_DIRECTORY_TLS);
    const pegate_bytes record = table_record(&walk, &walk.internal.table, 0, 4 * width + 8);
    *tls = (pegate_tls){
        .start_address_of_raw_data = record_address(record, 0, width),
        .end_address_of_raw_data = record_address(record, width, width),
        .address_of_index = record_address(record, 2 * width, width),
        .address_of_callbacks = record_address(record, 3 * width, width),
        .size_of_zero_fill = record_u32(record, 4 * width),
        .characteristics = record_u32(record, 4 * width + 4),
    };
    return walk_result(&walk);
}
