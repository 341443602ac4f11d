/*
 * The rules on the tables that a running system trusts. They only warn, and only the iterator over
 * all findings reaches them.
 */
#ifndef PEGATE_ADVISE_TABLES_TABLES_H
#define PEGATE_ADVISE_TABLES_TABLES_H

#include "core/rules/judge.h"

/* A step runs again for each finding, so it walks one table, and stops at its first fault. */
enum {
    TABLE_STEP_EXPORTS,
    TABLE_STEP_IMPORTS,
    TABLE_STEP_DELAY_IMPORTS,
    TABLE_STEP_RESOURCES,
    TABLE_STEP_EXCEPTIONS,
    TABLE_STEP_DEBUG,
    TABLE_STEP_TLS,
    TABLE_STEP_LOAD_CONFIG,
    TABLE_STEP_KERNEL_IMAGE, /* this and those after it are about firmware */
    TABLE_STEP_SBAT_ROWS,
    TABLE_STEP_EFI_SERVICES,
    TABLE_STEP_NEWER_LOADERS,
    TABLE_STEPS
};

void pegate_table_step(rule_judge *judge, uint32_t step);

#endif
