/* A resource tree with named and numbered entries, a manifest and version information. */
#include "generator/draft.h"

#include <string.h>

#define HIGH_BIT 0x80000000U

enum { VERSION_TYPE = 16, MANIFEST_TYPE = 24, LEVELS = 3 };

/* Returns where the block starts, for end_block. */
static uint64_t begin_block(draft *d, const char *name, const char *key, uint64_t value_size)
{
    align(d, 4);
    const uint64_t start = d->at;

    skip(d, 2);
    put(d, 2, value_size);
    (void)put_wide(d, NULL, "\1");
    (void)put_wide(d, name, key);
    skip(d, 2);
    align(d, 4);
    return start;
}

static void end_block(draft *d, uint64_t start)
{
    patch(d, start, 2, d->at - start);
}

static void put_fixed_version(draft *d)
{
    static const char *const flags[] = { "version.flags_mask",
                                         "version.flags",
                                         "version.os",
                                         "version.type",
                                         "version.subtype",
                                         NULL,
                                         NULL };

    put(d, 4, 0xfeef04bd);
    put(d, 4, 0x10000);
    for (uint32_t i = 0; i < 4; i++) {
        const uint64_t pair = put_fresh(d, NULL, 4);

        intend(i < 2 ? "version.file" : "version.product", pair >> 16);
        intend(i < 2 ? "version.file" : "version.product", pair & 0xffff);
    }
    for (size_t i = 0; i < LENGTH_OF(flags); i++)
        (void)put_fresh(d, flags[i], 4);
}

static void put_string_table(draft *d, const char *language)
{
    static const char *const keys[] = { "CompanyName", "Comments", "FileVersion" };
    const uint64_t table = begin_block(d, NULL, language, 0);

    for (size_t i = 0; i < LENGTH_OF(keys); i++) {
        const uint64_t units = choose(d, 1, 9);
        const uint64_t string = begin_block(d, "version.key", keys[i], units + 2);

        intend_view("version.language", (view){ table + 6, 2 * strlen(language) });
        intend_view("version.value", (view){ d->at, 2 * units + 2 });
        /* A unit with a zero byte does not end the text. */
        skip(d, 1);
        (void)put_noise(d, NULL, 1 + 2 * units);
        skip(d, 2);
        end_block(d, string);
    }
    end_block(d, table);
}

static view put_version(draft *d)
{
    const uint64_t root = begin_block(d, NULL, "VS_VERSION_INFO", 52);

    put_fixed_version(d);
    const uint64_t strings = begin_block(d, NULL, "StringFileInfo", 0);

    put_string_table(d, "040904b0");
    put_string_table(d, "041104e4");
    end_block(d, strings);
    const uint64_t variables = begin_block(d, NULL, "VarFileInfo", 0);
    const uint64_t translation = begin_block(d, NULL, "Translation", 4);

    (void)put_fresh(d, NULL, 4);
    end_block(d, translation);
    end_block(d, variables);
    end_block(d, root);
    return (view){ root, d->at - root };
}

typedef struct {
    uint64_t root;
    uint64_t numbers[LEVELS];
    view names[LEVELS];
} path;

static void put_leaf(draft *d, const path *to)
{
    const uint64_t leaf = d->at;
    view data = { fresh(d, 4) - d->bias, 0 };

    data.size = fresh(d, 4);
    skip(d, 16);
    if (to->numbers[0] == VERSION_TYPE)
        data = put_version(d);
    else if (to->numbers[0] == MANIFEST_TYPE)
        data = put_noise(d, "manifest.bytes", choose(d, 1, 20));
    const uint64_t end = d->at;

    for (size_t level = 0; level < LEVELS; level++) {
        intend("resource.number", to->numbers[level]);
        intend_view("resource.name", to->names[level]);
    }
    d->at = leaf;
    put_known(d, "resource.rva", 4, data.offset + d->bias);
    put_known(d, "resource.size", 4, data.size);
    (void)put_fresh(d, "resource.code_page", 4);
    (void)put_fresh(d, NULL, 4);
    d->at = end;
}

/* Returns the entry's first word. Names of one level differ only in their last unit's high byte. */
static uint64_t put_id(draft *d, path *to, uint32_t level, bool is_named, uint64_t number)
{
    to->numbers[level] = is_named ? 0 : number;
    to->names[level] = (view){ 0, 0 };
    if (!is_named)
        return number;
    const uint64_t at = d->at;

    put(d, 2, 3);
    to->names[level] = (view){ put_wide(d, NULL, "az").offset, 6 };
    put(d, 2, 'q' | choose(d, 1, 0xff) << 8);
    return HIGH_BIT | (at - to->root);
}

/* NOLINTNEXTLINE(misc-no-recursion): the tree has three levels. */
static void put_node(draft *d, path *to, uint32_t level)
{
    const bool is_single = level != 0 && to->numbers[0] != 0;
    const uint64_t named = is_single ? 0 : level == 0 ? 1 : 2;
    const uint64_t numbered = level == 0 ? 2 : 1;
    const uint64_t entries = d->at + 16;

    (void)put_noise(d, NULL, 12);
    put(d, 2, named);
    put(d, 2, numbered);
    skip(d, 8 * (named + numbered));
    for (uint64_t i = 0; i < named + numbered; i++) {
        const uint64_t type = i == 1 ? VERSION_TYPE : MANIFEST_TYPE;
        const uint64_t number = level == 0 ? type : fresh(d, 4) % HIGH_BIT;

        patch(d, entries + 8 * i, 4, put_id(d, to, level, i < named, number));
        align(d, 4);
        patch(d, entries + 8 * i + 4, 4, (level + 1 < LEVELS ? HIGH_BIT : 0) | (d->at - to->root));
        if (level + 1 < LEVELS)
            put_node(d, to, level + 1);
        else
            put_leaf(d, to);
    }
}

void put_resources(draft *d)
{
    begin_directory(d, RESOURCES);
    put_node(d, &(path){ .root = d->at }, 0);
    end_directory(d, RESOURCES);
}
