/* Parses a command's arguments. */
#ifndef PEGATE_CLI_ARGUMENTS_PARSE_H
#define PEGATE_CLI_ARGUMENTS_PARSE_H

#include "cli/arguments/syntax.h"

typedef struct {
    char option[32];     /* room for `subject`, when that is not one of the arguments */
    const char *subject; /* what is at fault, or NULL */
    char message[256];
} usage_error;

/* `arguments` start with the command's name. Fills `options`, or else `error` and returns false. */
bool parse_arguments(const command_syntax *syntax, int count, char **arguments,
                     cli_options *options, usage_error *error);

#endif
