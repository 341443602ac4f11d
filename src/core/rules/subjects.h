/* The conditions that a verdict depends on, in a file for each subject. check.c calls them. */
#ifndef PEGATE_CORE_RULES_SUBJECTS_H
#define PEGATE_CORE_RULES_SUBJECTS_H

#include "core/rules/judge.h"

/* Every profile runs these. They are all that uefi and uefi-nx run in the core. */
void pegate_judge_headers(rule_judge *judge);
void pegate_judge_section(rule_judge *judge, uint32_t index);
void pegate_judge_entry_point(rule_judge *judge);
void pegate_judge_relocations(rule_judge *judge);
void pegate_judge_signature(rule_judge *judge);

/* The parts of the first two that say where bytes lie in the file. */
void pegate_judge_headers_in_file(rule_judge *judge);
void pegate_judge_section_in_file(rule_judge *judge, uint32_t index);

/* Only windows and spec run the rest. These are in windows.c. */
void pegate_judge_windows_headers(rule_judge *judge);
void pegate_judge_windows_section(rule_judge *judge, uint32_t index);
bool pegate_is_for_windows_on_arm(const pegate_image *image);

/* These are in spec.c. */
void pegate_judge_reserved_directories(rule_judge *judge);
void pegate_judge_raw_order(rule_judge *judge, uint32_t index);
void pegate_judge_block_alignment(rule_judge *judge);
void pegate_judge_driver_checksum(rule_judge *judge);

/* Reports `rule` unless CheckSum is right. */
void pegate_expect_checksum(rule_judge *judge, rule_id rule);

#endif
