/* How a command describes the arguments that it takes. */
#ifndef PEGATE_CLI_ARGUMENTS_SYNTAX_H
#define PEGATE_CLI_ARGUMENTS_SYNTAX_H

#include "cli/arguments/options.h"

typedef enum { OPTION_NOT_TAKEN = 0, MAY_BE_GIVEN, MUST_BE_GIVEN } option_use;

typedef enum { ONE_OR_MORE_FILES, ONE_FILE, AT_MOST_ONE_WORD } operand_form;

typedef struct {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *details;
    option_use options[OPTION_COUNT]; /* besides --help and --recursive */
    operand_form operands;
    /*
     * For values that only this command understands. It is shown each option as that is parsed,
     * and returns NULL, or what is wrong with the value. May be NULL.
     */
    const char *(*take_option)(option_id id, const char *value);
} command_syntax;

bool takes_option(const command_syntax *syntax, option_id id);

#endif
