#ifndef PEGATE_CLI_COMMANDS_VERIFY_SYNTAX_H
#define PEGATE_CLI_COMMANDS_VERIFY_SYNTAX_H

#include "cli/arguments/syntax.h"

static const command_syntax verify_syntax = {
    .name = "verify",
    .usage = "[OPTION...] FILE...",
    .summary = "Say whether Secure Boot lets each file run, and why",
    .details =
        "Give at least one of --db, --efivars and --shim. A key file may be PEM, DER, base64,\n"
        "PKCS#7, a signature list, a signed update, or a variable from efivarfs.\n"
        "dbx wins over db. Dates are ignored. This is not Windows trust policy.\n",
    .options = { [OPTION_DB] = MAY_BE_GIVEN,
                 [OPTION_TRUST] = MAY_BE_GIVEN,
                 [OPTION_DBX] = MAY_BE_GIVEN,
                 [OPTION_EFIVARS] = MAY_BE_GIVEN,
                 [OPTION_SHIM] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

#endif
