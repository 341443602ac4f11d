#include "read/directories/load_config.h"
#include "core/image/fields.h"
#include "read/directories/table.h"

static const struct {
    uint16_t in_pe32, in_pe32_plus;
    uint16_t bytes; /* 0 for a field as wide as an address */
} config_places[] = {
#define PEGATE_CONFIG(name, key, offset32, offset64, size)                                         \
    { .in_pe32 = (offset32), .in_pe32_plus = (offset64), .bytes = (size) },
#include <pegate/load_config.def>
#undef PEGATE_CONFIG
};

pegate_status pegate_config_read(const pegate_image *image, pegate_config_id id,
                                 pegate_field *field)
{
    pegate_walk walk;
    const image_table *table = &walk.internal.table;

    *field = (pegate_field){ 0, 0, 0 };
    if ((uint32_t)id >= COUNT_OF(config_places))
        return PEGATE_ABSENT;
    const uint32_t at =
        pointer_size(image) == 8 ? config_places[id].in_pe32_plus : config_places[id].in_pe32;
    const uint32_t size =
        config_places[id].bytes != 0 ? config_places[id].bytes : pointer_size(image);

    (void)pegate_table_begin(&walk, image, PEGATE_DIRECTORY_LOAD_CONFIG);
    /* The first field, Size, says which others exist. It exists itself, whatever it says. */
    const uint32_t stated_size = record_u32(table_record(&walk, table, 0, 4), 0);
    if (!range_fits(at, size, larger(stated_size, 4)))
        walk_end(&walk);
    const pegate_bytes bytes = table_record(&walk, table, at, size);
    if (walk_ok(&walk))
        *field = (pegate_field){ .value = pegate_span_uint(bytes, 0, size),
                                 .offset = table_offset(table, at),
                                 .size = size };
    return walk_result(&walk);
}

pegate_field pegate_config_field(pegate_walk *walk, pegate_config_id id)
{
    const pegate_image *image = walk->internal.image;
    pegate_field field;
    const pegate_status status = pegate_config_read(image, id, &field);

    if (status != PEGATE_OK && status != PEGATE_ABSENT)
        walk_stop(walk, status,
                  pegate_directory_or_zero(image, PEGATE_DIRECTORY_LOAD_CONFIG).offset);
    return field;
}

uint16_t pegate_hybrid_machine(const pegate_image *image)
{
    pegate_field metadata;

    if (pegate_config_read(image, PEGATE_CONFIG_CHPE_METADATA_POINTER, &metadata) != PEGATE_OK ||
        metadata.value == 0)
        return image->machine;
    if (image->machine == PEGATE_MACHINE_AMD64)
        return PEGATE_MACHINE_ARM64EC;
    return image->machine == PEGATE_MACHINE_ARM64 ? PEGATE_MACHINE_ARM64X : image->machine;
}
