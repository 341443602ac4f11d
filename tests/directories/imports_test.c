#include "support/test.h"

enum { THUNKS = 0x2100, IAT = 0x2140, EMPTY = 0x2180, DLL = 0x21a0, HINT_NAME = 0x21b0 };

static pegate_import_iter iter;
static pegate_import import;
static pegate_import_symbol symbol;

/* A name, then ordinal 9. The tables are in .data: nothing may look for .idata. */
static void set_thunks(uint32_t rva, bool plus, uint32_t base)
{
    if (plus)
        WORDS(rva, base + HINT_NAME, 0, 9, 0x80000000);
    else
        WORDS(rva, base + HINT_NAME, 0x80000009);
    set_text(IN_DATA(DLL), "c++.dll");
    set_text(IN_DATA(HINT_NAME), "\x07\x01<f%>");
}

static void build_imports(void)
{
    build_windows();
    set_thunks(THUNKS, true, 0);
    set_directory(1, DATA_RVA, 40);
    WORDS(DATA_RVA, THUNKS, 0, 0, DLL, IAT);
}

static void assert_next_dll(uint32_t width)
{
    assert_ok(pegate_import_next(&iter, &import));
    assert_text(import.dll, "c++.dll");
    assert_ok(pegate_import_symbol_next(&iter, &symbol));
    assert_true(!symbol.by_ordinal && has_text(symbol.name, "<f%>") && symbol.hint == 0x107 &&
                symbol.iat_rva == IAT);
    assert_ok(pegate_import_symbol_next(&iter, &symbol));
    assert_true(symbol.by_ordinal && symbol.ordinal == 9 && symbol.iat_rva == IAT + width);
    assert_status(pegate_import_symbol_next(&iter, &symbol), END);
    assert_status(pegate_import_symbol_next(&iter, &symbol), END);
}

static uint32_t count_symbols(void)
{
    uint32_t count = 0;

    pegate_import_begin(&iter, opened());
    while (pegate_import_next(&iter, &import) == PEGATE_OK)
        while (pegate_import_symbol_next(&iter, &symbol) == PEGATE_OK)
            count++;
    return count;
}

TEST(neither_an_empty_dll_nor_a_missing_name_table_ends_the_list)
{
    for (uint32_t width = 4; width <= 8; width += 4) {
        (width == 8 ? build_windows : build_pe32)();
        set_thunks(THUNKS, width == 8, 0);
        set_thunks(IAT, width == 8, 0);
        set_directory(1, DATA_RVA, 0);
        WORDS(DATA_RVA, THUNKS, 0, 0, DLL, IAT, 0, 0, 0, DLL, IAT, EMPTY, 0, 0, DLL, EMPTY, THUNKS,
              0, 0, DLL, IAT, THUNKS, 0, 0, DLL);
        pegate_import_begin(&iter, opened());
        assert_status(pegate_import_symbol_next(&iter, &symbol), END);
        assert_next_dll(width);
        assert_next_dll(width);
        assert_ok(pegate_import_next(&iter, &import));
        assert_status(pegate_import_symbol_next(&iter, &symbol), END);
        assert_next_dll(width);
        assert_status(pegate_import_next(&iter, &import), END);
    }
}

TEST(the_top_bit_alone_marks_an_ordinal)
{
    build_imports();
    WORDS(THUNKS, 0, 0x80000000, 0xffffffff, 0x7fffffff);
    pegate_import_begin(&iter, opened());
    assert_ok(pegate_import_next(&iter, &import));
    assert_ok(pegate_import_symbol_next(&iter, &symbol));
    assert_true(symbol.by_ordinal && symbol.ordinal == 0);
    assert_status(pegate_import_symbol_next(&iter, &symbol), ERR_UNMAPPED);
}

TEST(delay_imports_have_rvas_or_vas)
{
    static const uint32_t forms[][2] = { { 1, 0 }, { 0, BASE }, { 0, 0 } };

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const uint32_t base = forms[i][1];
        build_pe32();
        set_thunks(THUNKS, false, base);
        set_directory(13, DATA_RVA, 64);
        WORDS(DATA_RVA, forms[i][0], base + DLL, base, base + IAT, base + THUNKS, 0, 0, 55);
        pegate_delay_import_begin(&iter, opened());
        assert_next_dll(4);
        assert_true(import.module_handle_rva == 0 && import.name_table_rva == THUNKS &&
                    import.time_date_stamp == 55);
        assert_status(pegate_import_next(&iter, &import), END);
    }
}

TEST(zero_fill_ends_lists_and_names_and_completes_numbers)
{
    build_imports();
    set_directory(1, DATA_END_RVA - 18, 40);
    WORDS(DATA_END_RVA - 18, THUNKS, 0, 0, DLL);
    set(U16(RELOC_AT - 2), IAT);
    assert_int_equal(count_symbols(), 2);
    assert_stopped(iter, END, 0);
    build_imports();
    WORDS(DATA_RVA + 12, DATA_END_RVA - 1);
    set(U8(RELOC_AT - 1), 'x');
    pegate_import_begin(&iter, opened());
    assert_ok(pegate_import_next(&iter, &import));
    assert_text(import.dll, "x");
    set_directory(1, DATA_END_RVA, 40);
    assert_int_equal(count_symbols(), 0);
    assert_stopped(iter, END, 0);
}

TEST(a_bad_pointer_is_blamed_on_its_field)
{
    static const uint32_t rows[][4] = { { DATA_RVA, 0x9000, 0, DATA_RVA },
                                        { DATA_RVA + 12, 0x9000, 0, DATA_RVA + 12 },
                                        { THUNKS + 12, 0x7fffffff, 1, THUNKS + 8 },
                                        { THUNKS + 4, 1, 0, THUNKS },
                                        { DATA_RVA + 16, 0xfffffff8, 1, THUNKS + 8 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_imports();
        WORDS(rows[i][0], rows[i][1]);
        assert_int_equal(count_symbols(), rows[i][2]);
        assert_stopped(iter, ERR_UNMAPPED, IN_DATA(rows[i][3]));
    }
    build_imports();
    WORDS(DATA_RVA + 16, 0xfffffff7);
    assert_int_equal(count_symbols(), 2);
}

TEST(descriptors_that_share_a_thunk_table_share_one_work_limit)
{
    enum { DLLS = 200, SYMBOLS = 1000, TABLE = DATA_RVA + 20 * (DLLS + 1) };

    build_windows();
    grow_data(TABLE + 8 * SYMBOLS + 8 - DATA_RVA);
    set_directory(1, DATA_RVA, 20);
    for (uint32_t i = 0; i < DLLS; i++)
        WORDS(DATA_RVA + 20 * i, TABLE, 0, 0, TABLE, TABLE);
    for (uint32_t i = 0; i < SYMBOLS; i++)
        WORDS(TABLE + 8 * i, 1, 0x80000000);
    assert_in_range(count_symbols(), SYMBOLS, PEGATE_WORK_FACTOR * built_size / 8);
    assert_status(iter.walk.status, ERR_LIMIT);
}

TEST(bound_imports_lie_in_the_headers_and_list_their_forwarders)
{
    pegate_bound_import_iter bound;
    pegate_bound_import entry;

    build_windows();
    set_directory(11, 0x1c0, 0x30);
    set(U64(0x1c0), 0x0001002000000011);
    set(U64(0x1c8), 0x0005002400000022);
    set_bytes(0x1e0, "one\0two", 8);
    pegate_bound_import_begin(&bound, opened());
    assert_ok(pegate_bound_import_next(&bound, &entry));
    assert_true(has_text(entry.dll, "one") && entry.time_date_stamp == 0x11 &&
                entry.forwarder_count == 1 && !entry.is_forwarder);
    assert_ok(pegate_bound_import_next(&bound, &entry));
    assert_true(has_text(entry.dll, "two") && entry.forwarder_count == 0 && entry.is_forwarder);
    assert_status(pegate_bound_import_next(&bound, &entry), END);
    set(U16(0x1c4), 0x40);
    pegate_bound_import_begin(&bound, opened());
    assert_status(pegate_bound_import_next(&bound, &entry), ERR_TRUNCATED);
}

TEST(a_loaded_image_has_the_same_imports)
{
    static uint8_t memory[IMAGE_SIZE];
    pegate_load_result result;

    build_imports();
    assert_ok(
        pegate_load(opened(), PEGATE_PROFILE_WINDOWS, memory, sizeof memory, 0x10000, &result));
    assert_ok(pegate_open_mapped(&image, memory, sizeof memory));
    pegate_import_begin(&iter, &image);
    assert_next_dll(8);
}

TEST(a_delay_address_just_below_the_base_is_an_rva)
{
    build_pe32();
    set_directory(13, DATA_RVA, 64);
    WORDS(DATA_RVA, 0, DLL, BASE - 1, IAT, THUNKS);
    pegate_delay_import_begin(&iter, opened());
    assert_ok(pegate_import_next(&iter, &import));
    assert_int_equal(import.module_handle_rva, BASE - 1);
}

TEST(a_thunk_is_all_of_its_8_bytes)
{
    build_imports();
    WORDS(THUNKS, HINT_NAME, 1);
    assert_int_equal(count_symbols(), 0);
    assert_stopped(iter, ERR_UNMAPPED, IN_DATA(THUNKS));

    build_imports();
    WORDS(DATA_RVA, DATA_END_RVA - 8);
    WORDS(DATA_END_RVA - 8, HINT_NAME);
    set(VIRTUAL_SIZE(1), 0x3ff);
    assert_int_equal(count_symbols(), 0);
    assert_stopped(iter, ERR_TRUNCATED, IN_DATA(DATA_END_RVA - 8));
}

TEST(the_slot_of_a_named_import_stays_below_4_gib)
{
    build_imports();
    WORDS(THUNKS, HINT_NAME, 0, HINT_NAME, 0);
    WORDS(DATA_RVA + 16, UINT32_MAX - 8);
    assert_int_equal(count_symbols(), 2);
    WORDS(DATA_RVA + 16, UINT32_MAX - 7);
    assert_int_equal(count_symbols(), 1);
    assert_stopped(iter, ERR_UNMAPPED, IN_DATA(THUNKS + 8));
}

TEST(a_hint_or_a_name_that_is_cut_off_is_the_one_blamed)
{
    for (uint32_t left = 1; left <= 2; left++) {
        build_imports();
        WORDS(THUNKS, TEXT_RVA + 0x100 - left);
        assert_int_equal(count_symbols(), 0);
        assert_stopped(iter, ERR_TRUNCATED, TEXT_AT + (left == 1 ? 0xff : 0x100));
    }
}

TEST(a_named_import_costs_its_thunk_and_its_name)
{
    for (uint32_t over = 0; over <= 1; over++) {
        build_imports();
        pegate_import_begin(&iter, opened());
        assert_ok(pegate_import_next(&iter, &import));
        iter.walk.work = PEGATE_WORK_FACTOR * FILE_SIZE - 8 - sizeof "<f%>" + over;
        assert_int_equal(pegate_import_symbol_next(&iter, &symbol),
                         over ? PEGATE_ERR_LIMIT : PEGATE_OK);
    }
}
