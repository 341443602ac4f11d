#include "check/steps.h"
#include "rules/subjects.h"

void pegate_judge_step(rule_judge *judge, uint32_t step)
{
    judge->section = PEGATE_NO_SECTION;
    if (step == 0) {
        pegate_judge_headers(judge);
        pegate_judge_directories(judge);
    } else if (step <= judge->image->section_count) {
        pegate_judge_section(judge, step - 1);
    } else {
        pegate_judge_entry_point(judge);
        pegate_judge_relocations(judge);
        pegate_judge_signature(judge);
        pegate_judge_checksum(judge);
    }
}

void pegate_advise_step(rule_judge *judge, uint32_t step)
{
    if (step == 0) {
        pegate_advise_headers(judge);
        pegate_advise_directories(judge);
    } else if (step <= judge->image->section_count) {
        pegate_advise_section(judge, step - 1);
    } else {
        pegate_advise_signature(judge);
        pegate_advise_checksum(judge);
    }
}
