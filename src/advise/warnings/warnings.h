/* The rules of the format that no verdict of the core depends on. */
#ifndef PEGATE_ADVISE_WARNINGS_WARNINGS_H
#define PEGATE_ADVISE_WARNINGS_WARNINGS_H

#include "core/rules/judge.h"

void pegate_advise_headers(rule_judge *judge);
void pegate_advise_directories(rule_judge *judge);
void pegate_advise_section(rule_judge *judge, uint32_t index);
void pegate_advise_signature(rule_judge *judge);
void pegate_advise_checksum(rule_judge *judge);

#endif
