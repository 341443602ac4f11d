/*
 * The one reading of where bytes go. An image consists of parts: the headers are part 0 and
 * section i is part i + 1. Translating, checking and mapping all ask here, so they cannot disagree.
 */
#ifndef PEGATE_CORE_IMAGE_PART_H
#define PEGATE_CORE_IMAGE_PART_H

#include "core/image/image.h"

/* Offsets in a section header. */
enum {
    SECTION_VIRTUAL_SIZE_AT = 8,
    SECTION_RVA_AT = 12,
    SECTION_RAW_SIZE_AT = 16,
    SECTION_RAW_POINTER_AT = 20,
    SECTION_RELOCATIONS_AT = 24,
    SECTION_LINES_AT = 28,
    SECTION_RELOCATION_COUNT_AT = 32,
    SECTION_LINE_COUNT_AT = 34,
    SECTION_FLAGS_AT = 36
};

typedef struct {
    uint32_t rva;
    uint32_t size;   /* in memory */
    uint32_t offset; /* in the input, which may be too short for it */
    uint32_t stored; /* bytes that come from the input; the rest is zero fill */
    uint32_t characteristics;
} image_part;

/* Empty past the last section. */
static inline pegate_bytes section_header_bytes(const pegate_image *image, uint32_t index)
{
    return span_record(image->bytes, image->internal.sections, image->section_count,
                       SECTION_HEADER_SIZE, index);
}

static inline uint64_t part_end(image_part part)
{
    return wide_add(part.rva, part.size);
}

/* Whether a part lies inside the image, and not before the RVA `end`. */
static inline bool part_follows(const pegate_image *image, image_part part, uint32_t end)
{
    return part.rva >= end && part_end(part) <= image->size_of_image;
}

/* The 32-bit field `at` bytes into the header of section `index`, which must exist. */
uint32_t pegate_section_u32(const pegate_image *image, uint32_t index, uint32_t at);

/*
 * The section that follows `previous` when they are sorted by the field `at`, and then by index.
 * PEGATE_NO_SECTION stands before the first. Sorting needs memory, so a short table is searched at
 * each call, and a long one is taken as it is: the caller must notice if that one descends.
 * Call it once for each section and no more, since nothing marks the end.
 */
uint32_t pegate_section_after(const pegate_image *image, uint32_t at, uint32_t previous);

/* `number` is at most the count of sections. */
image_part pegate_part(const pegate_image *image, uint32_t number);

static inline image_part part_of_section(const pegate_image *image, uint32_t index)
{
    return pegate_part(image, index + 1);
}

/* The parts in the order of memory. Step 0 gives the headers; each later one moves `section`. */
static inline image_part next_part_in_memory(const pegate_image *image, uint64_t step,
                                             uint32_t *section)
{
    if (step == 0)
        return pegate_part(image, 0);
    *section = pegate_section_after(image, SECTION_RVA_AT, *section);
    return part_of_section(image, *section);
}

/*
 * The part whose address gives part `number` its place in the order of a table. An empty section
 * may claim to lie anywhere, so that is the nearest part at or before it that takes memory. The
 * search is bounded: an empty section that follows FEW_SECTIONS empty ones stands for itself.
 */
uint32_t pegate_ordering_part(const pegate_image *image, uint32_t number);

/* Whether the section's own address must ascend: it takes memory, or stands for itself. */
static inline bool section_counts_in_order(const pegate_image *image, uint32_t index)
{
    return pegate_ordering_part(image, index + 1) == index + 1;
}

/*
 * The first part that holds `rva`, or all zeros. In a long table that does not ascend, only the
 * first FEW_SECTIONS are looked at.
 */
image_part pegate_part_at(const pegate_image *image, uint32_t rva);

#endif
