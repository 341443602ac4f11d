/*
 * The rules on the tables that a running system trusts. They only warn, and only the iterator over
 * all findings reaches them, so a loader links neither them nor the readers that they use.
 */
#ifndef PEGATE_TABLES_TABLES_H
#define PEGATE_TABLES_TABLES_H

#include "rules/judge.h"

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
    TABLE_STEP_KERNEL_IMAGE,
    TABLE_STEPS
};

void pegate_table_step(rule_judge *judge, uint32_t step);

#endif
