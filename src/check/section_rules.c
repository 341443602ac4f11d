/* The rules on one section header. */
#include "check/judge.h"

enum {
    /* NO_PAD, LNK_INFO, LNK_REMOVE, LNK_COMDAT, the alignment code and LNK_NRELOC_OVFL */
    SECTION_FLAGS_OBJECT_ONLY = 0x01f01a08,
    /* The low type bits, LNK_OTHER, and MEM_PURGEABLE, _LOCKED and _PRELOAD among unnamed ones */
    SECTION_FLAGS_RESERVED = 0x000f2517
};

static void judge_place_in_memory(rule_judge *judge, uint32_t index)
{
    const pegate_image *image = judge->image;
    const uint64_t previous_end = part_end(pegate_part(image, index));
    const image_part part = pegate_part(image, index + 1);

    if (index == 0) {
        EXPECT(judge, SECTION_IN_HEADERS, part.rva, previous_end);
    } else {
        EXPECT(judge, SECTION_OVERLAP, part.rva, previous_end);
        EXPECT(judge, SECTION_GAP, part.rva, round_up(previous_end, image->section_alignment));
    }
    EXPECT(judge, SECTION_ADDRESS_ALIGNMENT, part.rva, image->section_alignment);
    EXPECT(judge, IMAGE_SIZE_SECTIONS, image->size_of_image, part_end(part));
}

static void judge_place_in_file(rule_judge *judge, pegate_bytes header)
{
    const pegate_image *image = judge->image;
    const uint64_t file_end = (uint64_t)image->bytes.size + image->internal.origin;
    const uint32_t size = span_u32(header, 16);
    const uint32_t pointer = span_u32(header, 20);

    EXPECT(judge, RAW_SIZE_ALIGNMENT, size, image->file_alignment);
    EXPECT(judge, RAW_OFFSET_ALIGNMENT, pointer, image->file_alignment);
    if (size == 0)
        return;
    EXPECT(judge, RAW_DATA_IN_HEADERS, pointer, image->size_of_headers);
    EXPECT(judge, TE_RAW_OFFSET, pointer, image->size_of_headers);
    if (pointer == 0)
        return;
    EXPECT(judge, RAW_OFFSET_OUTSIDE_FILE, pointer, file_end);
    if (pointer <= file_end)
        EXPECT(judge, RAW_DATA_TRUNCATED, size, file_end - pointer);
    if (image->section_alignment >= SMALLEST_PAGE)
        EXPECT(judge, RAW_OFFSET_AMBIGUOUS, pointer, SECTOR_SIZE);
    if (image->section_alignment < page_size(image))
        EXPECT(judge, LOW_ALIGNMENT_OFFSET, pointer, span_u32(header, 12));
}

void pegate_judge_section(rule_judge *judge, uint32_t index)
{
    const pegate_bytes header = section_header_bytes(judge->image, index);
    const uint32_t flags = span_u32(header, 36);

    judge->record = section_header_offset(judge->image, index);
    judge->section = index;
    judge_place_in_memory(judge, index);
    judge_place_in_file(judge, header);
    EXPECT(judge, VIRTUAL_SIZE_ZERO, span_u32(header, 8), 1);
    EXPECT(judge, OBJECT_VIRTUAL_SIZE, span_u32(header, 8), 0);
    EXPECT(judge, OBJECT_VIRTUAL_ADDRESS, span_u32(header, 12), 0);
    EXPECT(judge, SECTION_COFF_RELOCATIONS, span_u16(header, 32), 0);
    EXPECT(judge, SECTION_LINE_NUMBERS, span_u16(header, 34), 0);
    EXPECT(judge, SECTION_OBJECT_FLAGS, flags, SECTION_FLAGS_OBJECT_ONLY);
    EXPECT(judge, SECTION_FLAGS_RESERVED, flags, SECTION_FLAGS_RESERVED);
    if ((flags & PEGATE_SECTION_EXECUTE) != 0)
        EXPECT(judge, NX_WRITABLE_CODE, flags, PEGATE_SECTION_WRITE);
}
