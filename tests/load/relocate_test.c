#include "support/loading.h"

/*
 * Instructions that load 0x0123456789abc7ed (or its low half), then the same for that address plus
 * each delta. They come from assemblers: llvm-mc 14 (ARM, Thumb, RISC-V), llvm-mc 19 (LoongArch)
 * and GNU as 2.40 (IA-64). The second delta carries into the sign of RISC-V's low part.
 */
static const uint64_t deltas[] = { 0xfdb97531eca86f35, 0x20 };
static const struct {
    uint16_t machine;
    uint16_t entries[2];
    const char *code[3];
} encodings[] = {
    { 0x1c0, { 0x5000, 0 }, { "ed370ce3ab3948e3", "223703e3543647e3", "0d380ce3ab3948e3" } },
    { 0x1c2, { 0x7000, 0 }, { "4cf2ed73c8f6ab13", "43f22273c7f25463", "4cf60d03c8f6ab13" } },
    { 0x1c4, { 0x7000, 0 }, { "4cf2ed73c8f6ab13", "43f22273c7f25463", "4cf60d03c8f6ab13" } },
    { 0x5064, { 0x5000, 0x7004 }, { "37c5ab891305d57e", "3735547613052572", "37d5ab891305d580" } },
    { 0x5032, { 0x5000, 0x8004 }, { "37c5ab89a326b57e", "373554762321b572", "37d5ab89a326b580" } },
    { 0x6232, { 0x8000, 0 }, { "8457131584b49f03", "64a8ec1484889c03", "845713158434a003" } },
    { 0x6264,
      { 0x8000, 0 },
      { "8457131584b49f03e4ac681684480003", "64a8ec1484889c032453971784b43f03",
        "845713158434a003e4ac681684480003" } },
    { 0x200,
      { 0x900f, 0 },
      { "050000000180896745230120d1763d66", "0500000001407699badc7e202182ba69",
        "050000000180896745230120d1704166" } },
};

static size_t from_hex(const char *text, uint8_t *bytes)
{
    for (size_t i = 0; text[2 * i] != '\0'; i++)
        bytes[i] = (uint8_t)strtoul((const char[]){ text[2 * i], text[2 * i + 1], '\0' }, NULL, 16);
    return strlen(text) / 2;
}

/* An image that may be loaded at any address at all. */
static void build_for(uint16_t machine)
{
    build_efi();
    set(MACHINE, machine);
    set(SECTION_ALIGNMENT, 1);
    memset(&built[DATA_AT], 0x5a, 32);
}

static void assert_moves(size_t row, const char *from, uint64_t delta, const char *to)
{
    uint8_t expected[32];

    build_for(encodings[row].machine);
    memcpy(expected, &built[DATA_AT], sizeof expected);
    (void)from_hex(from, &built[DATA_AT]);
    (void)from_hex(to, expected);
    set_relocations(DATA_RVA, encodings[row].entries, 2);
    assert_ok(load_at(BASE + delta));
    assert_memory_equal(&memory[DATA_RVA], expected, sizeof expected);
}

TEST(instructions_match_what_an_assembler_gives_for_the_new_address)
{
    for (size_t row = 0; row < COUNT_OF(encodings); row++) {
        const char *const *code = encodings[row].code;

        for (size_t i = 0; i < COUNT_OF(deltas); i++) {
            assert_moves(row, code[0], deltas[i], code[i + 1]);
            assert_moves(row, code[i + 1], 0 - deltas[i], code[0]);
        }
    }
}

TEST(the_whole_width_of_each_fixup_must_be_in_the_image)
{
    static const struct {
        uint16_t machine;
        uint16_t entries[2];
        uint32_t size;
    } rows[] = {
        { 0x14c, { 0x1000 }, 2 },           { 0x14c, { 0x2000 }, 2 },
        { 0x14c, { 0x3000 }, 4 },           { 0x14c, { 0x4000 }, 2 },
        { 0x14c, { 0xa000 }, 8 },           { 0x1c4, { 0x5000 }, 8 },
        { 0x1c4, { 0x7000 }, 8 },           { 0x5064, { 0x5010, 0x7000 }, 20 },
        { 0x5064, { 0x5000, 0x7010 }, 20 }, { 0x5064, { 0x5000, 0x8010 }, 20 },
        { 0x6232, { 0x8000 }, 8 },          { 0x6264, { 0x8000 }, 16 },
        { 0x200, { 0x900f }, 16 },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_for(rows[i].machine);
        set_relocations(0x3800, rows[i].entries, 2);
        set(SIZE_OF_IMAGE, 0x3800 + rows[i].size);
        assert_ok(load_at(BASE + 0x1111111111111111));
        assert_int_not_equal(memory[0x3800 + rows[i].size - 1] | memory[0x3800 + rows[i].size - 2],
                             0);
        set(SIZE_OF_IMAGE, 0x3800 + rows[i].size - 1);
        assert_status(load_at(BASE + 1), ERR_REJECTED);
        assert_int_equal(result.finding.rule, PEGATE_RULE_RELOCATION_TARGET);
    }
}

static uint64_t relocated(uint16_t entry, uint16_t slot, uint64_t value, uint64_t delta)
{
    build_for(0x166);
    set(U64(DATA_AT), value);
    set_relocations(DATA_RVA, (const uint16_t[]){ entry, slot }, 2);
    assert_ok(load_at(BASE + delta));
    return get_from(memory, U64(DATA_RVA));
}

/* JAL to 0x9abc7ec, and to 0xabcdef0: by llvm-mc 19, and for MIPS16 by its manual. */
TEST(mips_jumps_keep_bits_2_to_27_of_their_target)
{
    assert_int_equal(relocated(0x5000, 0, 0x550e6af1fb, 0x1111704), 0x550eaf37bc);
    assert_int_equal(relocated(0x9000, 0, 0x55f1fb1953, 0x1111704), 0x5537bc19f5);
    assert_int_equal(relocated(0x5000, 0, 0x550fffffff, 4), 0x550c000000);
}

TEST(a_ready_to_run_machine_has_the_fixups_of_its_native_one)
{
    static const uint16_t systems[] = { 0x7b79, 0x4644, 0xadc4, 0x1993, 0x1992 };

    for (size_t i = 0; i < COUNT_OF(systems); i++) {
        build_for(0x1c4 ^ systems[i]);
        (void)from_hex(encodings[2].code[0], &built[DATA_AT]);
        SET_RELOCATIONS(DATA_RVA, 0x7000, 0);
        assert_ok(load_at(BASE + deltas[1]));
        assert_int_equal(get_from(memory, U32(DATA_RVA)), 0x030df64c);
    }
}

TEST(plain_fixups_add_their_part_of_the_delta_and_no_carry_escapes)
{
    assert_int_equal(relocated(0x1000, 0, 0x7777fff0, 0x0020ffff), 0x77770010);
    assert_int_equal(relocated(0x2000, 0, 0x7777fff0, 0x12340020), 0x77770010);
    assert_int_equal(relocated(0x3000, 0, 0x77fffffff0, 0x100000020), 0x7700000010);
    assert_int_equal(relocated(0xa000, 0, 0x77fffffff0, 0x100000020), 0x7900000010);
    assert_int_equal(relocated(0xa000, 0, BASE + 5, (uint64_t)-BASE), 5);
}

TEST(highadj_rounds_for_a_signed_low_half)
{
    /* 0x1234:0x7ff0 is 0x12347ff0, and 0x1234:0xfff0 is 0x1233fff0. */
    assert_int_equal(relocated(0x4000, 0x7ff0, 0x1234, 0x1000f), 0x1235);
    assert_int_equal(relocated(0x4000, 0x7ff0, 0x1234, 0x10010), 0x1236);
    assert_int_equal(relocated(0x4000, 0xfff0, 0x1234, 0x10010), 0x1235);
    assert_int_equal(relocated(0x4000, 0x8000, 0x1234, (uint64_t)-1), 0x1233);
}

TEST(the_iterator_lists_entries_as_stored)
{
    pegate_relocation_iter iter;
    pegate_relocation entry;

    build_efi();
    SET_RELOCATIONS(DATA_RVA, 0, 0x4123, 0xbeef, 0xf456);
    pegate_relocation_begin(&iter, opened());
    assert_ok(pegate_relocation_next(&iter, &entry));
    assert_memory_equal(
        &entry, (&(pegate_relocation){ DATA_RVA + 0x123, RELOC_AT + 10, 4, 0xbeef }), sizeof entry);
    assert_ok(pegate_relocation_next(&iter, &entry));
    assert_int_equal(entry.type, 15);
    assert_status(pegate_relocation_next(&iter, &entry), END);

    SET_RELOCATIONS(0xffffffff, 0x3000, 0x3001);
    pegate_relocation_begin(&iter, opened());
    assert_ok(pegate_relocation_next(&iter, &entry));
    assert_status(pegate_relocation_next(&iter, &entry), ERR_RELOCATION_TARGET);
    assert_string_equal(pegate_name(PEGATE_NAMES_RELOCATION, PEGATE_ON_MACHINE(0x1c4, 7)),
                        "THUMB_MOV32");
    assert_null(pegate_name(PEGATE_NAMES_RELOCATION, PEGATE_ON_MACHINE(0x8664, 7)));
}

TEST(findings_give_the_value_at_fault)
{
    static const uint32_t rows[][3] = { { U32(RELOC_AT + 4), 6, 6 },
                                        { RELOCATION(0), 0xb000, 11 },
                                        { RELOCATION(0), 0x4000, 4 },
                                        { U32(RELOC_AT), 0x5000, 0x5000 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_efi();
        SET_RELOCATIONS(DATA_RVA, 0xa000);
        set(rows[i][0], rows[i][1]);
        assert_status(load_at(BASE), ERR_REJECTED);
        assert_int_equal(result.finding.found, rows[i][2]);
    }
}

TEST(old_gnu_efi_pads_with_a_block_of_10_bytes_at_page_0)
{
    build_efi();
    SET_RELOCATIONS(0, 0, DATA_RVA, 0, 10, 0, 0xa000);
    set(U32(RELOC_AT + 4), 10);
    assert_ok(load_at(BASE + 0x1000));
    assert_int_equal(get_from(memory, U64(DATA_RVA)), 0x1000);
}

TEST(what_follows_the_directory_in_its_section_is_padding)
{
    build_efi();
    memset(&built[RELOC_AT], 0xff, 0x200);
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0);
    assert_ok(load_at(BASE + 0x1000));
}

TEST(windows_stops_at_a_last_block_of_size_0_and_keeps_the_others)
{
    build_windows();
    SET_RELOCATIONS(DATA_RVA, 0xa000, 0);
    set(U32(RELOC_AT + 12), TEXT_RVA);
    set(DIRECTORY_SIZE(5), 20);
    assert_ok(load_at(BASE + 0x1000));
    assert_int_equal(get_from(memory, U64(DATA_RVA)), 0x1000);
}

TEST(a_long_run_of_empty_blocks_is_read_once)
{
    enum { SIZE = 1 << 19 };
    pegate_relocation_iter iter;
    pegate_relocation entry;

    build_efi();
    grow_data(SIZE);
    set_directory(5, DATA_RVA, SIZE);
    for (uint32_t at = 0; at < SIZE; at += 8)
        WORDS(DATA_RVA + at, 0, 8);
    pegate_relocation_begin(&iter, opened());
    assert_status(pegate_relocation_next(&iter, &entry), END);
}

TEST(a_32_bit_fixup_may_be_the_last_bytes_of_the_image)
{
    build_efi();
    set(SIZE_OF_IMAGE, RELOC_RVA + 0x200);
    set(U32(RELOC_AT + 0x1fc), 5);
    SET_RELOCATIONS(RELOC_RVA, 0x31fc, 0);
    assert_ok(load_at(BASE + 0x1000));
    assert_int_equal(get_from(memory, U32(RELOC_RVA + 0x1fc)), 0x1005);
}

TEST(a_finding_gives_the_type_in_the_last_bytes_of_the_file)
{
    build_efi();
    SET_RELOCATIONS(DATA_RVA, 0, 0xb000);
    set(RAW_SIZE(2), 12);
    resize(RELOC_AT + 12);
    assert_status(load_at(BASE), ERR_REJECTED);
    assert_int_equal(result.finding.rule, PEGATE_RULE_RELOCATION_TYPE);
    assert_int_equal(result.finding.found, 11);
}
