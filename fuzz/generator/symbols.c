/* A symbol table with every form of auxiliary record. */
#include "generator/draft.h"

#include <string.h>

typedef struct {
    const char *name;
    uint8_t width;
} aux_member;

/* The members of each form, in the order of pegate_aux_kind. A width of 0 ends them. */
enum { NO_AUX, FILE_AUX, SECTION_AUX, FUNCTION_AUX, LINE_AUX, WEAK_AUX, TOKEN_AUX };

static const aux_member forms[][8] = {
    [SECTION_AUX] = { { "aux.length", 4 },
                      { "aux.relocation_count", 2 },
                      { "aux.linenumber_count", 2 },
                      { "aux.check_sum", 4 },
                      { NULL, 2 },
                      { "aux.selection", 1 } },
    [FUNCTION_AUX] = { { "aux.symbol_index", 4 },
                       { "aux.length", 4 },
                       { "aux.linenumbers", 4 },
                       { "aux.next_function", 4 } },
    [LINE_AUX] = { { NULL, 4 }, { "aux.linenumber", 2 }, { NULL, 6 }, { "aux.next_function", 4 } },
    [WEAK_AUX] = { { "aux.symbol_index", 4 }, { "aux.characteristics", 4 } },
    [TOKEN_AUX] = { { NULL, 2 }, { "aux.symbol_index", 4 } },
};

enum { ANY_SECTION = 1 };

typedef struct {
    uint8_t form, storage_class, aux_count;
    uint16_t type;
    int32_t section;
} symbol_kind;

static const symbol_kind symbols[] = {
    { NO_AUX, 6, 1, 0, ANY_SECTION },
    { NO_AUX, 2, 1, 0x10, ANY_SECTION },
    { FILE_AUX, 103, 2, 0, -2 },
    { SECTION_AUX, 3, 1, 0, ANY_SECTION },
    { SECTION_AUX, 2, 1, 0, -1 },
    { FUNCTION_AUX, 2, 1, 0x20, ANY_SECTION },
    { FUNCTION_AUX, 3, 1, 0x24, ANY_SECTION },
    { LINE_AUX, 101, 1, 0, ANY_SECTION },
    { WEAK_AUX, 105, 1, 0, 0 },
    { WEAK_AUX, 2, 1, 0x20, 0 },
    { TOKEN_AUX, 107, 1, 0, ANY_SECTION },
};

static uint64_t record_size(const draft *d)
{
    return d->kind->format == BIGOBJ ? 20 : 18;
}

/* Members that a form lacks read as 0. */
static void intend_other_members(size_t form)
{
    static const char *const all[] = { "aux.symbol_index",     "aux.length",
                                       "aux.relocation_count", "aux.linenumber_count",
                                       "aux.check_sum",        "aux.selection",
                                       "aux.linenumbers",      "aux.next_function",
                                       "aux.linenumber",       "aux.characteristics" };

    for (size_t i = 0; i < LENGTH_OF(all); i++) {
        bool has_it = false;

        for (const aux_member *each = forms[form]; each->width != 0; each++)
            has_it = has_it || (each->name != NULL && strcmp(each->name, all[i]) == 0);
        if (!has_it)
            intend(all[i], 0);
    }
}

static void put_aux(draft *d, size_t form, uint64_t count)
{
    const view records = put_noise(d, "aux.bytes", count * record_size(d));

    intend("aux.kind", form);
    intend_other_members(form);
    d->at = records.offset;
    for (const aux_member *each = forms[form]; each->width != 0; each++)
        (void)put_fresh(d, each->name, each->width);
    d->at = records.offset + records.size;
}

/* All that follows the name. */
static void put_symbol_rest(draft *d, symbol_kind kind)
{
    const uint64_t width = record_size(d) - 16;
    const uint64_t positive = fresh(d, width) >> (width == 4 ? 1 : 0);

    (void)put_fresh(d, "symbol.value", 4);
    put_known(d, "symbol.section", width,
              kind.section == ANY_SECTION ? positive : (uint32_t)kind.section);
    put_known(d, "symbol.type", 2, kind.type);
    put_known(d, "symbol.storage_class", 1, kind.storage_class);
    put_known(d, "symbol.aux_count", 1, kind.aux_count);
    put_aux(d, kind.form, kind.aux_count);
}

uint64_t put_symbols(draft *d, view *section_name)
{
    const uint64_t start = d->at;
    symbol_kind last = { .section = ANY_SECTION };

    for (size_t i = 0; i < LENGTH_OF(symbols); i++) {
        skip(d, 8 - put_noise(d, "symbol.name", 8 - i % 8).size);
        put_symbol_rest(d, symbols[i]);
    }
    const uint64_t long_named = d->at;

    skip(d, 8);
    last.type = (uint16_t)fresh(d, 2);
    last.storage_class = (uint8_t)fresh(d, 1);
    put_symbol_rest(d, last);
    const uint64_t strings = d->at;

    skip(d, 4);
    *section_name = put_string(d, NULL, ".a_long_name$");
    skip(d, 0x100);
    patch(d, long_named + 4, 4, put_string(d, "symbol.name", "a_long_symbol_").offset - strings);
    patch(d, strings, 4, d->at - strings);
    intend_view("string table", (view){ strings, d->at - strings });
    return (strings - start) / record_size(d);
}
