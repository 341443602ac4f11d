/* The ranges of the Authenticode digest. */
#include "core/part.h"
#include "core/walk.h"

#include <pegate/digest.h>

enum { TO_CHECKSUM, TO_CERTIFICATE_ENTRY, TO_HEADERS_END, SECTIONS, TRAILER, PADDING, DIGEST_DONE };

void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image, uint32_t flags)
{
    walk_start(&iter->walk, image);
    iter->internal.hashed = iter->internal.raw_end = image->size_of_headers;
    iter->internal.next_key = iter->internal.visited = 0;
    iter->internal.flags = flags;
    if (image_is_mapped(image))
        walk_stop(&iter->walk, PEGATE_ERR_MAPPED, 0);
    if (pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM).size == 0)
        walk_stop(&iter->walk, PEGATE_ERR_FORMAT, 0);
}

/* The bytes from `start` to `end`. Unless the file has them, the field at `blamed` is at fault. */
static pegate_digest_range range_between(pegate_walk *walk, uint64_t start, uint64_t end,
                                         uint32_t blamed)
{
    const pegate_bytes file = walk->internal.image->bytes;

    if (start > end || end > file.size)
        walk_stop(walk, PEGATE_ERR_TRUNCATED, blamed);
    return (pegate_digest_range){ span_slice(file, start, excess(end, start)), (uint32_t)start,
                                  PEGATE_NO_SECTION };
}

static pegate_digest_range header_range(pegate_walk *walk, uint32_t stage)
{
    const pegate_image *image = walk->internal.image;
    const uint32_t checksum = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM).offset;
    const uint32_t entry = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE).offset;
    /* With fewer than five directories there is no entry to leave out. */
    const uint64_t hole = entry != 0 ? entry : wide_add(checksum, 4);
    const uint64_t start = stage == TO_CHECKSUM ? 0
                           : stage == TO_CERTIFICATE_ENTRY
                               ? wide_add(checksum, 4)
                               : hole + (entry != 0 ? DIRECTORY_ENTRY_SIZE : 0);
    const uint64_t end = stage == TO_CHECKSUM            ? checksum
                         : stage == TO_CERTIFICATE_ENTRY ? hole
                                                         : image->size_of_headers;

    /* SizeOfHeaders comes just before CheckSum. */
    return range_between(walk, start, end, (uint32_t)excess(checksum, 4));
}

/* Orders sections by pointer, then by index. UINT64_MAX for one without raw data. */
static uint64_t file_order_key(const pegate_image *image, uint32_t index)
{
    const pegate_bytes header = section_header_bytes(image, index);
    return span_u32(header, 16) != 0 ? (uint64_t)span_u32(header, 20) * 0x10000 + index % 0x10000
                                     : UINT64_MAX;
}

/* Sorting needs memory, so a short table is searched for each section, and a long one taken as is.
 */
static uint64_t next_file_order_key(const pegate_digest_iter *iter, uint32_t turn)
{
    const pegate_image *image = iter->walk.internal.image;
    uint64_t least = UINT64_MAX;

    if (image->section_count > FEW_SECTIONS)
        return file_order_key(image, turn);
    /*@ loop assigns i, least; loop variant FEW_SECTIONS - i; */
    for (uint32_t i = 0; i < image->section_count; i++) {
        const uint64_t key = file_order_key(image, i);
        if (key >= iter->internal.next_key)
            least = smaller(least, key);
    }
    return least;
}

static pegate_digest_range section_range(pegate_digest_iter *iter, uint32_t turn)
{
    pegate_walk *walk = &iter->walk;
    const uint64_t key = next_file_order_key(iter, turn);
    const uint32_t index = (uint32_t)(key % 0x10000);
    const uint32_t pointer = (uint32_t)(key / 0x10000);
    const uint32_t header = section_header_offset(walk->internal.image, index);

    if (key == UINT64_MAX)
        return range_between(walk, 0, 0, 0);
    const uint64_t end =
        wide_add(pointer, span_u32(walk->internal.image->bytes, wide_add(header, 16)));
    if (pointer < iter->internal.raw_end)
        walk_stop(walk,
                  key < iter->internal.next_key ? PEGATE_ERR_SECTION_ORDER : PEGATE_ERR_RAW_OVERLAP,
                  (uint32_t)wide_add(header, 20));
    pegate_digest_range range = range_between(walk, pointer, end, (uint32_t)wide_add(header, 16));

    range.section = index;
    iter->internal.next_key = key + 1;
    iter->internal.raw_end = end;
    iter->internal.hashed += range.bytes.size;
    return range;
}

/* The specification uses the number of bytes hashed as an offset, which it is not after a gap. */
static pegate_digest_range trailing_range(pegate_digest_iter *iter, uint32_t stage)
{
    static const uint8_t zeros[8] = { 0 };
    pegate_walk *walk = &iter->walk;
    const pegate_bytes file = walk->internal.image->bytes;
    const pegate_directory table =
        pegate_directory_or_zero(walk->internal.image, PEGATE_DIRECTORY_CERTIFICATE);
    const bool pads = table.size == 0 && (iter->internal.flags & PEGATE_DIGEST_PAD) != 0;

    if (table.size != 0 && !span_has(file, table.virtual_address, table.size))
        walk_stop(walk, PEGATE_ERR_CERTIFICATE_TABLE, table.offset);
    if (stage == TRAILER)
        return range_between(walk, iter->internal.hashed, excess(file.size, table.size),
                             table.offset);
    return (pegate_digest_range){ { zeros, pads ? (8 - file.size % 8) % 8 : 0 },
                                  (uint32_t)file.size,
                                  PEGATE_NO_SECTION };
}

/* Takes one step, whose range may be empty. */
static pegate_digest_range next_range(pegate_digest_iter *iter)
{
    pegate_walk *walk = &iter->walk;
    const uint32_t stage = walk->internal.position;

    if (stage == SECTIONS && iter->internal.visited < walk->internal.image->section_count)
        return section_range(iter, iter->internal.visited++);
    walk->internal.position++;
    if (stage == SECTIONS)
        return range_between(walk, 0, 0, 0);
    return stage < SECTIONS ? header_range(walk, stage) : trailing_range(iter, stage);
}

pegate_status pegate_digest_next(pegate_digest_iter *iter, pegate_digest_range *range)
{
    pegate_walk *walk = &iter->walk;

    /*@ loop invariant walk_fine(walk) && digest_progress(iter) >= \at(digest_progress(iter), Pre);
        loop assigns DIGEST_STATE(iter);
        loop variant 2 * UINT32_MAX - digest_progress(iter); */
    while (walk_ok(walk) && walk->internal.position < DIGEST_DONE) {
        const pegate_digest_range next = next_range(iter);

        if (next.bytes.size != 0) {
            range->bytes.data = next.bytes.data;
            range->bytes.size = next.bytes.size;
            range->offset = next.offset;
            range->section = next.section;
            return walk->status;
        }
    }
    return walk_end(walk);
}
