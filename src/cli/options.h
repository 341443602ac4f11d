/* The command line: subcommands, and the one table of options that they choose from. */
#ifndef PEGATE_CLI_OPTIONS_H
#define PEGATE_CLI_OPTIONS_H

#include "cli/output.h"

#include <pegate/pegate.h>

typedef enum {
    OPTION_OUTPUT,
    OPTION_PROFILE,
    OPTION_IGNORE,
    OPTION_STRICT,
    OPTION_BASE,
    OPTION_MAX_SIZE,
    OPTION_TYPE,
    OPTION_NAME,
    OPTION_LANGUAGE,
    OPTION_HASH,
    OPTION_PAD,
    OPTION_TRUST,
    OPTION_LEVEL,
    OPTION_ONLY,
    OPTION_RECURSIVE,
    OPTION_SARIF,
    OPTION_JSON,
    OPTION_HELP,
    OPTION_COUNT
} option_id;

#define OPTION(name) (UINT32_C(1) << OPTION_##name)

enum { MOST_TRUST_FILES = 256 };

enum {
#define PEGATE_RULE(name, ...) COUNTED_RULE_##name,
#include <pegate/rules.def>
#undef PEGATE_RULE
    RULE_COUNT
};

typedef struct {
    uint32_t given;                   /* a set of OPTION() bits */
    const char *values[OPTION_COUNT]; /* the last one given, as typed */

    pegate_profile profile;
    bool ignored[RULE_COUNT];
    uint64_t base;
    uint64_t max_size;
    uint32_t only; /* a bit for each dump key asked for */
    const char *trusted[MOST_TRUST_FILES];
    size_t trusted_count;
    char **operands;
    size_t operand_count;
} cli_options;

typedef struct {
    const char *name;
    char letter;
    const char *value; /* its placeholder in the help, or NULL for a switch */
    const char *(*take)(cli_options *options,
                        const char *value); /* returns NULL, or what is wrong */
    const char *help;
} option_row;

extern const option_row option_table[OPTION_COUNT];

typedef struct cli_job cli_job;

typedef struct {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *details;
    uint32_t options;  /* that it takes, besides --help and --recursive */
    uint32_t required; /* that it cannot do without */
    bool one_file;
    /* Any of these may be NULL. Without run_file, the operands are not files. */
    void (*start)(cli_job *job); /* stops the run if it complains */
    void (*run_file)(cli_job *job);
    void (*finish)(cli_job *job);
} cli_command;

static inline bool has_option(const cli_options *options, option_id id)
{
    return (options->given >> id & 1) != 0;
}

bool takes_option(const cli_command *command, size_t id);

/* Fills job->options from the arguments after the command's name, or complains. */
bool options_parse(cli_job *job, int count, char **arguments);

void options_print_help(output *out, const cli_command *command);

/* Finds the value of one of pegate's enums by its name. */
bool value_of_name(pegate_name_set set, const char *name, uint32_t *value);

/* Reads a whole text as a number: decimal, or hexadecimal after 0x. */
bool value_of_number(const char *text, uint64_t *value);

#endif
