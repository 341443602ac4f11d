/*
 * The version resource: nested blocks, each a length, a value's length, a type, a key, the value
 * and then children. Strings lie three deep, under the root, StringFileInfo and a language.
 */
#include "core/span/span_text.h"
#include "read/directories/table.h"
#include "read/span_scan.h"

#include <pegate/resources.h>

enum { BLOCK_FIXED_SIZE = 6, FIXED_INFO_SIZE = 52, STRING_DEPTH = 3, UTF16_NUL_SIZE = 2 };
#define FIXED_INFO_SIGNATURE 0xfeef04bdU

typedef struct {
    pegate_bytes key;
    uint32_t value;        /* where it starts */
    uint32_t value_length; /* as stored: makers disagree on its unit */
    uint32_t end;
} version_block;

/* Reads the block at the walk's position. One that claims to pass `limit` ends there. */
static version_block read_block(pegate_walk *walk, uint32_t limit)
{
    const uint32_t at = walk->internal.position;
    const pegate_bytes rest = span_clip(walk->internal.table.bytes, at, excess(limit, at));
    const pegate_bytes block = span_clip(rest, 0, span_u16(rest, 0));
    const pegate_bytes key = span_string16(span_clip(block, BLOCK_FIXED_SIZE, block.size));

    if (block.size < BLOCK_FIXED_SIZE)
        walk_stop(walk, PEGATE_ERR_BLOCK_SIZE, walk_offset(walk, at));
    return (version_block){ .key = key,
                            .value = (uint32_t)aligned_up(
                                at + BLOCK_FIXED_SIZE + key.size + UTF16_NUL_SIZE, 4),
                            .value_length = span_u16(block, 2),
                            .end = at + (uint32_t)block.size };
}

static version_block read_root(pegate_walk *walk, const pegate_image *image)
{
    const pegate_resource_id type = { .number = PEGATE_RESOURCE_VERSION };
    pegate_resource resource;
    const pegate_status status = pegate_resource_find(image, &type, NULL, NULL, &resource);

    pegate_walk_start(walk, image);
    if (status != PEGATE_OK)
        walk_stop(walk, status == PEGATE_ABSENT ? PEGATE_END : status, resource.offset);
    walk->internal.table = pegate_table_at(walk, resource.rva, resource.offset);
    return read_block(walk, resource.size);
}

static void split_version(uint16_t parts[4], pegate_bytes fixed, uint32_t at)
{
    /* Two little-endian words: major << 16 | minor, then build << 16 | revision. */
    parts[0] = span_u16(fixed, at + 2);
    parts[1] = span_u16(fixed, at);
    parts[2] = span_u16(fixed, at + 6);
    parts[3] = span_u16(fixed, at + 4);
}

pegate_status pegate_version_read(const pegate_image *image, pegate_version *version)
{
    pegate_walk walk;
    const version_block root = read_root(&walk, image);
    const pegate_bytes fixed = span_clip(walk.internal.table.bytes, root.value,
                                         smaller(root.value_length, excess(root.end, root.value)));

    if (root.value_length != 0 && fixed.size < FIXED_INFO_SIZE)
        walk_stop(&walk, PEGATE_ERR_TRUNCATED, 0);
    if (root.value_length != 0 && span_u32(fixed, 0) != FIXED_INFO_SIGNATURE)
        walk_stop(&walk, PEGATE_ERR_SIGNATURE, 0);
    *version = (pegate_version){ .file_flags_mask = span_u32(fixed, 24),
                                 .file_flags = span_u32(fixed, 28),
                                 .file_os = span_u32(fixed, 32),
                                 .file_type = span_u32(fixed, 36),
                                 .file_subtype = span_u32(fixed, 40) };
    split_version(version->file_version, fixed, 8);
    split_version(version->product_version, fixed, 16);
    return walk_result(&walk);
}

void pegate_version_string_begin(pegate_version_string_iter *iter, const pegate_image *image)
{
    *iter = (pegate_version_string_iter){ .internal = { .depth = 1 } };
    const version_block root = read_root(&iter->walk, image);

    iter->internal.ends[0] = root.end;
    iter->walk.internal.position = (uint32_t)aligned_up(root.value + root.value_length, 4);
}

pegate_status pegate_version_string_next(pegate_version_string_iter *iter,
                                         pegate_version_string *string)
{
    const pegate_bytes string_file_info =
        SPAN_OF_LITERAL("S\0t\0r\0i\0n\0g\0F\0i\0l\0e\0I\0n\0f\0o\0");
    pegate_walk *walk = &iter->walk;
    const pegate_bytes bytes = walk->internal.table.bytes;

    /*@ loop invariant walk_fine(walk) && iter->internal.depth <= STRING_DEPTH;
        loop assigns READER_STATE(iter); */
    while (walk_ok(walk) && iter->internal.depth > 0) {
        const uint32_t limit = iter->internal.ends[iter->internal.depth - 1];
        const pegate_bytes parent = span_clip(bytes, 0, limit);

        /* The parent has ended, or a length of 0 pads it. What follows it has no say. */
        if (pegate_span_is_zero(span_clip(parent, walk->internal.position, 2))) {
            walk->internal.position = (uint32_t)aligned_up(limit, 4);
            iter->internal.depth--;
            continue;
        }
        const version_block block = read_block(walk, limit);
        walk->internal.position = (uint32_t)aligned_up(block.end, 4);
        if (iter->internal.depth == STRING_DEPTH) {
            const pegate_bytes value = span_clip(
                bytes, block.value, block.value_length != 0 ? excess(block.end, block.value) : 0);
            *string = (pegate_version_string){ .language = iter->internal.language,
                                               .key = block.key,
                                               .value = span_string16(value) };
            return walk_charge(walk, string->language.size, walk_offset(walk, block.value));
        }
        if (iter->internal.depth > 1 || span_equal(block.key, string_file_info)) {
            iter->internal.language = block.key;
            iter->internal.ends[iter->internal.depth++] = block.end;
            walk->internal.position = block.value;
        }
    }
    return walk_end(walk);
}
