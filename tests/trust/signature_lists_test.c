#include "support/test.h"

/* The UEFI specification's GUIDs, as a variable stores them, and the size of an entry's data. */
static const struct {
    const char *guid;
    uint32_t size;
} types[] = {
    [PEGATE_SIGNATURE_OTHER] = { "\xe8\x66\x57\x3c\x9c\x26\x34\x4e\xaa\x14\xed\x77\x6e\x85\xb3\xb6",
                                 256 }, /* RSA-2048 */
    [PEGATE_SIGNATURE_X509] = { "\xa1\x59\xc0\xa5\xe4\x94\xa7\x4a\x87\xb5\xab\x15\x5c\x2b\xf0\x72",
                                1 },
    [PEGATE_SIGNATURE_SHA1] = { "\x12\xa5\x6c\x82\x10\xcf\xc9\x4a\xb1\x87\xbe\x01\x49\x66\x31\xbd",
                                20 },
    [PEGATE_SIGNATURE_SHA256] = { "\x26\x16\xc4\xc1\x4c\x50\x92\x40\xac\xa9\x41\xf9\x36\x93\x43"
                                  "\x28",
                                  32 },
    [PEGATE_SIGNATURE_SHA384] = { "\x07\x53\x3e\xff\xd0\x9f\xc9\x48\x85\xf1\x8a\xd5\x6c\x70\x1e"
                                  "\x01",
                                  48 },
    [PEGATE_SIGNATURE_SHA512] = { "\xae\x0f\x3e\x09\xc4\xa6\x50\x4f\x9f\x1b\xd4\x1e\x2b\x89\xc1"
                                  "\x9a",
                                  64 },
    [PEGATE_SIGNATURE_X509_SHA256] = { "\x92\xa4\xd2\x3b\xc0\x96\x79\x40\xb4\x20\xfc\xf9\x8e\xf1"
                                       "\x03\xed",
                                       48 },
    [PEGATE_SIGNATURE_X509_SHA384] = { "\x6e\x87\x76\x70\xc2\x80\xe6\x4e\xaa\xd2\x28\xb3\x49\xa6"
                                       "\x86\x5b",
                                       64 },
    [PEGATE_SIGNATURE_X509_SHA512] = { "\x63\xbf\x6d\x44\x02\x25\xda\x4c\xbc\xfa\x24\x65\xd2\xb0"
                                       "\xfe\x9d",
                                       80 },
};

static pegate_signature_iter iter;
static pegate_signature entries[20];
static const uint8_t *lists;

static void add_list(uint32_t kind, uint32_t extra, uint32_t data_size, uint32_t count)
{
    const uint32_t at = (uint32_t)built_size;
    const uint32_t size = 28 + extra + count * (16 + data_size);

    resize(at + size);
    for (uint32_t i = 28; i < size; i++)
        built[at + i] = (uint8_t)i;
    set_bytes(at, types[kind].guid, 16);
    set(U32(at + 16), size);
    set(U32(at + 20), extra);
    set(U32(at + 24), 16 + data_size);
}

static size_t count_entries(void)
{
    size_t count = 0;

    lists = copy_built();
    pegate_signature_begin(&iter, (pegate_bytes){ lists, built_size });
    while (pegate_signature_next(&iter, &entries[count]) == PEGATE_OK)
        count++;
    return count;
}

TEST(each_type_has_its_kind_and_its_parts)
{
    for (uint32_t kind = 0; kind < COUNT_OF(types); kind++) {
        const uint32_t time_size = kind >= PEGATE_SIGNATURE_X509_SHA256 ? 16 : 0;
        const uint32_t second = 28 + 28 + 3 + 16 + types[kind].size;
        const pegate_signature *entry = &entries[1];

        build_zeros(0);
        add_list(PEGATE_SIGNATURE_SHA256, 0, 0, 0);
        add_list(kind, 3, types[kind].size, 2);
        assert_int_equal(count_entries(), 2);
        assert_stopped(iter, END, 0);
        assert_true(entry->kind == kind && entry->offset == second && entry->list_offset == 28 &&
                    entry->index == 1);
        assert_true(entry->type.data == &lists[28] && entry->type.size == 16);
        assert_true(entry->owner.data == &lists[second] && entry->owner.size == 16);
        assert_true(entry->data.data == &lists[second + 16] &&
                    entry->data.size == types[kind].size - time_size);
        assert_true(entry->revoked.size == time_size &&
                    (time_size == 0 || entry->revoked.data == &lists[built_size - 16]));
    }
}

TEST(every_byte_of_a_guid_counts)
{
    for (uint32_t at = 0; at < 16; at++) {
        build_zeros(0);
        add_list(PEGATE_SIGNATURE_X509, 0, 1, 1);
        built[at] ^= 1;
        assert_true(count_entries() == 1 && entries[0].kind == PEGATE_SIGNATURE_OTHER);
    }
}

TEST(a_cut_list_yields_none_of_its_entries)
{
    for (uint32_t kept = 0; kept < 28 + 2 * 48; kept++) {
        build_zeros(0);
        add_list(PEGATE_SIGNATURE_X509, 0, 4, 1);
        add_list(PEGATE_SIGNATURE_SHA256, 0, 32, 2);
        resize(48 + kept);
        assert_int_equal(count_entries(), 1);
        assert_int_equal(iter.walk.status, kept == 0 ? PEGATE_END : PEGATE_ERR_TRUNCATED);
        assert_int_equal(iter.walk.error_offset, kept == 0 ? 0 : 48);
    }
}

TEST(sizes_must_agree_with_each_other_and_with_the_type)
{
    static const struct {
        uint32_t kind, data_size;
        field changed;
        uint32_t value;
    } rows[] = {
        { PEGATE_SIGNATURE_SHA256, 31, U32(20), 0 },
        { PEGATE_SIGNATURE_SHA256, 33, U32(20), 0 },
        { PEGATE_SIGNATURE_X509_SHA256, 32, U32(20), 0 },
        { PEGATE_SIGNATURE_X509, 0, U32(20), 0 },
        { PEGATE_SIGNATURE_X509, 4, U32(24), 0 },
        { PEGATE_SIGNATURE_X509, 4, U32(24), 19 },
        { PEGATE_SIGNATURE_X509, 4, U32(24), 0x10000 + 20 },
        { PEGATE_SIGNATURE_X509, 4, U32(16), 0 },
        { PEGATE_SIGNATURE_X509, 1, U32(16), 27 },
        { PEGATE_SIGNATURE_X509, 1, U32(20), 35 },
        { PEGATE_SIGNATURE_X509, 4, U32(20), 0xffffffec },
    };

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        build_zeros(0);
        add_list(rows[i].kind, 0, rows[i].data_size, 2);
        set(rows[i].changed, rows[i].value);
        assert_int_equal(count_entries(), 0);
        assert_stopped(iter, ERR_SIGNATURE_LIST, 0);
    }
}

TEST(no_bytes_and_an_empty_list_have_no_entries_and_4_gib_are_too_many)
{
    build_zeros(0);
    assert_int_equal(count_entries(), 0);
    assert_stopped(iter, END, 0);
    add_list(PEGATE_SIGNATURE_X509, 0, 0, 0);
    assert_int_equal(count_entries(), 0);
    assert_stopped(iter, END, 0);
    if (SIZE_MAX > UINT32_MAX) {
        pegate_signature_begin(&iter, (pegate_bytes){ built, UINT32_MAX });
        assert_ok(iter.walk.status);
        pegate_signature_begin(&iter, (pegate_bytes){ built, (size_t)UINT32_MAX + 1 });
        assert_stopped(iter, ERR_TOO_LARGE, 0);
    }
}
