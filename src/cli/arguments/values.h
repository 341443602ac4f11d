/* Reads names and numbers as they are typed. */
#ifndef PEGATE_CLI_ARGUMENTS_VALUES_H
#define PEGATE_CLI_ARGUMENTS_VALUES_H

#include <pegate/pegate.h>

/* Finds the value of one of pegate's enums by its name. */
bool value_of_name(pegate_name_set set, const char *name, uint32_t *value);

/* Reads a whole text as a number: decimal, or hexadecimal after 0x. */
bool value_of_number(const char *text, uint64_t *value);

/* Reads the number that starts a text. Returns what follows it, or NULL if there is none. */
const char *after_number(const char *text, uint64_t *value);

#endif
