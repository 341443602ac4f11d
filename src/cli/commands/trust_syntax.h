/* The arguments of verify and boot, which are the same with OpenSSL and without. */
#ifndef PEGATE_CLI_COMMANDS_TRUST_SYNTAX_H
#define PEGATE_CLI_COMMANDS_TRUST_SYNTAX_H

#include "cli/arguments/arguments.h"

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
                 [OPTION_LEVEL] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
};

static const command_syntax boot_syntax = {
    .name = "boot",
    .usage = "--efivars DIR|FILE [OPTION...] ESP_DIR",
    .summary = "Say whether a machine boots from an EFI partition, stage by stage",
    .details = "Follows the firmware's boot entries, shim, and the loader that shim starts.\n"
               "--db, --dbx and --level apply a coming update. The exit status is 0 if the\n"
               "machine boots, 1 if it does not, and 2 if something cannot be read whole.\n",
    .options = { [OPTION_EFIVARS] = MUST_BE_GIVEN,
                 [OPTION_MACHINE] = MAY_BE_GIVEN,
                 [OPTION_KERNEL] = MAY_BE_GIVEN,
                 [OPTION_DB] = MAY_BE_GIVEN,
                 [OPTION_DBX] = MAY_BE_GIVEN,
                 [OPTION_LEVEL] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_FOLDER,
};

#endif
