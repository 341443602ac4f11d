#include "check/steps.h"
#include "loaders/loaders.h"
#include "rules/subjects.h"

void pegate_uefi_step(rule_judge *judge, uint32_t step)
{
    judge->section = PEGATE_NO_SECTION;
    if (step == 0) {
        pegate_judge_headers(judge);
    } else if (step <= judge->image->section_count) {
        pegate_judge_section(judge, step - 1);
    } else {
        pegate_judge_entry_point(judge);
        pegate_judge_relocations(judge);
        pegate_judge_signature(judge);
    }
}

void pegate_general_step(rule_judge *judge, uint32_t step)
{
    pegate_uefi_step(judge, step);
    if (step == 0) {
        pegate_judge_directories(judge);
        pegate_windows_headers(judge);
    } else if (step <= judge->image->section_count) {
        pegate_judge_raw_order(judge, step - 1);
        pegate_windows_section(judge, step - 1);
    } else {
        pegate_judge_block_alignment(judge);
        pegate_judge_checksum(judge);
    }
}

static void advise_headers(rule_judge *judge)
{
    pegate_advise_headers(judge);
    pegate_advise_directories(judge);
    pegate_windows_advise_headers(judge);
    pegate_firmware_headers(judge);
    pegate_edk2_headers(judge);
    pegate_shim_headers(judge);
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
    pegate_edk2_contents(judge);
    pegate_shim_contents(judge);
    pegate_u_boot_contents(judge);
}

void pegate_whole_step(rule_judge *judge, uint32_t step)
{
    pegate_general_step(judge, step);
    if (step == 0)
        advise_headers(judge);
    else if (step <= judge->image->section_count)
        advise_section(judge, step - 1);
    else
        advise_contents(judge);
}
