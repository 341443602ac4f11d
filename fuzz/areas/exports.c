/* Exports, their look-ups and forwarders. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_export(const pegate_image *image, const pegate_export *symbol)
{
    pegate_forwarder parts;

    REQUIRE(symbol->rva != 0);
    see(symbol->ordinal ^ symbol->rva);
    see_view(image, symbol->name);
    see_view(image, symbol->forwarder);
    if (symbol->is_forwarded && see_ok(pegate_forwarder_split(symbol->forwarder, &parts))) {
        see_view(image, parts.dll);
        see_view(image, parts.name);
        see(parts.ordinal);
    }
}

static void look_up(const pegate_image *image, const pegate_export *symbol)
{
    pegate_export found;

    if (see_ok(pegate_export_find_ordinal(image, symbol->ordinal, &found)))
        PROPERTY(found.ordinal == symbol->ordinal && found.rva == symbol->rva);
    if (see_ok(pegate_export_find(image, (const char *)symbol->name.data, symbol->name.size,
                                  &found))) {
        see_export(image, &found);
        REQUIRE(found.name.size == symbol->name.size);
    }
}

void fuzz_exports(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_export_directory directory;
    pegate_export_iter iter;
    pegate_export symbol;

    compare(compare_exports, data, size);
    fuzz_open(&image, data, size);
    if (see_ok(pegate_export_directory_read(&image, &directory)))
        see_view(&image, directory.dll);
    pegate_export_begin(&iter, &image);
    EACH (&image, iter, pegate_export_next, symbol) {
        see_export(&image, &symbol);
        if (items <= 4)
            look_up(&image, &symbol);
    }
    if (see_ok(pegate_export_find_ordinal(&image, fuzz_choose(16), &symbol)))
        see_export(&image, &symbol);
}
