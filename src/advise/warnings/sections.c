/* The warnings on one section header. */
#include "advise/warnings/warnings.h"
#include "core/image/machine.h"

enum {
    /* NO_PAD, LNK_INFO, LNK_REMOVE, LNK_COMDAT, the alignment code and LNK_NRELOC_OVFL */
    SECTION_FLAGS_OBJECT_ONLY = 0x01f01a08,
    /* The low type bits, LNK_OTHER, and MEM_PURGEABLE, _LOCKED and _PRELOAD among unnamed ones */
    SECTION_FLAGS_RESERVED = 0x000f2517,
    /* Among those, and on 32-bit Arm the mark of Thumb code */
    SECTION_FLAG_16BIT = 0x00020000
};

/*
 * Only Windows rounds a pointer down. Whoever asks about firmware need not hear of that if the
 * pointer keeps the file's own alignment, as in Xen: the linker meant it.
 */
static bool is_meant_for_firmware(const rule_judge *judge, uint32_t pointer)
{
    const pegate_image *image = judge->image;

    return profile_in(judge->profile, UNDER_UEFI | UNDER_UEFI_NX) && image_is_efi(image) &&
           is_power_of_two(image->file_alignment) &&
           misalignment(pointer, image->file_alignment) == 0;
}

static void advise_section_place(rule_judge *judge, rule_place place, pegate_bytes header)
{
    const uint32_t virtual_size = span_u32(header, SECTION_VIRTUAL_SIZE_AT);
    const uint32_t pointer = span_u32(header, SECTION_RAW_POINTER_AT);

    if (span_u32(header, SECTION_RAW_SIZE_AT) != 0 &&
        judge->image->section_alignment >= SMALLEST_PAGE && !is_meant_for_firmware(judge, pointer))
        pegate_expect_aligned(judge, place, RULE_RAW_OFFSET_AMBIGUOUS, pointer, WINDOWS_SECTOR);
    pegate_expect_equal(judge, place, RULE_OBJECT_VIRTUAL_SIZE, virtual_size, 0);
    pegate_expect_equal(judge, place, RULE_OBJECT_VIRTUAL_ADDRESS, span_u32(header, SECTION_RVA_AT),
                        0);
}

static void advise_linker_fields(rule_judge *judge, rule_place place, pegate_bytes header)
{
    const uint32_t flags = span_u32(header, SECTION_FLAGS_AT);
    const bool is_arm = pegate_machine_family(judge->image->machine) == FAMILY_ARM;

    pegate_expect_equal(judge, place, RULE_SECTION_COFF_RELOCATIONS,
                        span_u16(header, SECTION_RELOCATION_COUNT_AT), 0);
    pegate_expect_equal(judge, place, RULE_SECTION_LINE_NUMBERS,
                        span_u16(header, SECTION_LINE_COUNT_AT), 0);
    pegate_expect_clear(judge, place, RULE_SECTION_OBJECT_FLAGS, flags, SECTION_FLAGS_OBJECT_ONLY);
    pegate_expect_clear(judge, place, RULE_SECTION_FLAGS_RESERVED, flags,
                        is_arm ? SECTION_FLAGS_RESERVED & ~SECTION_FLAG_16BIT
                               : SECTION_FLAGS_RESERVED);
}

void pegate_advise_section(rule_judge *judge, uint32_t index)
{
    const rule_place place = section_at(judge->image, index);
    const pegate_bytes header = section_header_bytes(judge->image, index);

    advise_section_place(judge, place, header);
    advise_linker_fields(judge, place, header);
}
