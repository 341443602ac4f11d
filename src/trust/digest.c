/* The ranges of the Authenticode digest. */
#include "core/part.h"
#include "core/walk.h"

#include <pegate/digest.h>

/* The walk's position counts steps: these, one for each section, and the trailer. */
enum { HEADER_STEPS = 3 };

/* What a step hashes. Unless the file has it, the field at `blamed` is at fault. */
typedef struct {
    uint64_t start;
    uint64_t end;
    uint32_t blamed;
    uint32_t section;
} digest_step;

void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image, uint32_t flags)
{
    pegate_walk_start(&iter->walk, image);
    iter->internal.hashed = iter->internal.raw_end = image->size_of_headers;
    iter->internal.next_key = 0;
    iter->internal.padding =
        (flags & PEGATE_DIGEST_PAD) != 0 ? (uint32_t)(8 - image->bytes.size % 8) : 0;
    iter->internal.checksum = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM).offset;
    if (image_is_mapped(image))
        iter->walk.status = PEGATE_ERR_MAPPED;
    else if (iter->internal.checksum == 0)
        iter->walk.status = PEGATE_ERR_FORMAT;
}

/* The headers, less CheckSum and the certificate entry, which a short header may lack. */
static digest_step header_step(const pegate_digest_iter *iter, uint32_t entry, uint32_t step)
{
    const uint32_t checksum = iter->internal.checksum;
    /* SizeOfHeaders comes just before CheckSum. */
    digest_step range = { checksum + 4, iter->walk.internal.image->size_of_headers, checksum - 4,
                          PEGATE_NO_SECTION };

    if (step == 0) {
        range.start = 0;
        range.end = checksum;
    } else if (step == 1) {
        range.end = entry != 0 ? entry : range.start;
    } else if (entry != 0) {
        range.start = entry + DIRECTORY_ENTRY_SIZE;
    }
    return range;
}

/*
 * A key orders sections with raw data by pointer, then by index. UINT64_MAX if there is none.
 * Sorting needs memory, so a short table is searched at each turn, and a long one taken as it is.
 */
static uint64_t next_key(const pegate_digest_iter *iter, uint32_t turn)
{
    const pegate_image *image = iter->walk.internal.image;
    const bool searches = image->section_count <= FEW_SECTIONS;
    const uint32_t end = searches ? image->section_count : turn + 1;
    uint64_t least = UINT64_MAX;

    /*@ loop assigns i, least; loop variant end - i; */
    for (uint32_t i = searches ? 0 : turn; i < end; i++) {
        const uint32_t header = section_header_offset(image, i);
        const uint64_t key = (uint64_t)file_u32(image, header + SECTION_RAW_POINTER) << 32 | i;

        if (file_u32(image, header + SECTION_RAW_SIZE) != 0 &&
            (!searches || key >= iter->internal.next_key))
            least = smaller(least, key);
    }
    return least;
}

static digest_step section_step(pegate_digest_iter *iter, uint32_t turn)
{
    const pegate_image *image = iter->walk.internal.image;
    const uint64_t key = next_key(iter, turn);

    if (key == UINT64_MAX)
        return (digest_step){ 0, 0, 0, 0 };
    const uint32_t pointer = (uint32_t)(key >> 32);
    const uint32_t header = section_header_offset(image, (uint32_t)key);
    const uint32_t size = file_u32(image, header + SECTION_RAW_SIZE);

    if (pointer < iter->internal.raw_end)
        walk_stop(&iter->walk,
                  key < iter->internal.next_key ? PEGATE_ERR_SECTION_ORDER : PEGATE_ERR_RAW_OVERLAP,
                  header + SECTION_RAW_POINTER);
    iter->internal.next_key = key + 1;
    iter->internal.raw_end = wide_add(pointer, size);
    iter->internal.hashed += size;
    return (digest_step){ pointer, wide_add(pointer, size), header + SECTION_RAW_SIZE,
                          (uint32_t)key };
}

/* The specification uses the number of bytes hashed as an offset, which it is not after a gap. */
static digest_step trailer_step(pegate_digest_iter *iter, pegate_directory table)
{
    const pegate_bytes file = iter->walk.internal.image->bytes;

    if (table.size != 0 && !span_has(file, table.virtual_address, table.size))
        walk_stop(&iter->walk, PEGATE_ERR_CERTIFICATE_TABLE, table.offset);
    return (digest_step){ iter->internal.hashed, excess(file.size, table.size), table.offset,
                          PEGATE_NO_SECTION };
}

/* Takes one step, whose range may be empty. */
static digest_step take_step(pegate_digest_iter *iter, pegate_directory table)
{
    const uint32_t at = iter->walk.internal.position++;

    if (at < HEADER_STEPS)
        return header_step(iter, table.offset, at);
    if (at - HEADER_STEPS < iter->walk.internal.image->section_count)
        return section_step(iter, at - HEADER_STEPS);
    return trailer_step(iter, table);
}

/* Member by member, and apart from the walk, since that is what the provers follow. */
static void set_range(pegate_digest_range *range, pegate_bytes bytes, uint32_t offset,
                      uint32_t section)
{
    range->bytes.data = bytes.data;
    range->bytes.size = bytes.size;
    range->offset = offset;
    range->section = section;
}

pegate_status pegate_digest_next(pegate_digest_iter *iter, pegate_digest_range *range)
{
    static const uint8_t zeros[8] = { 0 };
    pegate_walk *walk = &iter->walk;
    const pegate_image *image = walk->internal.image;
    const pegate_directory table = pegate_directory_or_zero(image, PEGATE_DIRECTORY_CERTIFICATE);

    /*@ loop invariant walk_fine(walk) && digest_left(iter) <= \at(digest_left(iter), Pre);
        loop assigns DIGEST_STATE(iter); loop variant digest_left(iter); */
    while (walk_ok(walk) && walk->internal.position < HEADER_STEPS + image->section_count + 1) {
        const digest_step step = take_step(iter, table);

        if (step.start > step.end || step.end > image->bytes.size)
            return walk_stop(walk, PEGATE_ERR_TRUNCATED, step.blamed);
        if (step.start == step.end)
            continue;
        set_range(range, span_slice(image->bytes, step.start, step.end - step.start),
                  (uint32_t)step.start, step.section);
        return walk->status;
    }
    if (!walk_ok(walk) || table.size != 0 || iter->internal.padding % 8 == 0)
        return walk_end(walk);
    set_range(range, (pegate_bytes){ zeros, iter->internal.padding % 8 },
              (uint32_t)image->bytes.size, PEGATE_NO_SECTION);
    iter->internal.padding = 0;
    return PEGATE_OK;
}
