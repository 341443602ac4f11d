/* The command line: what it said, what each command takes, and the way from one to the other. */
#ifndef PEGATE_CLI_ARGUMENTS_ARGUMENTS_H
#define PEGATE_CLI_ARGUMENTS_ARGUMENTS_H

#include "cli/output/stream.h"

#include <pegate/pegate.h>

/* The help lists options in this order. */
typedef enum {
    OPTION_OUTPUT,
    OPTION_PROFILE,
    OPTION_MACHINE,
    OPTION_IGNORE,
    OPTION_STRICT,
    OPTION_BASE,
    OPTION_MAX_SIZE,
    OPTION_TYPE,
    OPTION_NAME,
    OPTION_LANGUAGE,
    OPTION_HASH,
    OPTION_PAD,
    OPTION_DB,
    OPTION_TRUST,
    OPTION_DBX,
    OPTION_EFIVARS,
    OPTION_SHIM,
    OPTION_KERNEL,
    OPTION_LEVEL,
    OPTION_ONLY,
    OPTION_RECURSIVE,
    OPTION_SARIF,
    OPTION_JSON,
    OPTION_HELP,
    OPTION_COUNT
} option_id;

enum { MOST_KEY_FILES = 256 };

typedef struct {
    const char *paths[MOST_KEY_FILES];
    size_t count;
} path_list;

enum {
#define PEGATE_RULE(name, ...) COUNTED_RULE_##name,
#include <pegate/rules.def>
#undef PEGATE_RULE
    RULE_COUNT
};

typedef struct {
    bool given[OPTION_COUNT];
    const char *values[OPTION_COUNT]; /* the last one given, as typed */

    pegate_profile profile;
    uint16_t machine; /* 0 unless given */
    bool ignored[RULE_COUNT];
    uint64_t base;
    uint64_t max_size;
    path_list db, dbx, levels, efivars, kernels;
    char **operands;
    size_t operand_count;
} cli_options;

static inline bool has_option(const cli_options *options, option_id id)
{
    return options->given[id];
}

/* How a command describes the arguments that it takes. */

typedef enum { OPTION_NOT_TAKEN = 0, MAY_BE_GIVEN, MUST_BE_GIVEN } option_use;

typedef enum { ONE_OR_MORE_FILES, ONE_FILE, ONE_FOLDER, AT_MOST_ONE_WORD } operand_form;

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

/* option_table.c: the one table of options, from which each command chooses. */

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

bool takes_option(const command_syntax *syntax, option_id id);

/* What --machine calls a machine, such as "x64". */
const char *uefi_name_of(uint16_t machine);

/* values.c: names and numbers as they are typed. */

/* Finds the value of one of pegate's enums by its name. */
bool value_of_name(pegate_name_set set, const char *name, uint32_t *value);

/* Reads a whole text as a number: decimal, or hexadecimal after 0x. */
bool value_of_number(const char *text, uint64_t *value);

/* Reads the number that starts a text. Returns what follows it, or NULL if there is none. */
const char *after_number(const char *text, uint64_t *value);

/* parse.c: from argv to options. */

typedef struct {
    char option[32];     /* room for `subject`, when that is not one of the arguments */
    const char *subject; /* what is at fault, or NULL */
    char message[256];
} usage_error;

/* `arguments` start with the command's name. Fills `options`, or else `error` and returns false. */
bool parse_arguments(const command_syntax *syntax, int count, char **arguments,
                     cli_options *options, usage_error *error);

/* help.c: a command's --help. */

void print_command_help(output *out, const command_syntax *syntax);

#endif
