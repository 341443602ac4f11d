/*
 * What is judged, a file for each subject.
 *
 * pegate_judge_* has the rules that the verdict depends on. pegate_advise_*, in the same file, has
 * those that no profile but a loader's counts as errors: it is a function of its own so that a
 * linker leaves it out of a loader.
 */
#ifndef PEGATE_RULES_SUBJECTS_H
#define PEGATE_RULES_SUBJECTS_H

#include "rules/judge.h"

void pegate_judge_headers(rule_judge *judge);
void pegate_advise_headers(rule_judge *judge);

void pegate_judge_directories(rule_judge *judge);
void pegate_advise_directories(rule_judge *judge);

void pegate_judge_section(rule_judge *judge, uint32_t index);
void pegate_judge_raw_order(rule_judge *judge, uint32_t index);
void pegate_advise_section(rule_judge *judge, uint32_t index);

void pegate_judge_entry_point(rule_judge *judge);

void pegate_judge_relocations(rule_judge *judge);
void pegate_judge_block_alignment(rule_judge *judge);

void pegate_judge_signature(rule_judge *judge);
void pegate_advise_signature(rule_judge *judge);

void pegate_judge_checksum(rule_judge *judge);
void pegate_advise_checksum(rule_judge *judge);

#endif
