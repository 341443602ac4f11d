/* The ranges of the Authenticode digest. */
#include "core/image/fields.h"
#include "core/image/part.h"
#include "core/image/walk.h"

#include <pegate/digest.h>

/* The walk's position counts steps: these, then one for each section, and the trailer. */
enum { BEFORE_CHECKSUM, BEFORE_ENTRY, AFTER_ENTRY, HEADER_STEPS, TRAILER_STEPS = 1 };
enum { CHECKSUM_SIZE = 4, SIZE_OF_HEADERS_SIZE = 4 };

/*
 * What a step hashes. Unless the file has it, the field at `blamed` is at fault. A step that stops
 * the walk still gives a range, but pegate_digest_next returns the error, so it is never hashed.
 */
typedef struct {
    uint64_t start;
    uint64_t end;
    uint32_t blamed;
    uint32_t section;
} digest_step;

static bool has_trailer(const pegate_image *image)
{
    uint64_t hashed = image->size_of_headers;

    /*@ loop assigns i, hashed; loop variant LARGEST_U32 - i; */
    for (uint32_t i = 0; i < image->section_count; i++)
        hashed += pegate_section_u32(image, i, SECTION_RAW_SIZE_AT);
    return hashed < image->bytes.size;
}

void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image, uint32_t flags)
{
    const uint64_t size = image->bytes.size;
    const bool pads = (flags & PEGATE_DIGEST_PAD) != 0 ||
                      ((flags & PEGATE_DIGEST_PAD_TRAILER) != 0 && has_trailer(image));

    pegate_walk_start(&iter->walk, image);
    iter->internal.hashed = iter->internal.raw_end = image->size_of_headers;
    iter->internal.raw_start = 0;
    iter->internal.section = PEGATE_NO_SECTION;
    iter->internal.padding = pads ? (uint32_t)(aligned_up(size, 8) - size) : 0;
    if (image_is_mapped(image))
        iter->walk.status = PEGATE_ERR_MAPPED;
    else if (pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM).size == 0)
        iter->walk.status = PEGATE_ERR_FORMAT;
}

/* The headers, less CheckSum and the certificate entry, which is at `entry` unless that is 0. */
static digest_step header_step(const pegate_image *image, uint32_t entry, uint32_t step)
{
    const uint32_t checksum = pegate_field_or_zero(image, PEGATE_FIELD_CHECK_SUM).offset;
    const uint32_t after_checksum = checksum + CHECKSUM_SIZE;
    const uint32_t blamed = checksum - SIZE_OF_HEADERS_SIZE; /* the field before */
    const uint32_t entry_start = entry != 0 ? entry : after_checksum;
    const uint32_t entry_end = entry != 0 ? entry + DIRECTORY_ENTRY_SIZE : after_checksum;

    if (step == BEFORE_CHECKSUM)
        return (digest_step){ 0, checksum, blamed, PEGATE_NO_SECTION };
    if (step == BEFORE_ENTRY)
        return (digest_step){ after_checksum, entry_start, blamed, PEGATE_NO_SECTION };
    return (digest_step){ entry_end, image->size_of_headers, blamed, PEGATE_NO_SECTION };
}

/* The raw data of the next section in file order. */
static digest_step section_step(pegate_digest_iter *iter)
{
    const pegate_image *image = iter->walk.internal.image;
    const uint32_t index =
        pegate_section_after(image, SECTION_RAW_POINTER_AT, iter->internal.section);
    const uint32_t header = section_header_offset(image, index);
    const uint32_t pointer = pegate_section_u32(image, index, SECTION_RAW_POINTER_AT);
    const uint32_t size = pegate_section_u32(image, index, SECTION_RAW_SIZE_AT);

    iter->internal.section = index;
    if (size == 0)
        return (digest_step){ .start = 0, .end = 0 };
    if (pointer < iter->internal.raw_end)
        walk_stop(&iter->walk,
                  pointer < iter->internal.raw_start ? PEGATE_ERR_SECTION_ORDER
                                                     : PEGATE_ERR_RAW_OVERLAP,
                  header + SECTION_RAW_POINTER_AT);
    iter->internal.raw_start = pointer;
    iter->internal.raw_end = wide_add(pointer, size);
    iter->internal.hashed += size;
    return (digest_step){ pointer, wide_add(pointer, size), header + SECTION_RAW_SIZE_AT, index };
}

/*
 * The specification takes the number of bytes hashed for the trailer's offset, and so do EDK2 and
 * this. After a gap between sections, some bytes are then hashed twice, and the gap may never be.
 */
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
        return header_step(iter->walk.internal.image, table.offset, at);
    if (at - HEADER_STEPS < iter->walk.internal.image->section_count)
        return section_step(iter);
    return trailer_step(iter, table);
}

/* This exists for the prover, which loses track of a pointer that is copied in a struct. */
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

    /*@ MEANING(HASHING_SO_FAR)
        loop invariant walk_fine(walk) && digest_left(iter) <= \at(digest_left(iter), Pre);
        loop assigns DIGEST_STATE(iter); loop variant digest_left(iter); */
    while (walk_ok(walk) &&
           walk->internal.position < HEADER_STEPS + image->section_count + TRAILER_STEPS) {
        const digest_step step = take_step(iter, table);

        if (step.start > step.end || step.end > image->bytes.size)
            return walk_stop(walk, PEGATE_ERR_TRUNCATED, step.blamed);
        if (step.start == step.end)
            continue;
        set_range(range, span_slice(image->bytes, step.start, step.end - step.start),
                  (uint32_t)step.start, step.section);
        return walk->status;
    }
    if (!walk_ok(walk) || table.size != 0 || iter->internal.padding == 0)
        return walk_end(walk);
    set_range(range, span_slice((pegate_bytes){ zeros, sizeof zeros }, 0, iter->internal.padding),
              (uint32_t)image->bytes.size, PEGATE_NO_SECTION);
    iter->internal.padding = 0;
    return PEGATE_OK;
}
