/* The one table of options, from which each command chooses. */
#ifndef PEGATE_CLI_ARGUMENTS_OPTION_TABLE_H
#define PEGATE_CLI_ARGUMENTS_OPTION_TABLE_H

#include "cli/arguments/options.h"

typedef struct {
    const char *name;
    char letter;             /* 0 if it has no short form */
    const char *placeholder; /* for its value in the help, or NULL for a switch */
    /* Converts and stores the value. Returns NULL, or what is wrong with it. May be NULL. */
    const char *(*take)(cli_options *options, const char *value);
    bool once; /* a second value would silently drop the first */
    const char *help;
} option_row;

extern const option_row option_table[OPTION_COUNT];

#endif
