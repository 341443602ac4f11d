/* Exports, imports, delay imports and bound imports. */
#include "generator/draft.h"

/* Enough slots for an index to need its high byte. Those that are not listed are unused. */
enum { SLOT_COUNT = 0x104, NAME_COUNT = 5, FORWARDED_BY_NAME = 1, FORWARDED_BY_ORDINAL = 0x103 };

static const uint16_t named_slots[NAME_COUNT] = { 0x102, 0, 9, FORWARDED_BY_NAME, 0 };
static const uint16_t unnamed_slots[] = { 2, 8, 0x101, FORWARDED_BY_ORDINAL };

static uint64_t put_string_for_rva(draft *d, const char *name, const char *start)
{
    return put_string(d, name, start).offset + d->bias;
}

static void fill_slot(draft *d, uint64_t slots, uint64_t slot, uint64_t base)
{
    /* A free value could fall inside the directory, and so forward. */
    uint64_t rva = 0xc1b2a300 + 0x01010101 * (slot % 23);

    if (slot == FORWARDED_BY_NAME) {
        rva = put_string_for_rva(d, NULL, "other.dll.");
    } else if (slot == FORWARDED_BY_ORDINAL) {
        rva = put_text(d, NULL, "other.#4109876532").offset + d->bias;
        put(d, 1, 0);
    }
    patch(d, slots + 4 * slot, 4, rva);
    intend("export.ordinal", base + slot);
    intend("export.rva", rva);
}

void put_exports(draft *d)
{
    static const char *const starts[NAME_COUNT] = { "A", "B", "a", "b", "\xe9" };

    begin_directory(d, EXPORTS);
    const uint64_t slots = d->at + 40;
    const uint64_t names = slots + 4 * SLOT_COUNT;
    const uint64_t indexes = names + 4 * NAME_COUNT;

    (void)put_fresh(d, NULL, 4);
    (void)put_fresh(d, "exports.time_date_stamp", 4);
    (void)put_fresh(d, "exports.major_version", 2);
    (void)put_fresh(d, "exports.minor_version", 2);
    put(d, 4, indexes + 2 * NAME_COUNT + d->bias);
    const uint64_t base = put_fresh(d, "exports.ordinal_base", 4);

    put_known(d, "exports.slot_count", 4, SLOT_COUNT);
    put_known(d, "exports.name_count", 4, NAME_COUNT);
    put(d, 4, slots + d->bias);
    put(d, 4, names + d->bias);
    put(d, 4, indexes + d->bias);
    skip(d, 4 * SLOT_COUNT + 6 * NAME_COUNT);
    (void)put_string(d, "exports.dll", "self");
    for (uint64_t i = 0; i < NAME_COUNT; i++) {
        patch(d, names + 4 * i, 4, put_string_for_rva(d, "export.name", starts[i]));
        patch(d, indexes + 2 * i, 2, named_slots[i]);
        fill_slot(d, slots, named_slots[i], base);
    }
    for (size_t i = 0; i < LENGTH_OF(unnamed_slots); i++)
        fill_slot(d, slots, unnamed_slots[i], base);
    end_directory(d, EXPORTS);
}

/* Returns the table's RVA. `base` is added to the RVAs in it. */
static uint64_t put_thunks(draft *d, uint64_t base)
{
    const uint64_t width = d->pointer_size;
    const uint64_t count = choose(d, 2, 4);
    const uint64_t table = d->at;

    skip(d, (count + 1) * width);
    for (uint64_t i = 0; i < count; i++) {
        const uint64_t ordinal = i % 2 != 0 ? fresh(d, 2) : 0;

        intend("import.ordinal", ordinal);
        if (ordinal != 0) {
            intend("import.hint", 0);
            intend("import.name", 0);
            patch(d, table + i * width, width, UINT64_C(1) << (8 * width - 1) | ordinal);
            continue;
        }
        patch(d, table + i * width, width, base + rva_here(d));
        (void)put_fresh(d, "import.hint", 2);
        (void)put_string(d, "import.name", "symbol");
    }
    return table + d->bias;
}

static void patch_known(draft *d, const char *name, uint64_t at, uint64_t value, uint64_t base)
{
    intend(name, value);
    patch(d, at, 4, base + value);
}

/* The second DLL has its names only in the IAT. */
static void put_plain_imports(draft *d, uint64_t count)
{
    begin_directory(d, IMPORTS);
    const uint64_t table = d->at;

    skip(d, 20 * (count + 1));
    end_directory(d, IMPORTS);
    for (uint64_t i = 0, at = table; i < count; i++, at += 20) {
        const uint64_t thunks = put_thunks(d, 0);

        patch_known(d, "import.name_table_rva", at, i == 1 ? 0 : thunks, 0);
        patch_known(d, "import.time_date_stamp", at + 4, fresh(d, 4), 0);
        patch(d, at + 8, 4, fresh(d, 4));
        patch(d, at + 12, 4, put_string_for_rva(d, "import.dll", "plain"));
        patch_known(d, "import.iat_rva", at + 16, i == 1 ? thunks : fresh(d, 4), 0);
        intend("import.module_handle_rva", 0);
    }
}

/* In PE32, the second DLL has the old form, with VAs. */
static void put_delay_imports(draft *d, uint64_t count)
{
    begin_directory(d, DELAY_IMPORTS);
    const uint64_t table = d->at;

    skip(d, 32 * (count + 1));
    end_directory(d, DELAY_IMPORTS);
    for (uint64_t i = 0, at = table; i < count; i++, at += 32) {
        const uint64_t base = i == 1 && d->pointer_size == 4 ? d->image_base : 0;

        patch(d, at, 4, base == 0);
        patch(d, at + 4, 4, base + put_string_for_rva(d, "import.dll", "delayed"));
        patch_known(d, "import.module_handle_rva", at + 8, fresh(d, 4) / 2, base);
        patch_known(d, "import.iat_rva", at + 12, fresh(d, 4) / 2, base);
        patch_known(d, "import.name_table_rva", at + 16, put_thunks(d, base), base);
        patch(d, at + 20, 8, fresh(d, 8));
        patch_known(d, "import.time_date_stamp", at + 28, fresh(d, 4), 0);
    }
}

static void put_bound_imports(draft *d)
{
    static const uint8_t forwarder_counts[] = { 2, 0, 0, 0 };
    const uint64_t names_at = 0x101;

    begin_directory(d, BOUND_IMPORTS);
    const uint64_t table = d->at;

    skip(d, names_at);
    for (uint64_t i = 0, at = table; i < LENGTH_OF(forwarder_counts); i++, at += 8) {
        const bool is_forwarder = i == 1 || i == 2;

        patch_known(d, "bound.time_date_stamp", at, fresh(d, 4), 0);
        patch(d, at + 4, 2, put_string(d, "bound.dll", "bound").offset - table);
        patch(d, at + 6, 2, is_forwarder ? fresh(d, 2) : forwarder_counts[i]);
        intend("bound.forwarder_count", forwarder_counts[i]);
        intend("bound.is_forwarder", is_forwarder);
    }
    end_directory(d, BOUND_IMPORTS);
}

void put_imports(draft *d)
{
    put_plain_imports(d, choose(d, 2, 3));
    put_delay_imports(d, choose(d, 2, 3));
    put_bound_imports(d);
}
