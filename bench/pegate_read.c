/* pegate's reading works, through the public API. */
#include "work.h"

#include <pegate/pegate.h>

BENCH_EXPORT bench_work pegate_work_open, pegate_work_walk, pegate_work_names,
    pegate_work_resources, pegate_work_symbols;

static inline bool visit_sections(const pegate_image *image, bench_tally *tally)
{
    pegate_section_header header;

    for (uint32_t i = 0; i < image->section_count; i++) {
        if (pegate_section_header_read(image, i, &header) != PEGATE_OK)
            return false;
        tally_add(tally, (uint64_t)header.virtual_address + header.size_of_raw_data);
    }
    return true;
}

static inline bool visit_imports(const pegate_image *image, bench_tally *tally)
{
    pegate_import_iter iter;
    pegate_import import;
    pegate_import_symbol symbol;

    pegate_import_begin(&iter, image);
    while (pegate_import_next(&iter, &import) == PEGATE_OK) {
        tally_add(tally, import.dll.size);
        while (pegate_import_symbol_next(&iter, &symbol) == PEGATE_OK)
            tally_add(tally, symbol.by_ordinal ? symbol.ordinal : symbol.hint + symbol.name.size);
    }
    return iter.walk.status == PEGATE_END;
}

static inline bool visit_exports(const pegate_image *image, bool unnamed_too, bench_tally *tally)
{
    pegate_export_iter iter;
    pegate_export symbol;

    pegate_export_begin(&iter, image);
    while (pegate_export_next(&iter, &symbol) == PEGATE_OK)
        if (symbol.is_named || unnamed_too)
            tally_add(tally, (uint64_t)symbol.rva + symbol.name.size + symbol.forwarder.size);
    return iter.walk.status == PEGATE_END;
}

static inline bool visit_relocations(const pegate_image *image, bench_tally *tally)
{
    pegate_relocation_iter iter;
    pegate_relocation relocation;

    pegate_relocation_begin(&iter, image);
    while (pegate_relocation_next(&iter, &relocation) == PEGATE_OK)
        tally_add(tally, (uint64_t)relocation.rva + relocation.type);
    return iter.walk.status == PEGATE_END;
}

bool pegate_work_open(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    bench_tally tally = { 0, 0 };
    const bool done =
        pegate_open(&image, data, size) == PEGATE_OK && visit_sections(&image, &tally);

    *total = tally;
    return done;
}

bool pegate_work_walk(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    bench_tally tally = { 0, 0 };
    const bool done = pegate_open(&image, data, size) == PEGATE_OK &&
                      visit_sections(&image, &tally) && visit_imports(&image, &tally) &&
                      visit_exports(&image, true, &tally) && visit_relocations(&image, &tally);

    *total = tally;
    return done;
}

bool pegate_work_names(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    bench_tally tally = { 0, 0 };
    const bool done = pegate_open(&image, data, size) == PEGATE_OK &&
                      visit_sections(&image, &tally) && visit_imports(&image, &tally) &&
                      visit_exports(&image, false, &tally);

    *total = tally;
    return done;
}

bool pegate_work_resources(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    pegate_resource_iter iter;
    pegate_resource resource;

    *total = (bench_tally){ 0, 0 };
    if (pegate_open(&image, data, size) != PEGATE_OK)
        return false;
    pegate_resource_begin(&iter, &image);
    while (pegate_resource_next(&iter, &resource) == PEGATE_OK)
        tally_add(total, resource.offset);
    return iter.walk.status == PEGATE_END;
}

bool pegate_work_symbols(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    pegate_symbol_iter iter;
    pegate_symbol symbol;

    *total = (bench_tally){ 0, 0 };
    if (pegate_open(&image, data, size) != PEGATE_OK)
        return false;
    pegate_symbol_begin(&iter, &image);
    while (pegate_symbol_next(&iter, &symbol) == PEGATE_OK)
        tally_add(total, symbol.name.size);
    return iter.walk.status == PEGATE_END;
}
