#include "support/test.h"

#define KEY 0x12345678U

/* Moves the PE headers to 0x800, and puts a Rich header of one entry at `at`. */
static void build_rich(uint32_t at)
{
    const uint32_t words[] = { 0x536e6144 ^ KEY, KEY,     KEY,        KEY,
                               0x00930fc3 ^ KEY, 7 ^ KEY, 0x68636952, KEY };

    build_windows();
    memcpy(&built[0x800], &built[0x40], 0x1c0);
    for (uint32_t i = 0; i < COUNT_OF(words); i++)
        set(U32(at + 4 * i), words[i]);
    set(E_LFANEW, 0x800);
}

TEST(the_rich_header_is_found_anywhere_in_the_stub)
{
    static const uint32_t places[] = { 0x40, 0x200, 0x800 - 32 };
    pegate_rich rich;
    pegate_rich_entry_iter iter;
    pegate_rich_entry entry;

    for (size_t i = 0; i < COUNT_OF(places); i++) {
        build_rich(places[i]);
        assert_ok(pegate_rich_read(opened(), &rich));
        assert_true(rich.offset == places[i] && rich.size == 32 && rich.key == KEY);
        pegate_rich_entry_begin(&iter, &image);
        assert_ok(pegate_rich_entry_next(&iter, &entry));
        assert_true(entry.product == 0x93 && entry.build == 0xfc3 && entry.count == 7);
        assert_status(pegate_rich_entry_next(&iter, &entry), END);
    }
    build_rich(0x38); /* it would start in the DOS header */
    assert_status(pegate_rich_read(opened(), &rich), ABSENT);
    build_windows();
    pegate_rich_entry_begin(&iter, opened());
    assert_status(pegate_rich_entry_next(&iter, &entry), END);
}

#define assert_overlay(...)                                                                        \
    do {                                                                                           \
        assert_ok(pegate_overlay_read(opened(), &overlay));                                        \
        assert_memory_equal(&overlay, (&(pegate_overlay){ __VA_ARGS__ }), sizeof overlay);         \
    } while (0)

TEST(the_overlay_tells_symbols_and_certificates_from_the_rest)
{
    pegate_overlay overlay;

    build_windows();
    assert_status(pegate_overlay_read(opened(), &overlay), ABSENT);
    resize(FILE_SIZE + 1);
    assert_overlay(FILE_SIZE, 1, 0, 0, 1);
    resize(FILE_SIZE + 100);
    set(RAW_POINTER(0), RELOC_AT); /* the highest end need not be the last section's */
    set(RAW_POINTER(2), TEXT_AT);
    assert_overlay(FILE_SIZE, 100, 0, 0, 100);
    set(POINTER_TO_SYMBOL_TABLE, FILE_SIZE);
    set(NUMBER_OF_SYMBOLS, 2);
    set(U32(FILE_SIZE + 36), 10);
    assert_overlay(FILE_SIZE, 100, 46, 0, 54);
    set_directory(4, FILE_SIZE + 60, 40);
    assert_overlay(FILE_SIZE, 100, 46, 40, 14);
    set_directory(4, FILE_SIZE + 40, 8);
    assert_overlay(FILE_SIZE, 100, 40, 8, 52);
    set_directory(4, FILE_SIZE - 8, 48);
    assert_overlay(FILE_SIZE, 100, 0, 40, 60);
    set(POINTER_TO_SYMBOL_TABLE, FILE_SIZE + 40);
    assert_overlay(FILE_SIZE, 100, 36, 40, 24);
    set(POINTER_TO_SYMBOL_TABLE, FILE_SIZE + 39);
    assert_overlay(FILE_SIZE, 100, 0, 40, 60);
    set(POINTER_TO_SYMBOL_TABLE, FILE_SIZE);
    set_directory(4, FILE_SIZE + 60, 41);
    set(NUMBER_OF_SYMBOLS, 642);
    set(RAW_POINTER(1), 0);
    set(RAW_SIZE(1), 0x8000);
    set(RAW_POINTER(2), 0x8000);
    set(RAW_SIZE(2), 0);
    assert_overlay(FILE_SIZE, 100, 0, 0, 100);
    assert_ok(pegate_open_mapped(&image, built, built_size));
    assert_status(pegate_overlay_read(&image, &overlay), ERR_MAPPED);
    set(MAGIC, 0x107);
    assert_status(pegate_overlay_read(opened(), &overlay), ABSENT);
}
