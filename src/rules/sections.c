/* The rules on one section header. */
#include "core/machine.h"
#include "rules/subjects.h"

enum {
    /* NO_PAD, LNK_INFO, LNK_REMOVE, LNK_COMDAT, the alignment code and LNK_NRELOC_OVFL */
    SECTION_FLAGS_OBJECT_ONLY = 0x01f01a08,
    /* The low type bits, LNK_OTHER, and MEM_PURGEABLE, _LOCKED and _PRELOAD among unnamed ones */
    SECTION_FLAGS_RESERVED = 0x000f2517,
    /* Among those, and on 32-bit Arm the mark of Thumb code */
    SECTION_FLAG_16BIT = 0x00020000
};

/*
 * The end of an earlier section that `part` overlaps, or 0. A long table has to ascend, since that
 * takes one comparison for each section: there, starting too low counts as overlapping.
 */
static uint64_t end_of_overlapped(const pegate_image *image, uint32_t index, image_part part)
{
    /*@ loop assigns number; loop variant number; */
    for (uint32_t number = index; number > 0; number--) {
        const image_part other = pegate_part(image, number);

        if (other.size == 0)
            continue;
        if (image->section_count > FEW_SECTIONS ||
            ranges_overlap(part.rva, part_end(part), other.rva, part_end(other)))
            return part_end(other);
    }
    return 0;
}

static void judge_place_in_memory(rule_judge *judge, uint32_t index, image_part part)
{
    const pegate_image *image = judge->image;
    const uint32_t alignment = image->section_alignment;
    /* Part `index` is the section before, or the headers. */
    const uint64_t previous_end = part_end(pegate_part(image, index));
    /* An empty section takes no memory, wherever it claims to lie. */
    const bool takes_memory = part.size != 0;
    const uint64_t overlapped = takes_memory ? end_of_overlapped(image, index, part) : 0;

    if (takes_memory && part.rva < image->internal.headers_end)
        pegate_report(judge, &RULE_SECTION_IN_HEADERS, part.rva, image->internal.headers_end);
    else if (part.rva < overlapped)
        pegate_report(judge, &RULE_SECTION_OVERLAP, part.rva, overlapped);
    else
        pegate_expect_at_least(judge, &RULE_SECTION_ORDER, part.rva, previous_end);
    if (index != 0)
        pegate_expect_at_most(judge, &RULE_SECTION_GAP, part.rva,
                              aligned_up(previous_end, alignment));
    pegate_expect_aligned(judge, &RULE_SECTION_ADDRESS_ALIGNMENT, part.rva, alignment);
    if (takes_memory)
        pegate_expect_at_least(judge, &RULE_IMAGE_SIZE_SECTIONS, image->size_of_image,
                               part_end(part));
}

static void judge_place_in_file(rule_judge *judge, uint32_t index, uint32_t rva)
{
    const pegate_image *image = judge->image;
    const uint32_t size = pegate_section_u32(image, index, SECTION_RAW_SIZE_AT);
    const uint32_t pointer = pegate_section_u32(image, index, SECTION_RAW_POINTER_AT);
    const uint64_t file_end = (uint64_t)image->bytes.size + image->internal.origin;

    pegate_expect_aligned(judge, &RULE_RAW_SIZE_ALIGNMENT, size, image->file_alignment);
    pegate_expect_aligned(judge, &RULE_RAW_OFFSET_ALIGNMENT, pointer, image->file_alignment);
    if (size == 0)
        return;
    pegate_expect_at_least(judge, &RULE_RAW_DATA_IN_HEADERS, pointer, image->size_of_headers);
    pegate_expect_at_least(judge, &RULE_TE_RAW_OFFSET, pointer, image->size_of_headers);
    if (pointer == 0) /* the section has no data in the file */
        return;
    if (pointer > file_end)
        pegate_report(judge, &RULE_RAW_OFFSET_OUTSIDE_FILE, pointer, file_end);
    else
        pegate_expect_at_most(judge, &RULE_RAW_DATA_TRUNCATED, size, file_end - pointer);
    if (image->section_alignment < pegate_page_size(image->machine))
        pegate_expect_equal(judge, &RULE_LOW_ALIGNMENT_OFFSET, pointer, rva);
}

void pegate_judge_section(rule_judge *judge, uint32_t index)
{
    const image_part part = part_of_section(judge->image, index);

    judge_enter_section(judge, index);
    judge_place_in_memory(judge, index, part);
    judge_place_in_file(judge, index, part.rva);
    if ((part.characteristics & PEGATE_SECTION_EXECUTE) != 0)
        pegate_expect_clear(judge, &RULE_NX_WRITABLE_CODE, part.characteristics,
                            PEGATE_SECTION_WRITE);
}

/* 0 for a section that has no data in the file. */
static uint32_t raw_data_start(const pegate_image *image, uint32_t index)
{
    return pegate_section_u32(image, index, SECTION_RAW_SIZE_AT) != 0
               ? pegate_section_u32(image, index, SECTION_RAW_POINTER_AT)
               : 0;
}

void pegate_judge_raw_order(rule_judge *judge, uint32_t index)
{
    const uint32_t start = raw_data_start(judge->image, index);
    uint32_t previous = 0;

    if (start == 0)
        return;
    /*@ loop assigns i, previous; loop variant i; */
    for (uint32_t i = index; i > 0 && previous == 0; i--)
        previous = raw_data_start(judge->image, i - 1);
    pegate_expect_at_least(judge, &RULE_RAW_DATA_ORDER, start, previous);
}

static void advise_section_place(rule_judge *judge, pegate_bytes header)
{
    const uint32_t virtual_size = span_u32(header, SECTION_VIRTUAL_SIZE_AT);

    if (span_u32(header, SECTION_RAW_SIZE_AT) != 0 &&
        judge->image->section_alignment >= SMALLEST_PAGE)
        pegate_expect_aligned(judge, &RULE_RAW_OFFSET_AMBIGUOUS,
                              span_u32(header, SECTION_RAW_POINTER_AT), WINDOWS_SECTOR);
    pegate_expect_equal(judge, &RULE_OBJECT_VIRTUAL_SIZE, virtual_size, 0);
    pegate_expect_equal(judge, &RULE_OBJECT_VIRTUAL_ADDRESS, span_u32(header, SECTION_RVA_AT), 0);
}

static void advise_linker_fields(rule_judge *judge, pegate_bytes header)
{
    const uint32_t flags = span_u32(header, SECTION_FLAGS_AT);
    const bool is_arm = pegate_machine_family(judge->image->machine) == FAMILY_ARM;

    pegate_expect_equal(judge, &RULE_SECTION_COFF_RELOCATIONS,
                        span_u16(header, SECTION_RELOCATION_COUNT_AT), 0);
    pegate_expect_equal(judge, &RULE_SECTION_LINE_NUMBERS, span_u16(header, SECTION_LINE_COUNT_AT),
                        0);
    pegate_expect_clear(judge, &RULE_SECTION_OBJECT_FLAGS, flags, SECTION_FLAGS_OBJECT_ONLY);
    pegate_expect_clear(judge, &RULE_SECTION_FLAGS_RESERVED, flags,
                        is_arm ? SECTION_FLAGS_RESERVED & ~SECTION_FLAG_16BIT
                               : SECTION_FLAGS_RESERVED);
}

void pegate_advise_section(rule_judge *judge, uint32_t index)
{
    const pegate_bytes header = section_header_bytes(judge->image, index);

    judge_enter_section(judge, index);
    advise_section_place(judge, header);
    advise_linker_fields(judge, header);
}
