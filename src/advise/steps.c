#include "advise/steps.h"
#include "advise/loaders/loaders.h"
#include "advise/warnings/warnings.h"

/* A loader's longer walks run under its own profile, and under the two that warn of them all. */
static bool asks_about(const rule_judge *judge, uint32_t loader)
{
    return profile_in(judge->profile, loader | UNDER_UEFI | UNDER_UEFI_NX) &&
           !judge_has_finding(judge);
}

static void advise_headers(rule_judge *judge)
{
    pegate_advise_headers(judge);
    pegate_advise_directories(judge);
    pegate_windows_advise_headers(judge);
    pegate_firmware_headers(judge);
    pegate_edk2_headers(judge);
    pegate_shim_headers(judge);
    if (asks_about(judge, UNDER_U_BOOT) && image_is_pe(judge->image))
        pegate_u_boot_headers(judge);
}

static void advise_section(rule_judge *judge, uint32_t index)
{
    pegate_advise_section(judge, index);
    pegate_windows_advise_section(judge, index);
    pegate_edk2_section(judge, index);
    pegate_shim_section(judge, index);
    pegate_u_boot_section(judge, index);
}

static void advise_contents(rule_judge *judge)
{
    pegate_advise_signature(judge);
    pegate_advise_checksum(judge);
    pegate_firmware_contents(judge);
    if (asks_about(judge, UNDER_EDK2) && image_is_loadable(judge->image))
        pegate_edk2_contents(judge);
    if (asks_about(judge, UNDER_SHIM) && image_is_pe(judge->image))
        pegate_shim_contents(judge);
    pegate_u_boot_contents(judge);
}

void pegate_whole_step(rule_judge *judge, uint32_t step)
{
    pegate_core_step(judge, step);
    if (step == 0)
        advise_headers(judge);
    else if (step <= judge->image->section_count)
        advise_section(judge, step - 1);
    else
        advise_contents(judge);
}
