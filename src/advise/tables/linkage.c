/* The rules on exports and imports. */
#include "advise/tables/subjects.h"
#include "read/directories/export_tables.h"

#include <pegate/imports.h>

void pegate_advise_exports(rule_judge *judge)
{
    pegate_walk walk;
    export_tables tables = open_tables(&walk, judge->image);
    pegate_export symbol = { .rva = 0 };

    /* The last slot, to see that the table has as many as it says. */
    if (tables.slot_count != 0)
        read_slot(&walk, &tables, tables.slot_count - 1, &symbol);
    for (uint32_t i = 0; walk_ok(&walk) && i < tables.name_count; i++) {
        const pegate_bytes name = read_name(&walk, &tables, i);

        if (walk_ok(&walk) && pegate_span_compare(name, symbol.name) < 0) {
            pegate_report_field(judge, RULE_EXPORT_NAME_ORDER,
                                entry_offset(&tables.names, wide_index(0, i, 4)));
            return;
        }
        (void)read_named_export(&walk, &tables, i, name, &symbol);
    }
    expect_readable(judge, &walk);
}

void pegate_advise_imports(rule_judge *judge, bool delayed)
{
    pegate_import_iter iter;
    pegate_import import;
    pegate_import_symbol symbol;

    if (delayed)
        pegate_delay_import_begin(&iter, judge->image);
    else
        pegate_import_begin(&iter, judge->image);
    while (pegate_import_next(&iter, &import) == PEGATE_OK)
        while (pegate_import_symbol_next(&iter, &symbol) == PEGATE_OK)
            continue;
    expect_readable(judge, &iter.walk);
}
