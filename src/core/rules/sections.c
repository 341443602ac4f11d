/* The rules on one section header. */
#include "core/image/machine.h"
#include "core/rules/subjects.h"

/*
 * The end of an earlier section that `part` overlaps, or 0. A long table has to ascend, since that
 * takes one comparison for each section: there, starting too low counts as overlapping.
 */
static uint64_t end_of_overlapped(const pegate_image *image, uint32_t index, image_part part)
{
    const uint32_t previous_part = index; /* this section is part index + 1 */

    if (image->section_count > FEW_SECTIONS) {
        const uint32_t before = pegate_ordering_part(image, previous_part);

        return before != 0 ? part_end(pegate_part(image, before)) : 0;
    }
    /*@ loop assigns number; loop variant number; */
    for (uint32_t number = previous_part; number > 0; number--) {
        const image_part other = pegate_part(image, number);

        if (other.size != 0 && ranges_overlap(part.rva, part_end(part), other.rva, part_end(other)))
            return part_end(other);
    }
    return 0;
}

static void judge_place_in_memory(rule_judge *judge, uint32_t index, image_part part)
{
    const pegate_image *image = judge->image;
    const rule_place place = section_at(image, index);
    const uint32_t alignment = image->section_alignment;
    /* Part `index` is the section before, or the headers. */
    const uint64_t previous_end = part_end(pegate_part(image, index));
    /* An empty section takes no memory, wherever it claims to lie. */
    const bool takes_memory = part.size != 0;
    const uint64_t overlapped =
        section_counts_in_order(image, index) ? end_of_overlapped(image, index, part) : 0;

    /* The first two are errors in every profile, so neither can hide the next from a verdict. */
    if (takes_memory && part.rva < image->internal.headers_end)
        pegate_report(judge, place, RULE_SECTION_IN_HEADERS, part.rva, image->internal.headers_end);
    else if (part.rva < overlapped)
        pegate_report(judge, place, RULE_SECTION_OVERLAP, part.rva, overlapped);
    else
        pegate_expect_at_least(judge, place, RULE_SECTION_ORDER, part.rva, previous_end);
    if (index != 0)
        pegate_expect_at_most(judge, place, RULE_SECTION_GAP, part.rva,
                              aligned_up(previous_end, alignment));
    pegate_expect_aligned(judge, place, RULE_SECTION_ADDRESS_ALIGNMENT, part.rva, alignment);
    if (takes_memory)
        pegate_expect_at_least(judge, place, RULE_IMAGE_SIZE_SECTIONS, image->size_of_image,
                               part_end(part));
}

void pegate_judge_section_in_file(rule_judge *judge, uint32_t index)
{
    const pegate_image *image = judge->image;
    const rule_place place = section_at(image, index);
    const uint32_t size = pegate_section_u32(image, index, SECTION_RAW_SIZE_AT);
    const uint32_t pointer = pegate_section_u32(image, index, SECTION_RAW_POINTER_AT);
    const uint64_t file_end = (uint64_t)image->bytes.size + image->internal.origin;

    pegate_expect_aligned(judge, place, RULE_RAW_SIZE_ALIGNMENT, size, image->file_alignment);
    pegate_expect_aligned(judge, place, RULE_RAW_OFFSET_ALIGNMENT, pointer, image->file_alignment);
    if (size == 0)
        return;
    pegate_expect_at_least(judge, place, RULE_RAW_DATA_IN_HEADERS, pointer, image->size_of_headers);
    pegate_expect_at_least(judge, place, RULE_TE_RAW_OFFSET, pointer, image->size_of_headers);
    if (pointer == 0) /* the section has no data in the file */
        return;
    if (pointer > file_end)
        pegate_report(judge, place, RULE_RAW_OFFSET_OUTSIDE_FILE, pointer, file_end);
    else
        pegate_expect_at_most(judge, place, RULE_RAW_DATA_TRUNCATED, size, file_end - pointer);
    if (image->section_alignment < pegate_page_size(image->machine))
        pegate_expect_equal(judge, place, RULE_LOW_ALIGNMENT_OFFSET, pointer,
                            pegate_section_u32(image, index, SECTION_RVA_AT));
}

void pegate_judge_section(rule_judge *judge, uint32_t index)
{
    const image_part part = part_of_section(judge->image, index);

    judge_place_in_memory(judge, index, part);
    pegate_judge_section_in_file(judge, index);
    if ((part.characteristics & PEGATE_SECTION_EXECUTE) != 0)
        pegate_expect_clear(judge, section_at(judge->image, index), RULE_NX_WRITABLE_CODE,
                            part.characteristics, PEGATE_SECTION_WRITE);
}
