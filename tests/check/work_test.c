/*
 * Files that ask a loader's rules for far more work than their size pays for. The tests assert the
 * answers. The files are also seeds, and the harness `work` counts what judging them costs.
 */
#include "support/test.h"

enum { SHARERS = 190, SHARED_SIZE = 0x2000, TABLE_RVA = DATA_RVA + 0x100 };

/* Every section has the same raw data, which is all zeros and half of the file. */
static void build_sharers(void)
{
    build_many_sections(SHARERS);
    const size_t shared_at = built_size;

    resize(shared_at + SHARED_SIZE);
    set(SUBSYSTEM, PEGATE_SUBSYSTEM_EFI_APPLICATION);
    set(SIZE_OF_IMAGE, many_sections_rva(SHARERS, 2 * SHARERS));
    for (uint32_t i = 0; i < SHARERS; i++) {
        set(VIRTUAL_ADDRESS(i), many_sections_rva(SHARERS, 2 * i));
        set(VIRTUAL_SIZE(i), SHARED_SIZE);
        set(RAW_SIZE(i), SHARED_SIZE);
        set(RAW_POINTER(i), shared_at);
    }
}

TEST(much_work_in_uninitialized_sections_that_share_their_zeros)
{
    build_sharers();
    assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_SHIM_UNINITIALIZED), 0);
    set(U8(built_size - 1), 1);
    assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_SHIM_UNINITIALIZED), 1);
}

TEST(much_work_in_sections_that_share_their_sbat)
{
    build_sharers();
    for (uint32_t i = 0; i < SHARERS; i++)
        set_section_name(i, ".sbat");
    memset(&built[built_size - SHARED_SIZE], '\n', SHARED_SIZE);
    assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_SHIM_SBAT_SECTION), 1);
}

TEST(much_work_in_a_debug_directory_of_4_gib)
{
    static const uint16_t machines[] = { PEGATE_MACHINE_AMD64, PEGATE_MACHINE_ARM64 };

    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        build_bootable();
        set(MACHINE, machines[i]);
        set_directory(PEGATE_DIRECTORY_DEBUG, TABLE_RVA, UINT32_MAX - TABLE_RVA);
        assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_EDK2_DEBUG_DIRECTORY), 1);
    }
}

TEST(much_work_in_a_resource_node_of_65535_names)
{
    build_bootable();
    set_directory(PEGATE_DIRECTORY_RESOURCE, TABLE_RVA, 0x60);
    WORDS(TABLE_RVA + 12, 0xffff);
    assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_EDK2_RESOURCE_DIRECTORY), 1);
    set(DIRECTORY_SIZE(PEGATE_DIRECTORY_RESOURCE), 0x100000);
    assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_EDK2_RESOURCE_DIRECTORY), 1);
}

TEST(much_work_in_a_relocation_block_of_4_gib)
{
    build_bootable();
    set(U32(RELOC_AT + 4), UINT32_MAX - 7);
    assert_int_equal(count_of_rule(PEGATE_PROFILE_UEFI, PEGATE_RULE_RELOCATION_BLOCK), 1);
}
