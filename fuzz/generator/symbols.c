/* A symbol table with every form of auxiliary record. */
#include "generator/draft.h"

#include <string.h>

typedef struct {
    const char *name;
    uint8_t width;
} aux_member;

/* In the order of pegate_aux_kind. A width of 0 ends the members. */
static const struct {
    uint8_t storage_class, aux_count;
    uint16_t type;
    aux_member members[8];
} forms[] = {
    { 6, 1, 0, { { NULL, 0 } } },
    { 103, 2, 0, { { NULL, 0 } } },
    { 3,
      1,
      0,
      { { "aux.length", 4 },
        { "aux.relocation_count", 2 },
        { "aux.linenumber_count", 2 },
        { "aux.check_sum", 4 },
        { NULL, 2 },
        { "aux.selection", 1 } } },
    { 2,
      1,
      0x20,
      { { "aux.symbol_index", 4 },
        { "aux.length", 4 },
        { "aux.linenumbers", 4 },
        { "aux.next_function", 4 } } },
    { 101,
      1,
      0,
      { { NULL, 4 }, { "aux.linenumber", 2 }, { NULL, 6 }, { "aux.next_function", 4 } } },
    { 105, 1, 0, { { "aux.symbol_index", 4 }, { "aux.characteristics", 4 } } },
    { 107, 1, 0, { { NULL, 2 }, { "aux.symbol_index", 4 } } },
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

        for (const aux_member *each = forms[form].members; each->width != 0; each++)
            has_it = has_it || (each->name != NULL && strcmp(each->name, all[i]) == 0);
        if (!has_it)
            intend(all[i], 0);
    }
}

static void put_aux(draft *d, size_t form)
{
    const view records = put_noise(d, "aux.bytes", forms[form].aux_count * record_size(d));

    intend("aux.kind", form);
    intend_other_members(form);
    d->at = records.offset;
    for (const aux_member *each = forms[form].members; each->width != 0; each++)
        (void)put_fresh(d, each->name, each->width);
    d->at = records.offset + records.size;
}

/* All that follows the name. A section's number stays positive unless `is_debug`. */
static void put_symbol_rest(draft *d, uint64_t type, uint64_t storage_class, uint64_t aux_count,
                            bool is_debug)
{
    const uint64_t width = record_size(d) - 16;
    const uint64_t section = is_debug ? UINT32_MAX - 1 : fresh(d, width) >> (width == 4 ? 1 : 0);

    (void)put_fresh(d, "symbol.value", 4);
    put_known(d, "symbol.section", width, section);
    put_known(d, "symbol.type", 2, type);
    put_known(d, "symbol.storage_class", 1, storage_class);
    put_known(d, "symbol.aux_count", 1, aux_count);
}

uint64_t put_symbols(draft *d, view *section_name)
{
    const uint64_t start = d->at;

    for (size_t form = 0; form < LENGTH_OF(forms); form++) {
        skip(d, 8 - put_noise(d, "symbol.name", 8 - form).size);
        put_symbol_rest(d, forms[form].type, forms[form].storage_class, forms[form].aux_count,
                        form == 1);
        put_aux(d, form);
    }
    const uint64_t long_named = d->at;
    const uint64_t type = fresh(d, 2);

    skip(d, 8);
    put_symbol_rest(d, type, fresh(d, 1), 0, false);
    const uint64_t strings = d->at;

    skip(d, 4);
    *section_name = put_string(d, NULL, ".a_long_name$");
    skip(d, 0x100);
    patch(d, long_named + 4, 4, put_string(d, "symbol.name", "a_long_symbol_").offset - strings);
    patch(d, strings, 4, d->at - strings);
    intend_view("string table", (view){ strings, d->at - strings });
    return (strings - start) / record_size(d);
}
