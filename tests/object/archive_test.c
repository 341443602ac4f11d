#include "support/test.h"

#include <stdio.h>

static pegate_member_iter iter;

static void add_member(const char *name, const void *data, size_t size)
{
    const size_t at = (built_size + 1) / 2 * 2;
    char header[80];

    (void)snprintf(header, sizeof header, "%-48s%-10u`\n", name, (unsigned)size);
    resize(at + 60 + size);
    set_bytes(at, header, 60);
    set_bytes(at + 60, data, size);
}

static void build_archive(void)
{
    build_zeros(8);
    set_bytes(0, "!<arch>\n", 8);
}

/* The members as "name=data;". */
static const char *listing(void)
{
    static char text[4096];
    pegate_member member;
    size_t length = 0;

    text[0] = '\0';
    pegate_member_begin(&iter, opened());
    while (pegate_member_next(&iter, &member) == PEGATE_OK)
        length += (size_t)snprintf(&text[length], 64, "%.*s=%.*s;", (int)(member.name.size % 32),
                                   (const char *)member.name.data, (int)(member.data.size % 16),
                                   (const char *)member.data.data);
    return text;
}

TEST(names_of_every_form_resolve_and_indexes_are_skipped)
{
    build_archive();
    assert_string_equal(listing(), "");
    add_member("/", "index", 5);
    add_member("/<ECSYMBOLS>/", "", 0);
    add_member("//", "gnu name.o/\ndir\\ms.obj\0", 23);
    add_member("a b.o/", "1", 1);
    add_member("/0", "22", 2);
    add_member("/12", "", 0);
    add_member("#1/12", "__.SYMDEF\0\0\0", 12);
    add_member("#1/6", "bsd.o\0xyz", 9);
    add_member("#1/2", "4", 1);
    assert_string_equal(listing(), "a b.o=1;gnu name.o=22;dir\\ms.obj=;bsd.o=xyz;#1/2=4;");
    assert_int_equal(iter.walk.work, strlen("gnu name.o/") + strlen("dir\\ms.obj"));
    assert_stopped(iter, END, 0);
    assert_ok(pegate_check(&image, pegate_default_profile(&image), NULL));
    build_object();
    assert_string_equal(listing(), "");
}

TEST(a_fault_keeps_the_members_before_it)
{
    static const uint32_t rows[][4] = { { U8(70 + 58), '\'', PEGATE_ERR_ARCHIVE_HEADER, 70 },
                                        { U8(70 + 48), '-', PEGATE_ERR_ARCHIVE_HEADER, 70 },
                                        { U8(70 + 48), '3', PEGATE_ERR_TRUNCATED, 70 + 48 },
                                        { U16(70), '/' | '0' << 8, PEGATE_ERR_SYMBOL_NAME, 70 } };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_archive();
        add_member("a/", "1", 1);
        add_member("b/", "22", 2);
        set(rows[i][0], rows[i][1]);
        assert_string_equal(listing(), "a=1;");
        assert_true(iter.walk.status == rows[i][2] && iter.walk.error_offset == rows[i][3]);
    }
    resize(70 + 59);
    assert_string_equal(listing(), "a=1;");
    assert_stopped(iter, ERR_TRUNCATED, 70);
}

TEST(members_that_share_a_long_name_stop_at_the_work_limit)
{
    static char name[2000];

    memset(name, 'x', sizeof name);
    build_archive();
    add_member("//", name, sizeof name);
    for (uint32_t i = 0; i < 20; i++)
        add_member("/0", "", 0);
    (void)listing();
    assert_status(iter.walk.status, ERR_LIMIT);
}

TEST(a_member_opens_as_an_object)
{
    uint8_t object[OBJECT_STRINGS_AT + 12];
    pegate_member member;
    pegate_image inner;

    build_object();
    memcpy(object, built, sizeof object);
    build_archive();
    add_member("a.o/", object, sizeof object);
    pegate_member_begin(&iter, opened());
    assert_ok(pegate_member_next(&iter, &member));
    assert_ok(pegate_open(&inner, member.data.data, member.data.size));
    assert_true(inner.format == PEGATE_FORMAT_COFF && member.offset == 68);
}
