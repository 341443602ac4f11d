/* The IAT, TLS, and the load configuration with the tables that it leads to. */
#include "generator/draft.h"

/* The fields of the load configuration that lead somewhere, and how many there are. */
enum {
    CONFIG_SIZE,
    AFFINITY_MASK = 12,
    HEAP_FLAGS,
    SE_HANDLERS = 18,
    GUARD_FUNCTIONS = 22,
    GUARD_FLAGS = 24,
    CATALOG_OFFSET = 27,
    GUARD_IAT,
    GUARD_LONG_JUMPS = 30,
    DYNAMIC_TABLE = 32,
    HYBRID_METADATA,
    DYNAMIC_OFFSET = 36,
    DYNAMIC_SECTION,
    HOT_PATCH_OFFSET = 39,
    GUARD_CONTINUATIONS = 42,
    CONFIG_FIELDS = 50
};

static uint64_t config_width(const draft *d, uint32_t id)
{
    static const uint8_t fixed[CONFIG_FIELDS] = { 4,
                                                  4,
                                                  2,
                                                  2,
                                                  4,
                                                  4,
                                                  4,
                                                  [HEAP_FLAGS] = 4,
                                                  2,
                                                  2,
                                                  [GUARD_FLAGS] = 4,
                                                  2,
                                                  2,
                                                  4,
                                                  [DYNAMIC_OFFSET] = 4,
                                                  2,
                                                  [HOT_PATCH_OFFSET] = 4 };

    return fixed[id] != 0 ? fixed[id] : d->pointer_size;
}

/* Returns the list's VA. */
static uint64_t put_addresses(draft *d, uint64_t count, uint64_t width, uint64_t extra)
{
    const uint64_t address = d->image_base + rva_here(d);

    for (uint64_t i = 0; i < count; i++) {
        intend("address.entry_rva", rva_here(d));
        (void)put_fresh(d, "address.value", width);
        (void)put_fresh(d, "address.flags", least(extra, 1));
        (void)put_noise(d, NULL, left_of(extra, 1));
    }
    return address;
}

static void put_tls(draft *d)
{
    const uint64_t callbacks = put_addresses(d, choose(d, 1, 3), d->pointer_size, 0);

    skip(d, d->pointer_size);
    begin_directory(d, TLS);
    (void)put_fresh(d, "tls.start", d->pointer_size);
    (void)put_fresh(d, "tls.end", d->pointer_size);
    (void)put_fresh(d, "tls.index", d->pointer_size);
    put_known(d, "tls.callbacks", d->pointer_size, callbacks);
    (void)put_fresh(d, "tls.zero_fill", 4);
    (void)put_fresh(d, "tls.characteristics", 4);
    end_directory(d, TLS);
}

static void intend_change(uint64_t symbol, uint64_t kind, uint64_t rva, uint64_t size,
                          uint64_t value)
{
    intend("dynamic.symbol", symbol);
    intend("dynamic.kind", kind);
    intend("dynamic.rva", rva);
    intend("dynamic.size", size);
    intend("dynamic.value", value);
}

/* Entries of one kind, with each value of their two highest bits. */
static void put_arm64x_block(draft *d, uint64_t kind)
{
    const uint64_t start = d->at;
    const uint64_t page = fresh(d, 3) >> 4 << 12;

    put(d, 4, page);
    skip(d, 4);
    for (uint64_t meta = 0; meta < 4; meta++) {
        const uint64_t offset = fresh(d, 2) % 0x1000;
        const uint64_t size = kind == 2 ? 4 : 1U << meta;

        put(d, 2, meta << 14 | kind << 12 | offset);
        uint64_t value = put_fresh(d, NULL, kind == 0 ? 0 : kind == 1 ? size : 2);

        align(d, 2);
        if (kind == 2)
            value *= (meta < 2 ? 4 : 8) * (meta % 2 == 0 ? 1 : UINT64_MAX);
        intend_change(6, kind, page + offset, size, value);
    }
    align(d, 4);
    patch(d, start + 4, 4, d->at - start);
}

static void put_dynamic_group(draft *d, uint64_t version, uint64_t symbol)
{
    const uint64_t size_at = d->at + (version == 1 ? d->pointer_size : 4);

    if (version == 2)
        put(d, 8, d->pointer_size + 16);
    put(d, d->pointer_size, symbol);
    (void)put_noise(d, NULL, version == 1 ? 4 : 8);
    const uint64_t start = d->at;

    for (uint64_t kind = 0; kind < 3 && symbol == 6; kind++)
        put_arm64x_block(d, kind);
    if (symbol != 6)
        intend_change(symbol, 3, 0, put_noise(d, NULL, 4 * choose(d, 1, 4)).size, 0);
    patch(d, size_at, 4, d->at - start);
}

static uint64_t put_dynamic_relocations(draft *d)
{
    const uint64_t version = d->how.is_inverted ? 2 : 1;

    align(d, 4);
    const uint64_t start = d->at;

    put(d, 8, version);
    put_dynamic_group(d, version, fresh(d, d->pointer_size));
    put_dynamic_group(d, version, 6);
    put_dynamic_group(d, version, 3);
    patch(d, start + 4, 4, d->at - start - 8);
    return start + d->bias;
}

static uint64_t put_hybrid_metadata(draft *d)
{
    const bool is_x64 = d->kind->machine == 0x8664;
    const directory_entry table = put_functions(d, is_x64 ? 0xaa64 : 0x8664, is_x64 ? 8 : 12);
    const uint64_t address = d->image_base + rva_here(d);

    (void)put_noise(d, NULL, 64);
    put(d, 4, table.rva);
    put(d, 4, table.size);
    intend("hybrid machine", is_x64 ? 0xa641 : 0xa64e);
    return address;
}

static void put_config(draft *d, uint64_t values[CONFIG_FIELDS])
{
    begin_directory(d, LOAD_CONFIG);
    values[CONFIG_SIZE] = d->pointer_size == 8 ? 328 : 196;
    for (uint32_t id = 0; id < CONFIG_FIELDS; id++) {
        const bool is_swapped = d->pointer_size == 4 && (id == AFFINITY_MASK || id == HEAP_FLAGS);
        const uint32_t stored = is_swapped ? AFFINITY_MASK + HEAP_FLAGS - id : id;

        intend("config.value", values[id]);
        put(d, config_width(d, stored), values[stored]);
        /* Three fields have a reserved one of their own width after them. */
        if (id == CATALOG_OFFSET || id == DYNAMIC_SECTION || id == HOT_PATCH_OFFSET)
            (void)put_noise(d, NULL, config_width(d, id));
    }
    end_directory(d, LOAD_CONFIG);
}

void put_runtime_tables(draft *d, uint64_t section_number, uint64_t section_rva)
{
    static const uint32_t tables[] = { SE_HANDLERS, GUARD_FUNCTIONS, GUARD_IAT, GUARD_LONG_JUMPS,
                                       GUARD_CONTINUATIONS };
    uint64_t values[CONFIG_FIELDS];

    for (uint32_t id = 0; id < CONFIG_FIELDS; id++)
        values[id] = fresh(d, config_width(d, id));
    begin_directory(d, IAT);
    (void)put_addresses(d, choose(d, 2, 4), d->pointer_size, 0);
    end_directory(d, IAT);
    put_tls(d);
    for (size_t i = 0; i < LENGTH_OF(tables); i++) {
        values[tables[i] + 1] = 2 + i;
        values[tables[i]] = put_addresses(d, 2 + i, 4, i == 0 ? 0 : values[GUARD_FLAGS] >> 28);
    }
    const uint64_t dynamic = put_dynamic_relocations(d);
    const bool by_section = choose(d, 0, 1) != 0;

    values[DYNAMIC_SECTION] = by_section ? section_number : 0;
    values[by_section ? DYNAMIC_OFFSET : DYNAMIC_TABLE] =
        by_section ? dynamic - section_rva : d->image_base + dynamic;
    if (d->kind->machine == 0x8664 || d->kind->machine == 0xaa64)
        values[HYBRID_METADATA] = put_hybrid_metadata(d);
    else if (d->pointer_size == 8 && d->kind->function_size != 0)
        values[HYBRID_METADATA] = 0;
    put_config(d, values);
}
