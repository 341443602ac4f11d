#include "core/span/span_text.h"
#include "read/directories/table.h"

#include <pegate/clr.h>

enum { CLR_HEADER_SIZE = 72, CLR_METADATA_AT = 8, METADATA_FIXED_SIZE = 16, STREAM_FIXED_SIZE = 8 };
enum { METADATA_SIGNATURE = 0x424a5342 /* "BSJB" */ };

static pegate_clr_range clr_range(pegate_bytes header, uint32_t at)
{
    return (pegate_clr_range){ .rva = record_u32(header, at), .size = record_u32(header, at + 4) };
}

static pegate_clr read_clr_header(pegate_walk *walk, const pegate_image *image)
{
    (void)pegate_table_begin(walk, image, PEGATE_DIRECTORY_CLR);
    const pegate_bytes header = table_record(walk, &walk->internal.table, 0, CLR_HEADER_SIZE);

    return (pegate_clr){ .size = record_u32(header, 0),
                         .major_runtime_version = record_u16(header, 4),
                         .minor_runtime_version = record_u16(header, 6),
                         .metadata = clr_range(header, CLR_METADATA_AT),
                         .flags = record_u32(header, 16),
                         .entry_point = record_u32(header, 20),
                         .resources = clr_range(header, 24),
                         .strong_name_signature = clr_range(header, 32),
                         .code_manager_table = clr_range(header, 40),
                         .vtable_fixups = clr_range(header, 48),
                         .export_address_table_jumps = clr_range(header, 56),
                         .managed_native_header = clr_range(header, 64) };
}

/* Makes the metadata the walk's table, and leaves it at the first stream header. */
static pegate_clr_metadata read_metadata_root(pegate_walk *walk, const pegate_image *image)
{
    const pegate_clr_range range = read_clr_header(walk, image).metadata;
    const image_table section =
        pegate_table_at(walk, range.rva, walk_offset(walk, CLR_METADATA_AT));
    uint32_t at;

    walk->internal.table = table_part(&section, 0, range.size);
    const pegate_bytes fixed = table_next(walk, METADATA_FIXED_SIZE, &at);
    if (record_u32(fixed, 0) != METADATA_SIGNATURE)
        walk_stop(walk, PEGATE_ERR_SIGNATURE, at);
    const uint32_t version_size = record_u32(fixed, 12);
    const pegate_bytes version = table_next(walk, version_size, &at);
    const pegate_bytes counts = table_next(walk, 4, &at);

    return (pegate_clr_metadata){ .version = pegate_span_until_nul(version),
                                  .major_version = record_u16(fixed, 4),
                                  .minor_version = record_u16(fixed, 6),
                                  .flags = record_u16(counts, 0),
                                  .stream_count = record_u16(counts, 2) };
}

pegate_status pegate_clr_read(const pegate_image *image, pegate_clr *clr)
{
    pegate_walk walk;

    *clr = read_clr_header(&walk, image);
    return walk_result(&walk);
}

pegate_status pegate_clr_metadata_read(const pegate_image *image, pegate_clr_metadata *metadata)
{
    pegate_walk walk;

    *metadata = read_metadata_root(&walk, image);
    return walk_result(&walk);
}

void pegate_clr_stream_begin(pegate_clr_stream_iter *iter, const pegate_image *image)
{
    iter->internal.left = read_metadata_root(&iter->walk, image).stream_count;
}

pegate_status pegate_clr_stream_next(pegate_clr_stream_iter *iter, pegate_clr_stream *stream)
{
    pegate_walk *walk = &iter->walk;
    const image_table *metadata = &walk->internal.table;
    uint32_t at;

    if (iter->internal.left == 0)
        return walk_end(walk);
    iter->internal.left--;
    const pegate_bytes header = table_next(walk, STREAM_FIXED_SIZE, &at);
    const uint32_t size = record_u32(header, 4);

    stream->offset = record_u32(header, 0);
    stream->data = span_slice(metadata->bytes, stream->offset, size);
    stream->name = pegate_table_string(walk, metadata, walk->internal.position);
    /* The name and its NUL are padded to a multiple of 4. */
    walk->internal.position = (uint32_t)smaller(
        walk->internal.position + aligned_up((uint64_t)stream->name.size + 1, 4), LARGEST_U32);
    return stream->data.size == size ? walk->status : walk_stop(walk, PEGATE_ERR_TRUNCATED, at);
}
