#include "support/test.h"

TEST(constants_have_the_specifications_names)
{
    assert_string_equal(pegate_name(PEGATE_NAMES_MACHINE, 0x5064), "RISCV64");
    assert_string_equal(pegate_name(PEGATE_NAMES_MACHINE, 0xc0ee), "CEE");
    assert_string_equal(pegate_name(PEGATE_NAMES_SUBSYSTEM, 12), "EFI_RUNTIME_DRIVER");
    assert_string_equal(pegate_name(PEGATE_NAMES_DIRECTORY, 13), "delay_import");
    assert_string_equal(pegate_name(PEGATE_NAMES_FILE_FLAG, 0x2000), "DLL");
    assert_string_equal(pegate_name(PEGATE_NAMES_DLL_FLAG, 0x2000), "WDM_DRIVER");
    assert_string_equal(pegate_name(PEGATE_NAMES_SECTION_FLAG, 0x500000), "ALIGN_16BYTES");
    assert_string_equal(pegate_name(PEGATE_NAMES_FORMAT, PEGATE_FORMAT_PE32_PLUS), "pe32+");
    assert_null(pegate_name(PEGATE_NAMES_MACHINE, 0x1234));
}

TEST(a_ready_to_run_machine_is_named_for_its_processor)
{
    assert_string_equal(pegate_name(PEGATE_NAMES_MACHINE, 0xfd1d), "AMD64");
    assert_string_equal(pegate_name(PEGATE_NAMES_MACHINE, 0xc020), "AMD64");
}

TEST(counting_up_to_null_lists_each_enum)
{
    for (uint32_t names = PEGATE_NAMES_STATUS; names <= PEGATE_NAMES_FIELD; names++) {
        uint32_t count = 0;
        for (const char *name; (name = pegate_name((pegate_name_set)names, count)) != NULL; count++)
            assert_true(name[0] > ' ');
        assert_true(count >= 3);
    }
}

TEST(every_rule_has_all_its_texts)
{
    char text[PEGATE_TEXT_SIZE];
    uint32_t rule = 0;

    for (; pegate_name(PEGATE_NAMES_RULE, rule) != NULL; rule++) {
        const pegate_finding finding = { .rule = (pegate_rule)rule,
                                         .found = UINT64_MAX,
                                         .wanted = UINT64_MAX };
        pegate_finding_text(&finding, text);
        assert_non_null(strstr(text, " is 0xffffffffffffffff, want "));
        assert_null(strpbrk(text, "{}"));
        assert_true(strlen(pegate_name(PEGATE_NAMES_RULE_REASON, rule)) > 8);
        assert_true(strlen(pegate_name(PEGATE_NAMES_RULE_FIX, rule)) > 8);
    }
    pegate_rule_text((pegate_rule)rule, text);
    assert_string_equal(text, "");
    pegate_finding_text(&(pegate_finding){ .rule = (pegate_rule)rule }, text);
    assert_string_equal(text, "");
}

TEST(a_finding_gives_numbers_where_its_rule_gives_words)
{
    char text[PEGATE_TEXT_SIZE];

    pegate_finding_text(
        &(pegate_finding){ .rule = PEGATE_RULE_IMAGE_SIZE_ALIGNMENT, .found = 0, .wanted = 0x200 },
        text);
    assert_string_equal(text, "SizeOfImage is 0x0, want a multiple of 0x200");
    pegate_finding_text(
        &(pegate_finding){ .rule = PEGATE_RULE_IMAGE_SIZE_ALIGNMENT, .found = 15, .wanted = 16 },
        text);
    assert_string_equal(text, "SizeOfImage is 0xf, want a multiple of 0x10");
    pegate_rule_text(PEGATE_RULE_IMAGE_SIZE_ALIGNMENT, text);
    assert_string_equal(text, "SizeOfImage: want a multiple of SectionAlignment");
}

TEST(the_last_machine_and_the_last_relocation_type_have_names)
{
    assert_string_equal(pegate_name(PEGATE_NAMES_COFF_RELOCATION, PEGATE_ON_MACHINE(0xa64e, 17)),
                        "REL32");
    assert_string_equal(pegate_name(PEGATE_NAMES_COFF_RELOCATION, PEGATE_ON_MACHINE(0x1c4, 22)),
                        "PAIR");
}
