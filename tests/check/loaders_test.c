/* The loaders' profiles as a whole. rules_test.c has each of their rules. */
#include "support/loading.h"

static const pegate_profile loaders[] = { PEGATE_PROFILE_EDK2, PEGATE_PROFILE_SHIM,
                                          PEGATE_PROFILE_U_BOOT };

static void assert_all_accept(void)
{
    (void)opened();
    for (size_t i = 0; i < COUNT_OF(loaders); i++)
        assert_ok(pegate_check(&image, loaders[i], NULL));
}

TEST(what_a_loader_refuses_the_uefi_profiles_report_and_name_an_effect_for)
{
    for (pegate_rule rule = 0; pegate_name(PEGATE_NAMES_RULE, rule) != NULL; rule++) {
        uint32_t loader_errors = 0;
        uint32_t errors = 0;

        for (size_t i = 0; i < COUNT_OF(loaders); i++)
            loader_errors += pegate_rule_severity(rule, loaders[i]) == PEGATE_SEVERITY_ERROR;
        for (uint32_t profile = 0; profile < PROFILES; profile++)
            errors += pegate_rule_severity(rule, (pegate_profile)profile) == PEGATE_SEVERITY_ERROR;
        const bool is_for_safety = errors == PROFILES && rule != PEGATE_RULE_MACHINE_MISMATCH;

        assert_int_equal(pegate_name(PEGATE_NAMES_RULE_EFFECT, rule) != NULL,
                         loader_errors != 0 && !is_for_safety);
        if (loader_errors != 0)
            assert_true(pegate_rule_severity(rule, PEGATE_PROFILE_UEFI) != PEGATE_SEVERITY_OFF &&
                        pegate_rule_severity(rule, PEGATE_PROFILE_UEFI_NX) != PEGATE_SEVERITY_OFF);
    }
}

TEST(firmware_runs_its_own_machine_and_byte_code)
{
    static const struct {
        uint16_t image, firmware;
        bool runs;
    } rows[] = { { 0x8664, 0x8664, true }, { 0xaa64, 0, true },     { 0xebc, 0xaa64, true },
                 { 0x1c4, 0x1c2, true },   { 0x1c0, 0x1c2, true },  { 0x14c, 0x8664, false },
                 { 0x1c2, 0xaa64, false }, { 0xaa64, 0x1c2, false } };
    pegate_finding finding;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_bootable();
        set(MACHINE, rows[i].image);
        const pegate_status status =
            pegate_check_for(opened(), PEGATE_PROFILE_UEFI, rows[i].firmware, &finding);

        assert_int_equal(status, rows[i].runs ? PEGATE_OK : PEGATE_ERR_REJECTED);
        assert_true(rows[i].runs ||
                    (finding.rule == PEGATE_RULE_MACHINE_MISMATCH &&
                     finding.offset == OFFSET_OF(MACHINE) && finding.wanted == rows[i].firmware));
    }
    assert_status(
        pegate_load_for(&image, PEGATE_PROFILE_EDK2, 0x8664, memory, MEMORY_SIZE, 0, &result),
        ERR_REJECTED);
    assert_status(pegate_check_for(&image, (pegate_profile)PROFILES, 0, NULL), ERR_ARGUMENT);
}

TEST(only_a_pc_is_known_to_interpret_byte_code)
{
    build_bootable();
    set(MACHINE, PEGATE_MACHINE_EBC);
    assert_ok(pegate_check_for(opened(), PEGATE_PROFILE_EDK2, PEGATE_MACHINE_AMD64, NULL));
    assert_status(pegate_check_for(&image, PEGATE_PROFILE_EDK2, PEGATE_MACHINE_ARM64, NULL),
                  ERR_REJECTED);
}

TEST(sections_load_the_same_in_any_order)
{
    static uint8_t in_order[IMAGE_SIZE];

    build_bootable();
    assert_ok(load_at(0x70000));
    memcpy(in_order, memory, IMAGE_SIZE);
    build_out_of_order();
    assert_all_accept();
    assert_ok(load_at(0x70000));
    assert_memory_equal(&memory[TEXT_AT], &in_order[TEXT_AT], IMAGE_SIZE - TEXT_AT);
    assert_int_equal(get_from(memory, U64(DATA_RVA)), 0x70000 + TEXT_RVA);
}

TEST(regions_ascend_whatever_the_order_of_the_table)
{
    static const uint32_t sections[] = { PEGATE_NO_SECTION, 1, 0, 2 };
    pegate_region_iter iter;
    pegate_region region;

    build_out_of_order();
    pegate_region_begin(&iter, opened());
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        assert_ok(pegate_region_next(&iter, &region));
        assert_true(region.section == sections[i] && region.offset == 0x1000 * i);
    }
    assert_status(pegate_region_next(&iter, &region), END);
}

TEST(an_empty_section_may_claim_to_lie_anywhere)
{
    static const uint32_t places[] = { 0, TEXT_RVA, DATA_RVA + 1, IMAGE_SIZE, UINT32_MAX };

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        build_empty_section();
        set(VIRTUAL_ADDRESS(3), places[i]);
        assert_ok(load_at(0x70000));
        assert_int_equal(get_from(memory, U64(DATA_RVA)), 0x70000 + TEXT_RVA);
        assert_ok(pegate_check(&image, PEGATE_PROFILE_EDK2, NULL));
    }
}

TEST(firmware_reads_raw_data_at_its_pointer_whatever_the_subsystem)
{
    build_bootable();
    set(SUBSYSTEM, 3);
    set(RAW_POINTER(0), TEXT_AT + 2);
    set(RAW_SIZE(0), 0x100);
    assert_ok(pegate_load(opened(), PEGATE_PROFILE_SHIM, memory, MEMORY_SIZE, 0, &result));
    assert_int_equal(memory[TEXT_RVA], 0xc3);
    assert_ok(pegate_load(&image, PEGATE_PROFILE_UEFI, memory, MEMORY_SIZE, 0, &result));
    assert_int_equal(memory[TEXT_RVA], 0x31);
}

TEST(checking_and_loading_take_every_profile_through_a_pointer)
{
    pegate_status (*const volatile check)(const pegate_image *, pegate_profile, pegate_finding *) =
        pegate_check;
    pegate_status (*const volatile load)(const pegate_image *, pegate_profile, void *, size_t,
                                         uint64_t, pegate_load_result *) = pegate_load;

    for (pegate_profile profile = PEGATE_PROFILE_EDK2; profile <= PEGATE_PROFILE_U_BOOT;
         profile++) {
        build_bootable();
        assert_ok(check(opened(), profile, NULL));
        assert_ok(load(&image, profile, memory, MEMORY_SIZE, 0, &result));
        set(MACHINE, PEGATE_MACHINE_IA64); /* which none of the three has a port for */
        assert_status(check(opened(), profile, NULL), ERR_REJECTED);
        assert_status(load(&image, profile, memory, MEMORY_SIZE, 0, &result), ERR_REJECTED);
    }
}

pegate_status pegate_internal_check_uefi(const pegate_image *, pegate_profile, pegate_finding *);
pegate_status pegate_internal_load_uefi(const pegate_image *, pegate_profile, void *, size_t,
                                        uint64_t, pegate_load_result *);

TEST(the_symbols_that_older_headers_led_to_still_judge_and_load)
{
    build_bootable();
    assert_ok(pegate_internal_check_uefi(opened(), PEGATE_PROFILE_UEFI, NULL));
    assert_ok(
        pegate_internal_load_uefi(&image, PEGATE_PROFILE_UEFI, memory, MEMORY_SIZE, 0, &result));
    assert_int_equal(memory[TEXT_RVA], 0x31);
    set(ENTRY_POINT, 0);
    assert_status(pegate_internal_check_uefi(opened(), PEGATE_PROFILE_UEFI, NULL), ERR_REJECTED);
    assert_status(
        pegate_internal_load_uefi(&image, PEGATE_PROFILE_UEFI, memory, MEMORY_SIZE, 0, &result),
        ERR_REJECTED);
}
