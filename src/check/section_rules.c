/* The rules on one section header. */
#include "check/judge.h"

static void judge_place_in_memory(rule_judge *judge, uint32_t index, image_part part)
{
    const pegate_image *image = judge->image;
    const uint64_t previous_end = part_end(pegate_part(image, index));

    if (index == 0) {
        EXPECT(judge, SECTION_IN_HEADERS, part.rva, previous_end);
    } else {
        EXPECT(judge, SECTION_OVERLAP, part.rva, previous_end);
        EXPECT(judge, SECTION_GAP, part.rva, round_up(previous_end, image->section_alignment));
    }
    EXPECT(judge, SECTION_ADDRESS_ALIGNMENT, part.rva, image->section_alignment);
    EXPECT(judge, IMAGE_SIZE_SECTIONS, image->size_of_image, part_end(part));
}

static void judge_place_in_file(rule_judge *judge, uint32_t rva)
{
    const pegate_image *image = judge->image;
    const uint32_t size = file_u32(image, judge->record + SECTION_RAW_SIZE);
    const uint32_t pointer = file_u32(image, judge->record + SECTION_RAW_POINTER);

    EXPECT(judge, RAW_SIZE_ALIGNMENT, size, image->file_alignment);
    EXPECT(judge, RAW_OFFSET_ALIGNMENT, pointer, image->file_alignment);
    if (size == 0)
        return;
    EXPECT(judge, RAW_DATA_IN_HEADERS, pointer, image->size_of_headers);
    EXPECT(judge, TE_RAW_OFFSET, pointer, image->size_of_headers);
    if (pointer == 0)
        return;
    const uint64_t file_end = (uint64_t)image->bytes.size + image->internal.origin;
    if (pointer > file_end)
        EXPECT(judge, RAW_OFFSET_OUTSIDE_FILE, pointer, file_end);
    else
        EXPECT(judge, RAW_DATA_TRUNCATED, size, file_end - pointer);
    if (image->section_alignment < pegate_page_size(image->machine))
        EXPECT(judge, LOW_ALIGNMENT_OFFSET, pointer, rva);
}

void pegate_judge_section(rule_judge *judge, uint32_t index)
{
    const image_part part = pegate_part(judge->image, index + 1);

    judge_enter_section(judge, index);
    judge_place_in_memory(judge, index, part);
    judge_place_in_file(judge, part.rva);
    if ((part.characteristics & PEGATE_SECTION_EXECUTE) != 0)
        EXPECT(judge, NX_WRITABLE_CODE, part.characteristics, PEGATE_SECTION_WRITE);
}
