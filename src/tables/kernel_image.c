/* The rules on a unified kernel image, whose sections hold a kernel and what it boots with. */
#include "core/span_text.h"
#include "open/image_headers.h"
#include "tables/subjects.h"

enum { SECTION_NAME_SIZE = 8 };

/* Those that a profile has at most once. Device trees and firmware images may repeat. */
static const char single_sections[][SECTION_NAME_SIZE + 1] = { ".linux",  ".osrel", ".cmdline",
                                                               ".initrd", ".ucode", ".splash",
                                                               ".uname",  ".hwids", ".pcrsig",
                                                               ".pcrpkey" };

static bool has_name(const pegate_image *image, uint32_t index, const char *name)
{
    const pegate_bytes stored =
        span_slice(section_header_bytes(image, index), 0, SECTION_NAME_SIZE);

    return span_equal(pegate_span_until_nul(stored), pegate_span_of_string(name));
}

static void advise_repeated_sections(rule_judge *judge, const pegate_image *image)
{
    uint32_t seen = 0; /* a bit for each of single_sections */

    for (uint32_t index = 0; index < image->section_count; index++) {
        if (has_name(image, index, ".profile"))
            seen = 0;
        for (uint32_t i = 0; i < COUNT_OF(single_sections); i++) {
            if (!has_name(image, index, single_sections[i]))
                continue;
            if ((seen & 1U << i) != 0) {
                judge_enter_section(judge, index);
                pegate_report(judge, &RULE_KERNEL_SECTION_REPEATED, index, 0);
                return;
            }
            seen |= 1U << i;
        }
    }
}

static void advise_inner_kernels(rule_judge *judge, const pegate_image *image)
{
    for (uint32_t index = 0; index < image->section_count; index++) {
        const image_part part = part_of_section(image, index);
        pegate_image kernel = { .bytes = span_clip(image->bytes, part.offset, part.stored) };

        /* Only its headers, so that many sections over the same bytes cost little. */
        if (!has_name(image, index, ".linux") || pegate_open_image_headers(&kernel) != PEGATE_OK ||
            (kernel.dll_characteristics & PEGATE_DLL_NX_COMPAT) != 0)
            continue;
        judge->section = index;
        judge->record =
            part.offset + pegate_field_or_zero(&kernel, PEGATE_FIELD_DLL_CHARACTERISTICS).offset;
        pegate_report(judge, &RULE_NX_INNER_KERNEL, kernel.dll_characteristics,
                      PEGATE_DLL_NX_COMPAT);
        return;
    }
}

void pegate_advise_kernel_image(rule_judge *judge)
{
    if (!pegate_judge_minds(judge, &RULE_KERNEL_SECTION_REPEATED))
        return;
    advise_repeated_sections(judge, judge->image);
    advise_inner_kernels(judge, judge->image);
}
