/* The rules on a unified kernel image, whose sections hold a kernel and what it boots with. */
#include "advise/loaders/conditions.h"
#include "advise/tables/subjects.h"
#include "core/rules/check.h"
#include "core/span/span_text.h"

/* A step runs again for each finding, so the count of faulty kernels bounds the work. */
enum { SECTION_NAME_SIZE = 8, MOST_FAULTY_KERNELS = 16 };

/* The first versions of systemd-stub to read MajorImageVersion, and to do without LoadImage. */
enum { STUB_ASKS_VERSION = 252, STUB_LOADS_BY_ITSELF = 258 };

/* One .linux section, and what has been found in it. */
typedef struct {
    rule_judge *judge;
    uint32_t stub_version; /* 0 unless the stub is systemd's */
    uint32_t index;
    uint32_t offset; /* of its bytes, in the file */
    bool has_finding;
} kernel_review;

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

/* The first section of that name, or the count of sections. */
static uint32_t find_section(const pegate_image *image, const char *name)
{
    uint32_t index = 0;

    while (index < image->section_count && !has_name(image, index, name))
        index++;
    return index;
}

static pegate_bytes stored_bytes(const pegate_image *image, image_part part)
{
    return span_clip(image->bytes, part.offset, part.stored);
}

/* What a stub demands beyond a sound kernel depends on its version, which it states in .sdmagic. */
static uint32_t systemd_stub_version(const pegate_image *image)
{
    const pegate_bytes prefix = SPAN_OF_LITERAL("#### LoaderInfo: systemd-stub ");
    const uint32_t index = find_section(image, ".sdmagic");

    if (index == image->section_count)
        return 0;
    const pegate_bytes text = stored_bytes(image, part_of_section(image, index));
    const size_t digits_at = prefix.size + (span_u8(text, prefix.size) == 'v');
    const uint64_t version = pegate_span_decimal(span_slice(text, digits_at, sizeof "252" - 1));

    return span_equal(span_slice(text, 0, prefix.size), prefix) && version <= LARGEST_U32
               ? (uint32_t)version
               : 0;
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
                pegate_report(judge, section_at(image, index), RULE_KERNEL_SECTION_REPEATED, index,
                              0);
                return;
            }
            seen |= 1U << i;
        }
    }
}

/* The .profile section of the first profile that has no kernel, or the count of sections. */
static uint32_t profile_without_kernel(const pegate_image *image)
{
    uint32_t waiting = image->section_count;

    for (uint32_t index = 0; index < image->section_count; index++) {
        if (has_name(image, index, ".linux")) {
            waiting = image->section_count;
        } else if (has_name(image, index, ".profile")) {
            if (waiting != image->section_count)
                break;
            waiting = index;
        }
    }
    return waiting;
}

/* A bare stub and an add-on have no kernel either, and are as they should be. */
static void advise_missing_kernel(rule_judge *judge, const pegate_image *image,
                                  uint32_t stub_version)
{
    const uint32_t kernel = find_section(image, ".linux");
    uint32_t blamed = image->section_count;

    if (kernel == image->section_count && stub_version != 0)
        blamed = find_section(image, ".initrd");
    else if (kernel != image->section_count && find_section(image, ".profile") < kernel)
        blamed = profile_without_kernel(image);
    if (blamed != image->section_count)
        pegate_report(judge, section_at(image, blamed), RULE_KERNEL_MISSING, 0, 1);
}

/* `offset` is that of a field in the kernel. The finding has its place in the image around it. */
static void report_within(kernel_review *review, uint32_t offset, rule_id rule, uint64_t found,
                          uint64_t wanted)
{
    const rule_place place = { .record = review->offset + offset, .section = review->index };

    review->has_finding |= pegate_judge_minds(review->judge, rule);
    pegate_report(review->judge, place, rule, found, wanted);
}

static void report_section(kernel_review *review, rule_id rule, uint64_t found, uint64_t wanted)
{
    review->has_finding = true;
    pegate_report(review->judge, section_at(review->judge->image, review->index), rule, found,
                  wanted);
}

static uint32_t field_offset(const pegate_image *kernel, pegate_field_id id)
{
    return pegate_field_or_zero(kernel, id).offset;
}

/* A 32-bit x86 stub can also start a 64-bit kernel. */
static bool can_start(uint32_t stub, uint32_t kernel)
{
    return kernel == stub || (stub == PEGATE_MACHINE_I386 && kernel == PEGATE_MACHINE_AMD64);
}

/* A stub that loads the kernel itself applies no fixup, and copies all of a section's raw data. */
static void advise_copied_kernel(kernel_review *review, const pegate_image *kernel)
{
    const pegate_directory table =
        pegate_directory_or_zero(kernel, PEGATE_DIRECTORY_BASE_RELOCATION);

    if (table.size != 0) {
        report_within(review, table.offset + DIRECTORY_SIZE_AT, RULE_KERNEL_RELOCATIONS, table.size,
                      0);
        return;
    }
    for (uint32_t i = 0; i < kernel->section_count; i++) {
        const uint32_t raw_size = pegate_section_u32(kernel, i, SECTION_RAW_SIZE_AT);
        const uint32_t virtual_size = pegate_section_u32(kernel, i, SECTION_VIRTUAL_SIZE_AT);

        if (raw_size > virtual_size) {
            report_within(review, section_header_offset(kernel, i) + SECTION_RAW_SIZE_AT,
                          RULE_KERNEL_RAW_SIZE, raw_size, virtual_size);
            return;
        }
    }
}

/* An x86 kernel of version 0 is entered by the handover protocol, which loads no PE image. */
static void advise_for_systemd_stub(kernel_review *review, const pegate_image *kernel)
{
    const pegate_field version = pegate_field_or_zero(kernel, PEGATE_FIELD_MAJOR_IMAGE_VERSION);

    if (version.value == 0 && !has_x86_linux_header(kernel))
        report_within(review, version.offset, RULE_KERNEL_IMAGE_VERSION, 0, 1);
    else if (version.value != 0 && review->stub_version >= STUB_LOADS_BY_ITSELF)
        advise_copied_kernel(review, kernel);
}

static void advise_opened_kernel(kernel_review *review, const pegate_image *kernel)
{
    const uint32_t stub_machine = review->judge->image->machine;
    const uint32_t subsystem_at = field_offset(kernel, PEGATE_FIELD_SUBSYSTEM);
    pegate_finding fault;

    if (!can_start(stub_machine, kernel->machine))
        report_within(review, field_offset(kernel, PEGATE_FIELD_MACHINE), RULE_KERNEL_MACHINE,
                      kernel->machine, stub_machine);
    else if (pegate_core_check(kernel, PEGATE_PROFILE_UEFI, &fault) == PEGATE_ERR_REJECTED)
        report_within(review, fault.offset, RULE_KERNEL_REJECTED, fault.offset, 0);
    else if (!image_is_efi(kernel))
        report_within(review, subsystem_at, RULE_KERNEL_REJECTED, subsystem_at, 0);
    else if (review->stub_version >= STUB_ASKS_VERSION)
        advise_for_systemd_stub(review, kernel);
    if ((kernel->dll_characteristics & PEGATE_DLL_NX_COMPAT) == 0)
        report_within(review, field_offset(kernel, PEGATE_FIELD_DLL_CHARACTERISTICS),
                      RULE_NX_INNER_KERNEL, kernel->dll_characteristics, PEGATE_DLL_NX_COMPAT);
}

/* Padding may follow the kernel, so it is cut to the size that its own headers give it. */
static void advise_inner_kernel(kernel_review *review, pegate_bytes stored)
{
    uint64_t needed = 0;
    pegate_image kernel;
    const bool is_measured = pegate_measure(stored.data, stored.size, &needed) == PEGATE_OK;
    const bool starts_as_pe = span_u16(stored, 0) == ('M' | 'Z' << 8);

    if (stored.size == 0 || (starts_as_pe && needed > stored.size))
        report_section(review, RULE_KERNEL_TRUNCATED, stored.size, needed);
    else if (!starts_as_pe ||
             pegate_open_image(&kernel, stored.data, is_measured ? (size_t)needed : 0) != PEGATE_OK)
        report_within(review, 0, RULE_KERNEL_NOT_PE, span_u16(stored, 0), 0);
    else
        advise_opened_kernel(review, &kernel);
}

/* Sections may share their bytes, so this looks at no more of them than the file has. */
static void advise_inner_kernels(rule_judge *judge, const pegate_image *image,
                                 uint32_t stub_version)
{
    uint64_t seen = 0;
    uint32_t faulty = 0;

    for (uint32_t index = 0;
         index < image->section_count && seen <= image->bytes.size && faulty < MOST_FAULTY_KERNELS;
         index++) {
        if (!has_name(image, index, ".linux"))
            continue;
        const image_part part = part_of_section(image, index);
        const pegate_bytes stored = stored_bytes(image, part);
        kernel_review review = { judge, stub_version, index, part.offset, false };

        advise_inner_kernel(&review, stored);
        seen += stored.size;
        faulty += review.has_finding;
    }
}

void pegate_advise_kernel_image(rule_judge *judge)
{
    const uint32_t stub_version = systemd_stub_version(judge->image);

    advise_repeated_sections(judge, judge->image);
    advise_missing_kernel(judge, judge->image, stub_version);
    advise_inner_kernels(judge, judge->image, stub_version);
}
