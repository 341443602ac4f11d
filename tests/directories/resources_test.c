#include "support/test.h"

#define NODE(offset) (0x80000000U + (offset))

enum { BLOB = RELOC_RVA };

static pegate_resource_iter iter;
static pegate_resource resource;

/* Type "Abc" has names 1 and 2 with one language node; `type` has name 1. Data is in .reloc. */
static void build_tree(uint32_t type, uint32_t size)
{
    build_windows();
    set_directory(2, DATA_RVA, 0x100);
    WORDS(DATA_RVA + 0x00, 0, 0, 0, 0x10001, NODE(0xa0), NODE(0x20), type, NODE(0x40));
    WORDS(DATA_RVA + 0x20, 0, 0, 0, 0x20000, 1, NODE(0x60), 2, NODE(0x60));
    WORDS(DATA_RVA + 0x40, 0, 0, 0, 0x10000, 1, NODE(0x60));
    WORDS(DATA_RVA + 0x60, 0, 0, 0, 0x10000, 1033, 0x80);
    WORDS(DATA_RVA + 0x80, BLOB, size, 1252);
    set_bytes(DATA_AT + 0xa0, "\3\0A\0b\0c\0!\0", 10);
}

static uint32_t count_resources(void)
{
    uint32_t count = 0;

    pegate_resource_begin(&iter, opened());
    while (pegate_resource_next(&iter, &resource) == PEGATE_OK)
        count++;
    return count;
}

static pegate_status find_named(const char *name, size_t size, const pegate_resource_id *number)
{
    const pegate_resource_id type = { .name = { (const uint8_t *)name, size }, .is_named = true };
    return pegate_resource_find(&image, &type, number, NULL, &resource);
}

TEST(a_node_may_have_more_than_255_numbered_entries)
{
    build_tree(24, 4);
    grow_data(0x1000);
    set_directory(2, DATA_RVA, 0x1000);
    WORDS(DATA_RVA + 0x48, 0, 0x10000, 1, NODE(0x100));
    WORDS(DATA_RVA + 0x100, 0, 0, 0, 0x1010000);
    for (uint32_t i = 0; i < 0x101; i++)
        WORDS(DATA_RVA + 0x110 + 8 * i, i, 0x80);
    WORDS(DATA_RVA + 0x80, DATA_RVA, 4, 1252);
    assert_int_equal(count_resources(), 2 + 0x101);
}

TEST(leaves_have_three_ids_and_data_in_any_section)
{
    pegate_bytes manifest;

    build_tree(24, 4);
    set_text(RELOC_AT, "<x/>");
    pegate_resource_begin(&iter, opened());
    assert_ok(pegate_resource_next(&iter, &resource));
    assert_true(resource.type.is_named && resource.type.name.size == 6 &&
                resource.name.number == 1 && resource.language.number == 1033);
    assert_true(resource.rva == BLOB && resource.size == 4 && resource.code_page == 1252 &&
                resource.offset == DATA_AT + 0x80);
    assert_int_equal(count_resources(), 3);
    assert_stopped(iter, END, 0);
    assert_ok(pegate_manifest_read(&image, &manifest));
    assert_text(manifest, "<x/>");
    build_tree(23, 4);
    assert_status(pegate_manifest_read(opened(), &manifest), ABSENT);
}

TEST(find_matches_whole_names_in_any_case)
{
    build_tree(24, 4);
    (void)opened();
    assert_ok(find_named("a\0B\0c\0", 6, &(pegate_resource_id){ .number = 2 }));
    assert_int_equal(resource.name.number, 2);
    assert_status(find_named("a\0B\0c\0", 6, &(pegate_resource_id){ .number = 3 }), ABSENT);
    assert_status(find_named("a\0B\0", 4, NULL), ABSENT);
    assert_status(find_named("a\0B\0c\0d\0", 8, NULL), ABSENT);
    set_bytes(DATA_AT + 0xa2, "z\0{\0`\0", 6);
    (void)opened();
    assert_ok(find_named("Z\0{\0`\0", 6, NULL));
    assert_status(find_named("Z\0[\0`\0", 6, NULL), ABSENT);
    assert_status(find_named("Z\0{\0@\0", 6, NULL), ABSENT);
}

TEST(a_loop_or_a_wrong_depth_fails_only_its_own_branch)
{
    pegate_bytes manifest;

    build_tree(24, 4);
    WORDS(DATA_RVA + 0x3c, NODE(0));
    assert_int_equal(count_resources(), 1);
    assert_stopped(iter, ERR_RESOURCE_TREE, DATA_AT + 0x14);
    assert_ok(pegate_manifest_read(&image, &manifest));
    WORDS(DATA_RVA + 0x3c, 0x80);
    assert_int_equal(count_resources(), 1);
    assert_stopped(iter, ERR_RESOURCE_TREE, DATA_AT + 0x3c);
    WORDS(DATA_RVA + 0x3c, NODE(0x7fffffff));
    assert_int_equal(count_resources(), 1);
    assert_status(iter.walk.status, ERR_TRUNCATED);
}

TEST(only_the_high_bit_tells_a_node_from_a_leaf)
{
    build_tree(24, 4);
    WORDS(DATA_RVA + 0x74, 0x7fffffff);
    assert_int_equal(count_resources(), 0);
    assert_status(iter.walk.status, ERR_TRUNCATED);
}

TEST(a_leaf_costs_its_path_and_its_upper_names_again)
{
    build_tree(24, 4);
    pegate_resource_begin(&iter, opened());
    assert_ok(pegate_resource_next(&iter, &resource));
    /* Three nodes with an entry each, the type's name with its length, the leaf, and that name. */
    assert_int_equal(iter.walk.work, 3 * (16 + 8) + (2 + 6) + 16 + 6);
}

TEST(levels_that_share_their_children_stop_at_the_work_limit)
{
    enum { WIDTH = 30, NODE_SIZE = 0x100 };

    build_windows();
    set_directory(2, DATA_RVA, 0x400);
    for (uint32_t level = 0; level < 3; level++) {
        WORDS(DATA_RVA + level * NODE_SIZE + 12, WIDTH << 16);
        for (uint32_t i = 0; i < WIDTH; i++)
            WORDS(DATA_RVA + level * NODE_SIZE + 16 + 8 * i, i,
                  level < 2 ? NODE((level + 1) * NODE_SIZE) : 3 * NODE_SIZE);
    }
    assert_in_range(count_resources(), WIDTH, PEGATE_WORK_FACTOR * FILE_SIZE / 24);
    assert_status(iter.walk.status, ERR_LIMIT);
    /* A long name above costs its length for each leaf. */
    WORDS(DATA_RVA + 16, NODE(0x310));
    WORDS(DATA_RVA + 0x310, 0x70);
    assert_in_range(count_resources(), 1, PEGATE_WORK_FACTOR * FILE_SIZE / 0xe0);
}

/* Writes a version block's header and key at `at`, and returns where its value starts. */
static uint32_t set_block(uint32_t at, uint32_t length, uint32_t value_length, const char *key)
{
    set(U32(at), length | value_length << 16);
    return (at + 6 + (uint32_t)set_utf16(at + 6, key) + 3) / 4 * 4;
}

enum { FIXED_AT = RELOC_AT + 40, STRINGS_AT = FIXED_AT + 52 + 32 + 36 + 24 };

static void build_version(void)
{
    build_tree(16, 0x200);
    (void)set_block(RELOC_AT, 0x1f0, 52, "VS_VERSION_INFO");
    set(U64(FIXED_AT), 0xfeef04bd);
    set(U64(FIXED_AT + 8), 0x0003000400010002);
    set(U64(FIXED_AT + 16), 0x0007000800050006);
    set(U32(FIXED_AT + 24), 0x1003f);
    set(U32(FIXED_AT + 36), 2);
    uint32_t at = set_block(FIXED_AT + 52, 30, 0, "VarFileInfo");
    at = set_block(set_block(at, 0x100, 0, "StringFileInfo"), 0xffff, 0, "040904b0");
    at = set_block(at, 10, 0, "E"); /* empty, and not a multiple of 4 */
    at += (uint32_t)set_utf16(set_block(at, 20, 8, "B"), "abc") + 12; /* a length in bytes */
    (void)set_utf16(set_block(at, 16, 99, "C"), "xyz");               /* a length past the block */
    set(U16(at + 16), 0);
}

TEST(version_strings_survive_their_makers_quirks)
{
    static const struct {
        uint8_t key;
        size_t size;
    } expected[] = { { 'E', 0 }, { 'B', 6 }, { 'C', 4 } };
    pegate_version_string_iter strings;
    pegate_version_string string;

    build_version();
    pegate_version_string_begin(&strings, opened());
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_ok(pegate_version_string_next(&strings, &string));
        assert_true(string.language.size == 16 && string.key.size == 2 &&
                    string.key.data[0] == expected[i].key);
        assert_int_equal(string.value.size, expected[i].size);
    }
    assert_status(pegate_version_string_next(&strings, &string), END);

    for (uint32_t length = 5; length <= 6; length++) {
        set(U16(STRINGS_AT), length);
        pegate_version_string_begin(&strings, opened());
        assert_int_equal(pegate_version_string_next(&strings, &string),
                         length == 5 ? PEGATE_ERR_BLOCK_SIZE : PEGATE_OK);
    }
}

TEST(the_fixed_version_is_whole_or_absent)
{
    static const uint16_t numbers[] = { 1, 2, 3, 4, 5, 6, 7, 8 };
    pegate_version version;

    build_version();
    assert_ok(pegate_version_read(opened(), &version));
    assert_memory_equal(&version, numbers, sizeof numbers);
    assert_int_equal(version.file_type, 2);
    assert_int_equal(version.file_flags_mask, 0x1003f);
    set(U16(RELOC_AT + 2), 0x100);
    assert_ok(pegate_version_read(opened(), &version));
    assert_int_equal(version.file_type, 2);
    set(U16(RELOC_AT + 2), 52);
    set(U16(RELOC_AT), 91);
    assert_status(pegate_version_read(opened(), &version), ERR_TRUNCATED);
    set(U16(RELOC_AT), 92);
    set(U8(FIXED_AT), 0);
    assert_status(pegate_version_read(opened(), &version), ERR_SIGNATURE);
    set(U16(RELOC_AT + 2), 0);
    assert_ok(pegate_version_read(opened(), &version));
    assert_int_equal(version.file_version[0], 0);
    WORDS(DATA_RVA + 0x54, 0x80);
    assert_status(pegate_version_read(opened(), &version), ERR_RESOURCE_TREE);
    build_windows();
    assert_status(pegate_version_read(opened(), &version), ABSENT);
}

TEST(strings_belong_to_the_language_block_that_holds_them)
{
    pegate_version_string_iter strings;
    pegate_version_string string;

    build_tree(16, 0x200);
    uint32_t at = set_block(RELOC_AT, 0x1f0, 0, "VS_VERSION_INFO");
    at = set_block(set_block(set_block(at, 32 + 24, 0, "VarFileInfo"), 24, 0, "X"), 12, 0, "x");
    const uint32_t first = set_block(at, 0x100, 0, "StringFileInfo");
    at = set_block(set_block(first, 24, 0, "A"), 12, 0, "a");
    (void)set_block(set_block(at, 24, 0, "B"), 12, 0, "b");
    pegate_version_string_begin(&strings, opened());
    for (uint8_t i = 0; i < 2; i++) {
        assert_ok(pegate_version_string_next(&strings, &string));
        assert_true(string.language.data[0] == 'A' + i && string.key.data[0] == 'a' + i);
    }
    assert_status(pegate_version_string_next(&strings, &string), END);
    assert_int_equal(strings.walk.work, 2 + 2); /* the language comes again with each string */

    set(U16(first), 25); /* one byte of another child */
    pegate_version_string_begin(&strings, opened());
    assert_ok(pegate_version_string_next(&strings, &string));
    assert_status(pegate_version_string_next(&strings, &string), ERR_BLOCK_SIZE);
}
