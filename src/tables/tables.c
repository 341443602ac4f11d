#include "tables/tables.h"
#include "tables/subjects.h"

void pegate_table_step(rule_judge *judge, uint32_t step)
{
    judge->section = PEGATE_NO_SECTION;
    if (step == TABLE_STEP_KERNEL_IMAGE)
        pegate_advise_kernel_image(judge);
    /* Firmware reads none of the other tables. */
    else if (!pegate_judge_minds(judge, &RULE_TABLE_UNREADABLE))
        return;
    else if (step == TABLE_STEP_EXPORTS)
        pegate_advise_exports(judge);
    else if (step == TABLE_STEP_IMPORTS || step == TABLE_STEP_DELAY_IMPORTS)
        pegate_advise_imports(judge, step == TABLE_STEP_DELAY_IMPORTS);
    else if (step == TABLE_STEP_RESOURCES)
        pegate_advise_resources(judge);
    else if (step == TABLE_STEP_EXCEPTIONS)
        pegate_advise_exceptions(judge);
    else if (step == TABLE_STEP_DEBUG)
        pegate_advise_debug(judge);
    else if (step == TABLE_STEP_TLS)
        pegate_advise_tls(judge);
    else
        pegate_advise_load_config(judge);
}
