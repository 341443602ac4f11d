/* Imports, delay imports and bound imports. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_imports(const pegate_image *image, pegate_import_iter *iter)
{
    pegate_import import;
    pegate_import_symbol symbol;
    uint64_t symbols = 0;

    EACH (image, *iter, pegate_import_next, import) {
        see_view(image, import.dll);
        see(import.iat_rva ^ import.name_table_rva ^ import.time_date_stamp ^
            import.module_handle_rva);
        while (see_ok(pegate_import_symbol_next(iter, &symbol))) {
            REQUIRE(symbols++ <= image->bytes.size && symbol.iat_rva >= import.iat_rva);
            see_view(image, symbol.name);
            see(symbol.iat_rva ^ symbol.hint ^ symbol.ordinal);
        }
    }
    REQUIRE(pegate_import_symbol_next(iter, &symbol) == iter->walk.status);
}

void fuzz_imports(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_import_iter iter;
    pegate_bound_import_iter bound;
    pegate_bound_import import;

    compare(compare_imports, data, size);
    fuzz_open(&image, data, size);
    pegate_import_begin(&iter, &image);
    see_imports(&image, &iter);
    pegate_delay_import_begin(&iter, &image);
    see_imports(&image, &iter);
    pegate_bound_import_begin(&bound, &image);
    EACH (&image, bound, pegate_bound_import_next, import) {
        see_view(&image, import.dll);
        see(import.time_date_stamp ^ import.forwarder_count);
    }
}
