/* The warnings on boot files, where one changed field does not tell: many kernels, many rows. */
#include "support/test.h"

#include <stdio.h>

enum { KERNEL_SIZE = FILE_SIZE, SECTOR = 0x200 };

static pegate_finding last;

static uint32_t count_findings(pegate_profile profile, pegate_rule rule)
{
    pegate_finding_iter iter;
    pegate_finding finding;
    uint32_t count = 0;

    pegate_finding_begin(&iter, opened(), profile);
    while (pegate_finding_next(&iter, &finding) == PEGATE_OK) {
        if (finding.rule == rule) {
            last = finding;
            count++;
        }
    }
    assert_stopped(iter, END, 0);
    return count;
}

static uint32_t kernel_offset(uint32_t profile)
{
    return (uint32_t)get_from(built, RAW_POINTER(2 * profile + 1));
}

/* Each profile has a kernel of its own, which is the builder's EFI image. */
static void build_profiles(uint32_t count)
{
    uint8_t kernel[KERNEL_SIZE];

    build_efi();
    memcpy(kernel, built, sizeof kernel);
    build_many_sections(2 * count);
    set(SUBSYSTEM, PEGATE_SUBSYSTEM_EFI_APPLICATION);
    for (uint32_t i = 0; i < count; i++) {
        const size_t at = built_size;

        set_section_name(2 * i, ".profile");
        set_section_name(2 * i + 1, ".linux");
        set(RAW_POINTER(2 * i + 1), at);
        set(RAW_SIZE(2 * i + 1), KERNEL_SIZE);
        resize(at + KERNEL_SIZE);
        set_bytes(at, kernel, sizeof kernel);
    }
}

TEST(the_kernel_of_every_profile_is_judged)
{
    build_profiles(40);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI, PEGATE_RULE_KERNEL_MACHINE), 0);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI, PEGATE_RULE_KERNEL_MISSING), 0);
    set(U16(kernel_offset(39) + AT_FILE_HEADER), PEGATE_MACHINE_ARM64);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI, PEGATE_RULE_KERNEL_MACHINE), 1);
    assert_int_equal(last.section, 79);
}

TEST(a_finding_that_the_profile_drops_does_not_end_the_search)
{
    build_profiles(17);
    for (uint32_t i = 0; i < 17; i++)
        set(U16(kernel_offset(i) + OFFSET_OF(DLL_CHARACTERISTICS)), 0);
    set(RAW_SIZE(33), KERNEL_SIZE - SECTOR);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI, PEGATE_RULE_KERNEL_TRUNCATED), 1);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI_NX, PEGATE_RULE_NX_INNER_KERNEL), 16);
}

TEST(sixteen_faulty_kernels_are_reported)
{
    build_profiles(17);
    for (uint32_t i = 0; i < 17; i++)
        set(RAW_SIZE(2 * i + 1), SECTOR);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI, PEGATE_RULE_KERNEL_TRUNCATED), 16);
}

TEST(kernels_that_share_their_bytes_are_read_no_longer_than_the_file_is)
{
    build_profiles(10);
    const uint32_t first = kernel_offset(0);

    set(U16(first), 0);
    resize(first + KERNEL_SIZE);
    for (uint32_t i = 0; i < 10; i++)
        set(RAW_POINTER(2 * i + 1), first);
    assert_int_equal(count_findings(PEGATE_PROFILE_UEFI, PEGATE_RULE_KERNEL_NOT_PE),
                     built_size / KERNEL_SIZE + 1);
}

/* .data holds `count` rows. The last is for the same component as the one before. */
static void build_rows_with_a_repeat(uint32_t count)
{
    char row[32];

    build_efi();
    set_section_name(1, ".sbat");
    set(VIRTUAL_SIZE(1), 0x400);
    for (uint32_t i = 0; i < count; i++) {
        (void)snprintf(row, sizeof row, "%02u,%02u,b,c,d,e\n",
                       (unsigned)(i + 1 < count ? i : i - 1), (unsigned)i + 1);
        set_text(DATA_AT + i * strlen(row), row);
    }
}

TEST(the_first_32_sbat_rows_are_compared_with_the_rest)
{
    build_rows_with_a_repeat(33);
    assert_int_equal(count_findings(PEGATE_PROFILE_SHIM, PEGATE_RULE_SBAT_REPEATED), 1);
    assert_true(last.found == 33 && last.wanted == 32);
    build_rows_with_a_repeat(34);
    assert_int_equal(count_findings(PEGATE_PROFILE_SHIM, PEGATE_RULE_SBAT_REPEATED), 0);
}

TEST(a_section_that_can_fault_is_named_before_one_that_cannot)
{
    build_efi();
    set(SECTION_FLAGS(0), 0x40000040);
    set(VIRTUAL_ADDRESS(0), TEXT_RVA + SECTOR);
    set(VIRTUAL_ADDRESS(1), DATA_RVA + SECTOR);
    assert_int_equal(count_findings(PEGATE_PROFILE_SHIM, PEGATE_RULE_SHIM_SECTION_PAGE), 1);
    assert_int_equal(last.section, 1);
}

TEST(the_findings_on_code_name_its_flag)
{
    build_efi();
    set(SECTION_FLAGS(0), 0x60000040);
    set(SECTION_FLAGS(1), 0xc0000060);
    assert_int_equal(count_findings(PEGATE_PROFILE_EDK2, PEGATE_RULE_EDK2_CODE_FLAG), 1);
    assert_int_equal(last.wanted, 0x20);
    assert_int_equal(count_findings(PEGATE_PROFILE_EDK2, PEGATE_RULE_EDK2_CODE_WRITABLE), 1);
    assert_int_equal(last.wanted, 0x20);
}
