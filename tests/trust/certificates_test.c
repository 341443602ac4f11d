#include "support/test.h"

static pegate_certificate_iter iter;
static pegate_certificate last;

static uint32_t count_certificates(void)
{
    uint32_t count = 0;

    pegate_certificate_begin(&iter, opened());
    while (pegate_certificate_next(&iter, &last) == PEGATE_OK)
        count++;
    return count;
}

static void build_table(uint32_t size, uint32_t first_length)
{
    build_efi();
    resize(FILE_SIZE + size);
    set_directory(4, FILE_SIZE, size);
    set(U32(FILE_SIZE), first_length);
}

TEST(entries_step_by_their_length_rounded_up_to_8)
{
    for (uint32_t length = 9; length <= 16; length += 7) {
        build_table(27, length);
        set(U64(FILE_SIZE + 16), 0x000202000000000b);
        assert_int_equal(count_certificates(), 2);
        assert_stopped(iter, END, 0);
        assert_true(last.offset == FILE_SIZE + 16 && last.length == 11 && last.revision == 0x200 &&
                    last.type == 2 && last.data.size == 3);
    }
}

TEST(each_step_must_advance_and_fit)
{
    static const uint32_t bad_lengths[] = { 0, 7, 9, 0xfffffff9 };

    build_table(8, 8);
    assert_int_equal(count_certificates(), 1);
    for (size_t i = 0; i < COUNT_OF(bad_lengths); i++) {
        build_table(8, bad_lengths[i]);
        assert_int_equal(count_certificates(), 0);
        assert_stopped(iter, ERR_CERTIFICATE, FILE_SIZE);
    }
    build_table(15, 8);
    assert_int_equal(count_certificates(), 1);
    assert_stopped(iter, ERR_TRUNCATED, FILE_SIZE + 8);
    resize(built_size - 1);
    assert_int_equal(count_certificates(), 0);
    assert_stopped(iter, ERR_CERTIFICATE_TABLE, OFFSET_OF(DIRECTORY_RVA(4)));
    assert_ok(pegate_open_mapped(&image, built, built_size));
    pegate_certificate_begin(&iter, &image);
    assert_status(pegate_certificate_next(&iter, &last), ERR_MAPPED);
}

TEST(rounding_up_a_length_near_4_gib_does_not_restart_the_walk)
{
    if (SIZE_MAX == UINT32_MAX)
        skip();
    /* Only the entry's header is read, so the claimed size need not be there. */
    build_efi();
    set_directory(4, 4, UINT32_MAX - 4);
    set(U32(4), UINT32_MAX - 4);
    assert_ok(pegate_open(&image, built, UINT32_MAX));
    pegate_certificate_begin(&iter, &image);
    assert_ok(pegate_certificate_next(&iter, &last));
    assert_int_equal(iter.walk.internal.position, UINT32_MAX - 4);
    assert_status(pegate_certificate_next(&iter, &last), END);
}
