/* Exceptions, TLS, the load configuration, and the tables of addresses. */
#include "support/test.h"

enum { LIST = 0x2200 };

static pegate_address_iter iter;
static pegate_address found[4];

static uint32_t read_addresses(pegate_address_table table)
{
    pegate_address address;
    uint32_t count = 0;

    pegate_address_begin(&iter, opened(), table);
    for (; pegate_address_next(&iter, &address) == PEGATE_OK; count++)
        found[count % COUNT_OF(found)] = address;
    return count;
}

static uint32_t function_at(uint32_t rva)
{
    pegate_exception function;
    const pegate_status status = pegate_exception_find(&image, rva, &function);

    assert_true(status == PEGATE_OK || status == PEGATE_ABSENT);
    return status == PEGATE_OK ? function.begin_address : 0;
}

TEST(x64_and_ia64_functions_have_12_bytes)
{
    static const uint16_t machines[] = { 0x8664, 0x200, 0xfd1d, 0x14c };

    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        build_windows();
        set(MACHINE, machines[i]);
        set_directory(3, DATA_RVA, 47);
        WORDS(DATA_RVA, 0x1001, 0x1010, 1, 0x1010, 0x1020, 2, 0x1030, 0x1040, 3, 0x1040, 0x1050, 4);
        (void)opened();
        assert_int_equal(function_at(0x1001), i < 3 ? 0x1001 : 0);
        assert_int_equal(function_at(0x1010), i < 3 ? 0x1010 : 0);
        assert_int_equal(function_at(0x103f), i < 3 ? 0x1030 : 0);
        assert_int_equal(function_at(0x1000) | function_at(0x1020) | function_at(0x1040), 0);
    }
}

TEST(arm_functions_have_8_bytes_and_a_length_in_their_unwind_data)
{
    pegate_exception_iter functions;
    pegate_exception function;

    for (uint32_t unit = 2; unit <= 4; unit += 2) {
        const uint32_t thumb = unit == 2;
        build_windows();
        set(MACHINE, thumb ? 0x1c4 : 0xaa64);
        set_directory(3, DATA_RVA, 0x18);
        WORDS(DATA_RVA, 0x1000 + thumb, 0xffffe000 | 3 << 2 | 1, 0x1040, LIST, 0x1080, 0x9000,
              0x10c0, 1);
        WORDS(LIST, 0xfffc0005);
        pegate_exception_begin(&functions, opened());
        assert_ok(pegate_exception_next(&functions, &function));
        assert_true(function.is_packed && function.end_address == 0x1000 + 3 * unit);
        assert_ok(pegate_exception_next(&functions, &function));
        assert_true(!function.is_packed && function.unwind_data == LIST &&
                    function.end_address == 0x1040 + 5 * unit);
        assert_status(pegate_exception_next(&functions, &function), ERR_UNMAPPED);
        assert_int_equal(function_at(0x1000), 0x1000 + thumb);
        assert_status(pegate_exception_find(&image, 0x1080, &function), ERR_UNMAPPED);
        set(DIRECTORY_SIZE(3), 8);
        pegate_exception_begin(&functions, opened());
        assert_ok(pegate_exception_next(&functions, &function));
        assert_status(pegate_exception_next(&functions, &function), END);
    }
}

static pegate_exception first_function(uint16_t machine, uint16_t subsystem)
{
    pegate_exception_iter functions;
    pegate_exception function = { 0 };

    set(PE32(MACHINE), machine);
    set(PE32(SUBSYSTEM), subsystem);
    pegate_exception_begin(&functions, opened());
    if (pegate_exception_next(&functions, &function) == PEGATE_OK)
        assert_int_equal(function_at(function.end_address - 1), function.begin_address);
    return function;
}

TEST(windows_ce_packs_a_length_beside_an_address)
{
    static const uint16_t machines[] = { 0x1c0, 0x1c2, 0x1a2, 0x1a6, 0x1f0 };

    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        build_pe32();
        set_directory(3, DATA_RVA, 8);
        WORDS(DATA_RVA, BASE + 0x1000, 0xc0000502);
        const pegate_exception function = first_function(machines[i], 9);
        assert_true(function.begin_address == 0x1000 && function.end_address == 0x1014 &&
                    function.is_packed && function.unwind_data == 0xc0000502);
        WORDS(DATA_RVA, BASE + 0x1001, 0xa0000502);
        assert_int_equal(first_function(machines[i], 9).end_address, 0x1000 + 2 * 0x200005);
    }
    assert_int_equal(first_function(0x1c2, 10).begin_address, 0);
}

TEST(mips_alpha_and_powerpc_functions_have_20_bytes_of_addresses)
{
    static const uint16_t machines[] = { 0x166, 0x169, 0x184, 0x1f0 };

    for (uint32_t i = 0; i < COUNT_OF(machines); i++) {
        build_pe32();
        set_directory(3, DATA_RVA, 40);
        WORDS(DATA_RVA, BASE + 0x1000, BASE + 0x1020, i == 0 ? 0 : BASE + 0x1080, 7, BASE + 0x1008,
              BASE + 0x1020, BASE + 0x1040);
        const pegate_exception function = first_function(machines[i], 3);
        assert_true(function.begin_address == 0x1000 && function.end_address == 0x1020 &&
                    function.unwind_data == (i == 0 ? 0 : 0x1080));
        assert_int_equal(function_at(0x103f), 0x1020);
    }
}

TEST(a_hybrid_image_has_a_second_table_in_its_other_format)
{
    pegate_exception function;

    build_windows();
    set_directory(10, DATA_RVA, 208);
    WORDS(DATA_RVA, 208);
    WORDS(DATA_RVA + 200, BASE + LIST);
    WORDS(LIST + 64, LIST + 80, 12, 0, 0, 0x1000, 0x1009, 5);
    assert_ok(pegate_exception_find(opened(), 0x1000, &function));
    assert_true(function.is_packed && function.end_address == 0x1000 + 4 * 0x402);
    set(MACHINE, 0xaa64);
    assert_ok(pegate_exception_find(opened(), 0x1000, &function));
    assert_true(function.end_address == 0x1009 && function.unwind_data == 5);
    WORDS(LIST + 64, 0x9000, 0x10000);
    assert_status(pegate_exception_find(opened(), 0x1000, &function), ERR_UNMAPPED);
    WORDS(LIST + 64, 0x9000, 11);
    assert_status(pegate_exception_find(opened(), 0x1000, &function), ABSENT);
    WORDS(DATA_RVA + 200, 1);
    assert_status(pegate_exception_find(opened(), 0x1000, &function), ERR_UNMAPPED);
    WORDS(DATA_RVA + 200, 0);
    assert_status(pegate_exception_find(opened(), 0x1000, &function), ABSENT);
    /* Without its load configuration, nobody knows whether there is a second table. */
    set(DIRECTORY_RVA(10), 0x9000);
    assert_status(pegate_exception_find(opened(), 0x1000, &function), ERR_UNMAPPED);
}

TEST(tls_callbacks_are_vas_up_to_a_zero)
{
    pegate_tls tls;

    build_pe32();
    assert_status(pegate_tls_read(opened(), &tls), ABSENT);
    set_directory(9, DATA_RVA, 24);
    WORDS(DATA_RVA, 1, 2, BASE + DATA_END_RVA, 0, 5, 6);
    assert_ok(pegate_tls_read(opened(), &tls));
    assert_memory_equal(&tls, (&(pegate_tls){ 1, 2, BASE + DATA_END_RVA, 0, 5, 6 }), sizeof tls);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 0);
    assert_stopped(iter, END, 0);

    build_windows();
    set_directory(9, DATA_RVA, 40);
    WORDS(DATA_RVA + 24, BASE + LIST);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 0);
    WORDS(LIST, 0, 1, BASE + TEXT_RVA);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 2);
    assert_true(found[0].value == 0x100000000 && found[1].value == BASE + TEXT_RVA &&
                found[1].entry_rva == LIST + 8);
    WORDS(DATA_RVA + 24, BASE);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 1); /* "MZ" */
    WORDS(DATA_RVA + 24, BASE + TEXT_RVA + 0xf8); /* the terminator is the section's padding */
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 1);
    assert_stopped(iter, END, 0);
    set(VIRTUAL_SIZE(0), 0x101); /* or starts in the section, and ends in its padding */
    built[TEXT_AT + 0x100] = 0;
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 1);
    assert_stopped(iter, END, 0);
    built[TEXT_AT + 0x100] = 1;
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 1);
    assert_stopped(iter, ERR_TRUNCATED, TEXT_AT + 0x100);
    set(VIRTUAL_SIZE(0), 0x1fa); /* where the padding must have room for all of it */
    set(SECTION_ALIGNMENT, 0x200);
    memset(&built[TEXT_AT + 0x1f0], 0, 16);
    for (uint32_t over = 0; over <= 1; over++) {
        WORDS(DATA_RVA + 24, BASE + TEXT_RVA + 0x1f8 + over);
        assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 0);
        assert_int_equal(iter.walk.status, over ? PEGATE_ERR_TRUNCATED : PEGATE_END);
    }
    WORDS(DATA_RVA + 24, BASE + RELOC_RVA); /* but not where the file is cut off */
    set(U64(RELOC_AT), 1);
    resize(RELOC_AT + 8);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 1);
    assert_stopped(iter, ERR_TRUNCATED, RELOC_AT + 8);
    WORDS(DATA_RVA + 24, BASE + TEXT_RVA + 0xf8);
    set(VIRTUAL_SIZE(0), 0x100);
    set(SECTION_ALIGNMENT, 0x100);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 1);
    assert_stopped(iter, ERR_TRUNCATED, TEXT_AT + 0x100);
    WORDS(DATA_RVA + 24, LIST);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_TLS_CALLBACKS), 0);
    assert_stopped(iter, ERR_UNMAPPED, DATA_AT + 24);
}

TEST(the_load_config_goes_by_its_own_size)
{
    pegate_field value;

    build_pe32();
    set_directory(10, DATA_RVA, 64);
    assert_ok(pegate_config_read(opened(), PEGATE_CONFIG_SIZE, &value));
    WORDS(DATA_RVA + 60, 0xc00c1e, BASE + LIST, 2);
    WORDS(DATA_RVA + 88, 0x10000000);
    WORDS(LIST, 0x1000, 0x1004);
    WORDS(DATA_RVA, 71);
    assert_status(pegate_config_read(opened(), PEGATE_CONFIG_SE_HANDLER_COUNT, &value), ABSENT);
    WORDS(DATA_RVA, 0x10000);
    assert_ok(pegate_config_read(opened(), PEGATE_CONFIG_SE_HANDLER_COUNT, &value));
    WORDS(DATA_RVA, 0xffff);
    assert_ok(pegate_config_read(opened(), PEGATE_CONFIG_SECURITY_COOKIE, &value));
    assert_true(value.value == 0xc00c1e && value.offset == DATA_AT + 60 && value.size == 4);
    assert_status(pegate_config_read(&image, PEGATE_CONFIG_UMA_FUNCTION_POINTERS + 1, &value),
                  ABSENT);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_SE_HANDLERS), 2);
    assert_int_equal(found[1].value, 0x1004);
    WORDS(DATA_RVA, 72);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_SE_HANDLERS), 2);

    set_directory(10, TEXT_RVA + 0xf0, 64);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_SE_HANDLERS), 0);
    assert_stopped(iter, ERR_TRUNCATED, OFFSET_OF(DIRECTORY_RVA(10)));
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS + 1), 0);
    assert_stopped(iter, ERR_ARGUMENT, 0);
    assert_string_equal(pegate_name(PEGATE_NAMES_CONFIG, PEGATE_CONFIG_GUARD_FLAGS), "guard_flags");
    assert_null(pegate_name(PEGATE_NAMES_CONFIG, PEGATE_CONFIG_UMA_FUNCTION_POINTERS + 1));
}

TEST(guard_flags_give_the_stride_of_every_guard_table)
{
    static const uint32_t places[] = { 128, 160, 176, 264 };

    for (uint32_t i = 0; i < COUNT_OF(places); i++) {
        const pegate_address_table table =
            (pegate_address_table)(PEGATE_ADDRESSES_GUARD_FUNCTIONS + i);
        build_windows();
        set_directory(10, DATA_RVA, 0x140);
        WORDS(DATA_RVA, 0x140);
        WORDS(DATA_RVA + places[i], BASE + LIST, 0, 2);
        WORDS(DATA_RVA + 144, 0x10000000);
        set_bytes(IN_DATA(LIST), "\0\x10\0\0\1\x20\x10\0\0\2", 10);
        assert_int_equal(read_addresses(table), 2);
        assert_true(found[0].flags == 1 && found[1].value == 0x1020 && found[1].flags == 2);
        WORDS(DATA_RVA + places[i] + 8, 0xffffffff, 0xffffffff);
        assert_int_equal(read_addresses(table), 0x600 / 5);
        assert_status(iter.walk.status, ERR_TRUNCATED);
        WORDS(DATA_RVA + places[i], 1, 0, 0, 0); /* a stale address, with no entries */
        assert_int_equal(read_addresses(table), 0);
        assert_stopped(iter, END, 0);
    }
}

TEST(hybrid_metadata_makes_arm64ec_and_arm64x)
{
    static const uint16_t rows[][2] = { { 0x8664, 0xa641 }, { 0xaa64, 0xa64e }, { 0x200, 0x200 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_windows();
        set(MACHINE, rows[i][0]);
        assert_int_equal(pegate_hybrid_machine(opened()), rows[i][0]);
        set_directory(10, DATA_RVA, 0x140);
        WORDS(DATA_RVA, 0x140);
        assert_int_equal(pegate_hybrid_machine(opened()), rows[i][0]);
        WORDS(DATA_RVA + 200, BASE + LIST);
        assert_int_equal(pegate_hybrid_machine(opened()), rows[i][1]);
    }
}

TEST(the_iat_lists_its_slots_with_their_terminators)
{
    build_windows();
    set_directory(12, LIST, 31);
    WORDS(LIST, 1, 0, 0, 0, 3);
    assert_int_equal(read_addresses(PEGATE_ADDRESSES_IAT), 3);
    assert_true(found[2].value == 3 && found[2].entry_rva == LIST + 16);
}

TEST(the_end_of_an_arm_function_does_not_wrap)
{
    pegate_exception function;

    build_windows();
    set(MACHINE, 0xaa64);
    set_directory(3, DATA_RVA, 8);
    WORDS(DATA_RVA, 0xfffffffc, 1 << 2 | 1);
    assert_ok(pegate_exception_find(opened(), 0xfffffffc, &function));
    assert_int_equal(function.end_address, UINT32_MAX);
}

TEST(load_config_fields_have_a_fixed_size_or_that_of_a_pointer)
{
    pegate_field value;

    build_windows();
    set_directory(10, DATA_RVA, 328);
    WORDS(DATA_RVA, 328);
    assert_ok(pegate_config_read(opened(), PEGATE_CONFIG_MAJOR_VERSION, &value));
    assert_true(value.offset == DATA_AT + 8 && value.size == 2);
    assert_ok(pegate_config_read(&image, PEGATE_CONFIG_UMA_FUNCTION_POINTERS, &value));
    assert_true(value.offset == DATA_AT + 320 && value.size == 8);
}

TEST(arm64x_has_the_functions_of_arm64)
{
    pegate_exception function;

    build_windows();
    set(MACHINE, PEGATE_MACHINE_ARM64X);
    set_directory(3, LIST, 8);
    WORDS(LIST, 0x1000, 3 << 2 | 1);
    assert_ok(pegate_exception_find(opened(), 0x1000, &function));
    assert_int_equal(function.end_address, 0x100c);
}
