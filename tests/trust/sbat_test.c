#include "support/test.h"

#define ROWS "sbat,1,SBAT Version,sbat,1,url\ngrub,3,Vendor,grub,2.06,url,extra\n"

static pegate_sbat_verdict verdict;

static void build_sbat(const char *text)
{
    build_efi();
    set_section_name(2, ".sbat");
    set_text(RELOC_AT, text);
}

/* The list also goes after the image, where the fuzzer looks for it. */
static pegate_status check_bytes(const char *list, size_t size)
{
    resize(FILE_SIZE + size);
    set_bytes(FILE_SIZE, list, size);
    (void)opened();
    return pegate_sbat_check(&image, (pegate_bytes){ &image.bytes.data[FILE_SIZE], size },
                             &verdict);
}

static pegate_status check(const char *list)
{
    return check_bytes(list, strlen(list));
}

TEST(rows_are_views_of_the_section)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    build_sbat("\xef\xbb\xbf"
               "a,1,b,c,d,e\r\n\r\ngrub,3,Vendor,pack,2.06,url,extra");
    pegate_sbat_begin(&iter, opened());
    assert_ok(pegate_sbat_next(&iter, &row));
    assert_true(has_text(row.component, "a") && has_text(row.url, "e"));
    assert_ok(pegate_sbat_next(&iter, &row));
    assert_true(has_text(row.vendor, "Vendor") && has_text(row.package, "pack") &&
                has_text(row.version, "2.06") && has_text(row.url, "url"));
    assert_true(row.generation == 3 && row.offset == RELOC_AT + 18);
    assert_status(pegate_sbat_next(&iter, &row), END);
}

TEST(only_a_lower_generation_of_exactly_that_name_is_revoked)
{
    static const char *const passing[] = { "", "grub,3", "grub,3\ngrub,4",
                                           "grub.debian,9\ngru,9\nGRUB,9\n!~,65535",
                                           " \t,,\nsbat,1,2024" };

    build_sbat(ROWS);
    for (size_t i = 0; i < COUNT_OF(passing); i++)
        assert_ok(check(passing[i]));
    assert_status(check_bytes("\xef\xbb\xbfsbat,1,2024\r\n\r\ngrub,4\0\0", 26), ERR_REVOKED);
    assert_true(has_text(verdict.row.component, "grub") && verdict.required == 4);
    assert_status(check("sbat,2"), ERR_REVOKED);
}

TEST(an_images_generation_is_read_as_shim_reads_it)
{
    static const char *const ones[] = { "a,65537,b,c,d,e", "a, 1x9,b,c,d,e", "a,1:,b,c,d,e" };

    for (size_t i = 0; i < COUNT_OF(ones); i++) {
        build_sbat(ones[i]);
        assert_ok(check("a,1"));
        assert_status(check("a,2"), ERR_REVOKED);
    }
    build_sbat("a,x,b,c,d,e");
    assert_status(check("a,1"), ERR_REVOKED);
    build_sbat("a,9,b,c,d,e");
    assert_ok(check("a,8"));
    assert_ok(check("a,9"));
}

TEST(a_bad_list_fails_closed_even_for_an_image_without_rows)
{
    static const char *const bad[] = { "grub",     "grub,",    ",4",         "grub,x",
                                       "grub, 4",  "grub ,4",  "grub,65536", "\"grub\",4",
                                       "'grub',4", "a;grub,4", "grub\x7f,4" };

    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        build_sbat("");
        assert_status(check(bad[i]), ERR_SBAT_LIST);
    }
    assert_ok(check("grub,4"));
    build_sbat(ROWS);
    assert_status(check("grub,3\nshim\n"), ERR_SBAT_LIST);
    assert_int_equal(verdict.error_offset, 7);
    assert_status(check_bytes("sbat,1\0grub,4", 13), ERR_SBAT_LIST);
    if (SIZE_MAX > UINT32_MAX) {
        assert_status(
            pegate_sbat_check(&image, (pegate_bytes){ built, (size_t)UINT32_MAX + 1 }, &verdict),
            ERR_SBAT_LIST);
        assert_int_equal(verdict.error_offset, 0);
    }
}

TEST(a_short_or_empty_field_in_the_image_fails_closed)
{
    static const char *const bad[] = { "a,1,b,c,d",  ",1,b,c,d,e", "a,,b,c,d,e", "a,1,,c,d,e",
                                       "a,1,b,,d,e", "a,1,b,c,,e", " " };

    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        build_sbat(bad[i]);
        assert_status(check(""), ERR_SBAT_ROW);
        assert_int_equal(verdict.error_offset, RELOC_AT);
    }
}

TEST(the_section_is_taken_or_refused_as_shim_does)
{
    static const uint64_t rows[][3] = {
        { U64(AT_SECTION(2) + 16), 0, PEGATE_ABSENT },
        { VIRTUAL_SIZE(2), 0x201, PEGATE_ABSENT },
        { U8(AT_SECTION(2) + 7), 'x', PEGATE_ABSENT },
        { MAGIC, 0x107, PEGATE_ABSENT },
        { RAW_SIZE(2), 0x201, PEGATE_ERR_TRUNCATED },
        { RAW_SIZE(2), 0xffffffff, PEGATE_ERR_TRUNCATED },
        { U32(AT_SECTION(2) + 24), 1, PEGATE_ERR_SBAT_SECTION },
        { U16(AT_SECTION(2) + 32), 1, PEGATE_ERR_SBAT_SECTION },
        { U64(AT_SECTION(0)), 0x746162732e, PEGATE_ERR_SBAT_SECTION },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_sbat(ROWS);
        set((field)rows[i][0], rows[i][1]);
        assert_int_equal(check(""), rows[i][2]);
    }
    build_sbat(ROWS);
    set(VIRTUAL_SIZE(2), 0);
    set(RAW_SIZE(2), 0);
    assert_status(check(""), ABSENT);
    assert_ok(pegate_open_mapped(&image, built, built_size));
    assert_status(pegate_sbat_check(&image, view_of(""), &verdict), ERR_MAPPED);
}

/* The expected answers in the tests below are those of shim 16.1's csv.c and sbat.c. */
static pegate_status judge(pegate_bytes rows, const char *level)
{
    pegate_sbat_iter iter;

    build_zeros(rows.size);
    set_bytes(0, rows.data, rows.size);
    pegate_sbat_text_begin(&iter, (pegate_bytes){ copy_built(), built_size });
    return pegate_sbat_judge(&iter, view_of(level), &verdict);
}
#define WITH_NULS(literal) ((pegate_bytes){ (const uint8_t *)(literal), sizeof(literal) - 1 })

TEST(a_level_is_read_as_leniently_as_shim_reads_it)
{
    static const char *const revoking[] = { "grub,4 ", "grub, \t4", "grub,4,x,,", "grub,65540",
                                            " ,;\ngrub,4x" };
    static const char *const passing[] = { "", "grub ,4", "grub,x4", "grub,65536", "\"grub\",4" };
    static const char *const refused[] = { "grub",    "grub,",     ",4",
                                           "grub,4,", "grub,4,,x", "grub,3\n " };

    for (size_t i = 0; i < COUNT_OF(revoking); i++)
        assert_status(judge(view_of(ROWS), revoking[i]), ERR_REVOKED);
    for (size_t i = 0; i < COUNT_OF(passing); i++)
        assert_ok(judge(view_of(ROWS), passing[i]));
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_status(judge(view_of(""), refused[i]), ERR_SBAT_LIST);
}

TEST(rows_go_on_past_one_nul_that_follows_an_empty_line)
{
#define HIDDEN "grub,3,a,b,c,d"
    assert_status(judge(WITH_NULS("a,1,b,c,d,e\n\n\0" HIDDEN), "grub,4"), ERR_REVOKED);
    assert_int_equal(verdict.row.offset, 14);
    assert_status(judge(WITH_NULS("a,1,b,c,d,e\r\n\0" HIDDEN), "grub,4"), ERR_REVOKED);
    assert_status(judge(WITH_NULS("\n\0" HIDDEN), "grub,4"), ERR_REVOKED);
    assert_ok(judge(WITH_NULS("a,1,b,c,d,e\n\0" HIDDEN), "grub,4"));
    assert_ok(judge(WITH_NULS("a,1,b,c,d,e\0\n" HIDDEN), "grub,4"));
    assert_ok(judge(WITH_NULS("a,1,b,c,d,e\n\n\0\0" HIDDEN), "grub,4"));
    assert_ok(judge(WITH_NULS("\0" HIDDEN), "grub,4"));
}

TEST(rows_that_were_read_before_are_judged_again)
{
    pegate_sbat_iter iter;

    pegate_sbat_text_begin(&iter, view_of("\xef\xbb\xbfgrub,3,a,b,c,d"));
    assert_ok(pegate_sbat_judge(&iter, view_of("grub,3"), &verdict));
    assert_status(pegate_sbat_judge(&iter, view_of("grub,4"), &verdict), ERR_REVOKED);
    assert_status(pegate_sbat_judge(&iter, view_of("grub,4"), &verdict), ERR_REVOKED);
    pegate_sbat_text_begin(&iter, view_of("grub,3"));
    assert_status(pegate_sbat_judge(&iter, view_of(""), &verdict), ERR_SBAT_ROW);
    assert_status(pegate_sbat_judge(&iter, view_of(""), &verdict), ERR_SBAT_ROW);
}

TEST(plain_bytes_are_rows_of_an_image)
{
    pegate_sbat_iter iter;

    assert_status(judge(view_of(ROWS "grub,3"), ""), ERR_SBAT_ROW);
    assert_int_equal(verdict.error_offset, strlen(ROWS));
    build_efi();
    pegate_sbat_begin(&iter, opened());
    assert_status(pegate_sbat_judge(&iter, view_of("grub,4"), &verdict), ABSENT);
    if (SIZE_MAX > UINT32_MAX) {
        pegate_sbat_text_begin(&iter, (pegate_bytes){ built, (size_t)UINT32_MAX + 1 });
        assert_stopped(iter, ERR_TOO_LARGE, 0);
    }
}
