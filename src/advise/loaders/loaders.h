/*
 * What the loaders do beyond mapping safely, a file for each, in the three kinds of step.
 * docs/loaders.md names the versions. A rule that another profile shares is in core/rules instead.
 */
#ifndef PEGATE_ADVISE_LOADERS_LOADERS_H
#define PEGATE_ADVISE_LOADERS_LOADERS_H

#include "core/rules/judge.h"

/* The errors of Windows are in the core. These only warn. */
void pegate_windows_advise_headers(rule_judge *judge);
void pegate_windows_advise_section(rule_judge *judge, uint32_t index);

/* The machine, and what several firmware loaders have in common. */
void pegate_firmware_headers(rule_judge *judge);
void pegate_firmware_contents(rule_judge *judge);

void pegate_edk2_headers(rule_judge *judge);
void pegate_edk2_section(rule_judge *judge, uint32_t index);
void pegate_edk2_contents(rule_judge *judge);

void pegate_shim_headers(rule_judge *judge);
void pegate_shim_section(rule_judge *judge, uint32_t index);
void pegate_shim_contents(rule_judge *judge);

void pegate_u_boot_headers(rule_judge *judge);
void pegate_u_boot_section(rule_judge *judge, uint32_t index);
void pegate_u_boot_contents(rule_judge *judge);

#endif
