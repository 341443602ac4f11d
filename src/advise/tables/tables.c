#include "advise/tables/tables.h"
#include "advise/tables/subjects.h"

static void firmware_step(rule_judge *judge, uint32_t step)
{
    if (step == TABLE_STEP_KERNEL_IMAGE)
        pegate_advise_kernel_image(judge);
    else if (step == TABLE_STEP_SBAT_ROWS)
        pegate_advise_sbat_rows(judge);
    else if (step == TABLE_STEP_EFI_SERVICES)
        pegate_advise_efi_services(judge);
    else
        pegate_advise_newer_loaders(judge);
}

/* Firmware reads none of the tables that a running system trusts. */
void pegate_table_step(rule_judge *judge, uint32_t step)
{
    const bool is_for_firmware = step >= TABLE_STEP_KERNEL_IMAGE;

    if (profile_in(judge->profile, UNDER_SPEC | UNDER_WINDOWS) == is_for_firmware ||
        !image_is_pe(judge->image))
        return;
    if (is_for_firmware)
        firmware_step(judge, step);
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
