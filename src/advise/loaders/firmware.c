/* The rules on the machine, and those that several loaders share. */
#include "advise/loaders/conditions.h"
#include "advise/loaders/loaders.h"

/* EDK2 and shim read this much at the PE signature, however short the headers are. */
enum { LONGEST_HEADERS = 264 };

/* Firmware interprets EFI byte code. Three numbers are in use for 32-bit Arm. */
static bool runs_on(uint32_t image_machine, uint32_t machine)
{
    return image_machine == machine || image_machine == PEGATE_MACHINE_EBC ||
           (machine_is_arm32(image_machine) && machine_is_arm32(machine));
}

void pegate_firmware_headers(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const uint32_t signature = excess32(image->internal.header, PE_SIGNATURE_SIZE);
    const uint32_t table_end = section_header_offset(image, image->section_count);

    if (judge->machine != 0 && !runs_on(image->machine, judge->machine))
        pegate_report(judge, HEADERS, RULE_MACHINE_MISMATCH, image->machine, judge->machine);
    pegate_expect_at_least(judge, record_at(signature), RULE_HEADERS_NEAR_END, image->bytes.size,
                           wide_add(signature, LONGEST_HEADERS));
    pegate_expect_at_least(judge, HEADERS, RULE_IMAGE_SIZE_SPARE, image->size_of_image,
                           wide_add(table_end, SECTION_HEADER_SIZE));
    pegate_expect_at_most(judge, HEADERS, RULE_MEMORY_DEMAND,
                          wide_add(image->size_of_image, image->section_alignment),
                          most_memory(image));
}

static bool lies_in_parts(memory_reader *reader, const pegate_image *image, uint32_t rva,
                          uint32_t size)
{
    const bool in_last_part =
        rva >= reader->part.rva && wide_add(rva, size) <= part_end(reader->part);

    /*@ loop assigns i, *reader; loop variant size - i; */
    for (uint32_t i = 0; !in_last_part && i < size; i++)
        (void)pegate_read_memory(reader, image, wide_add(rva, i), 1);
    return !reader->strayed;
}

void pegate_firmware_contents(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    memory_reader reader = { .strayed = false };
    fixup_iter iter;

    if (!pegate_judge_minds(judge, RULE_FIXUP_BETWEEN_SECTIONS))
        return;
    fixup_begin(&iter, image);
    /*@ loop assigns FIXUP_STATE(&iter), reader; loop variant FIXUPS_LEFT(&iter); */
    while (pegate_fixup_next(&iter) == PEGATE_OK) {
        if (!lies_in_parts(&reader, image, iter.offset + image->internal.origin,
                           pegate_fixup_size(iter.kind))) {
            pegate_report(judge, record_at(iter.entry.offset), RULE_FIXUP_BETWEEN_SECTIONS,
                          iter.entry.rva, 0);
            return;
        }
    }
}
