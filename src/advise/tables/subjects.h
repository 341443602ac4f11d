/* A function for each table. */
#ifndef PEGATE_ADVISE_TABLES_SUBJECTS_H
#define PEGATE_ADVISE_TABLES_SUBJECTS_H

#include "core/rules/judge.h"

void pegate_advise_exports(rule_judge *judge);
void pegate_advise_imports(rule_judge *judge, bool delayed);
void pegate_advise_resources(rule_judge *judge);
void pegate_advise_exceptions(rule_judge *judge);
void pegate_advise_debug(rule_judge *judge);
void pegate_advise_tls(rule_judge *judge);
void pegate_advise_load_config(rule_judge *judge);
void pegate_advise_kernel_image(rule_judge *judge);
void pegate_advise_sbat_rows(rule_judge *judge);
void pegate_advise_efi_services(rule_judge *judge);
void pegate_advise_newer_loaders(rule_judge *judge);

/* The file offset to blame for the entry `at` bytes into a table, which may end in zero fill. */
static inline uint32_t entry_offset(const pegate_internal_table *table, uint64_t at)
{
    return table->offset + (at < table->bytes.size ? (uint32_t)at : 0);
}

/* Reports a walk that has failed. To meet the work limit is no fault of the table. */
static inline void expect_readable(rule_judge *judge, const pegate_walk *walk)
{
    if (walk->status != PEGATE_OK && walk->status != PEGATE_END && walk->status != PEGATE_ERR_LIMIT)
        pegate_report_field(judge, RULE_TABLE_UNREADABLE,
                            (uint32_t)smaller(walk->error_offset, judge->image->bytes.size - 1));
}

/* Reports a directory whose `size` is no whole number of entries. */
static inline void expect_whole_entries(rule_judge *judge, uint32_t directory, uint32_t size,
                                        uint32_t entry_size)
{
    const pegate_directory entry = pegate_directory_or_zero(judge->image, directory);

    if (entry.virtual_address != 0 && size % entry_size != 0)
        pegate_report(judge, record_at(entry.offset), RULE_TABLE_SIZE, entry.size, entry_size);
}

#endif
