/* What an EFI program may ask of its loader, and no firmware gives. */
#include "advise/tables/subjects.h"

#include <pegate/imports.h>

/* A linker leaves an empty import table in many programs, which asks for nothing. */
static void advise_against_imports(rule_judge *judge, uint32_t directory)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, directory);
    pegate_import_iter iter;
    pegate_import import;
    pegate_import_symbol symbol;

    if (directory == PEGATE_DIRECTORY_IMPORT)
        pegate_import_begin(&iter, judge->image);
    else
        pegate_delay_import_begin(&iter, judge->image);
    while (pegate_import_next(&iter, &import) == PEGATE_OK) {
        if (pegate_import_symbol_next(&iter, &symbol) == PEGATE_OK) {
            pegate_report(judge, record_at(entry.offset), RULE_EFI_IMPORTS, entry.virtual_address,
                          0);
            return;
        }
    }
}

static void advise_against_directory(rule_judge *judge, uint32_t directory, rule_id rule)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, directory);

    if (entry.virtual_address != 0 && entry.size != 0)
        pegate_report(judge, record_at(entry.offset), rule, entry.virtual_address, 0);
}

void pegate_advise_efi_services(rule_judge *judge)
{
    if (!image_is_efi(judge->image))
        return;
    advise_against_imports(judge, PEGATE_DIRECTORY_IMPORT);
    advise_against_imports(judge, PEGATE_DIRECTORY_DELAY_IMPORT);
    advise_against_directory(judge, PEGATE_DIRECTORY_TLS, RULE_EFI_TLS);
    advise_against_directory(judge, PEGATE_DIRECTORY_CLR, RULE_EFI_MANAGED);
}
