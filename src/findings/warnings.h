/* The rules that no profile counts as an error, by the step of src/check that they follow. */
#ifndef PEGATE_FINDINGS_WARNINGS_H
#define PEGATE_FINDINGS_WARNINGS_H

#include "check/judge.h"

void pegate_warn_headers(rule_judge *judge);
void pegate_warn_section(rule_judge *judge, uint32_t index);
void pegate_warn_contents(rule_judge *judge);

#endif
