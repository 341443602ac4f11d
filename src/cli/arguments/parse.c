/* From argv to options, by getopt_long. */
#include "cli/arguments/arguments.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_CODE_PAST_LETTERS = 256 };

/* What getopt_long returns for an option: its letter if it has one, else a number no letter has. */
static int option_code(option_id id)
{
    return option_table[id].letter != 0 ? option_table[id].letter
                                        : FIRST_CODE_PAST_LETTERS + (int)id;
}

static bool refuse(const command_syntax *syntax, const char *subject, const char *problem,
                   usage_error *error)
{
    error->subject = subject;
    (void)snprintf(error->message, sizeof error->message, "%s; see 'pegate %s --help'", problem,
                   syntax->name);
    return false;
}

static bool take_value(const command_syntax *syntax, option_id id, const char *value,
                       cli_options *options, usage_error *error)
{
    const char *problem =
        option_table[id].once && options->given[id] ? "this option takes only one" : NULL;

    options->given[id] = true;
    options->values[id] = value;
    if (problem == NULL && option_table[id].take != NULL)
        problem = option_table[id].take(options, value);
    if (problem == NULL && syntax->take_option != NULL)
        problem = syntax->take_option(id, value);
    if (problem == NULL)
        return true;
    error->subject = value;
    (void)snprintf(error->message, sizeof error->message, "%s", problem);
    return false;
}

/* Acts on one result of getopt_long, whose latest argument was `argument`. */
static bool take_code(const command_syntax *syntax, int code, const char *argument,
                      cli_options *options, usage_error *error)
{
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (option_code(id) == code && takes_option(syntax, id))
            return take_value(syntax, id, optarg, options, error);
    if (code == ':')
        return refuse(syntax, argument, "needs a value", error);
    if (optopt > 0 && optopt < FIRST_CODE_PAST_LETTERS) {
        (void)snprintf(error->option, sizeof error->option, "-%c", optopt);
        return refuse(syntax, error->option, "unknown option", error);
    }
    return refuse(syntax, argument, "unknown option", error);
}

static bool check_combination(const command_syntax *syntax, const cli_options *options,
                              usage_error *error)
{
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (syntax->options[id] == MUST_BE_GIVEN && !has_option(options, id)) {
            (void)snprintf(error->option, sizeof error->option, "--%s", option_table[id].name);
            return refuse(syntax, error->option, "this option is required", error);
        }
    }
    if (has_option(options, OPTION_SARIF) && has_option(options, OPTION_JSON))
        return refuse(syntax, NULL, "choose either --json or --sarif", error);
    if (syntax->operands != AT_MOST_ONE_WORD && options->operand_count == 0)
        return refuse(syntax, NULL,
                      syntax->operands == ONE_FOLDER ? "no folder given" : "no file given", error);
    if (syntax->operands != ONE_OR_MORE_FILES && options->operand_count > 1)
        return refuse(syntax, options->operands[1], "one argument too many", error);
    return true;
}

bool parse_arguments(const command_syntax *syntax, int count, char **arguments,
                     cli_options *options, usage_error *error)
{
    struct option known[OPTION_COUNT + 1] = { { NULL, 0, NULL, 0 } };
    char letters[2 * OPTION_COUNT + 2] = ":";
    size_t used = 0;

    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const bool valued = option_table[id].placeholder != NULL;
        if (!takes_option(syntax, id))
            continue;
        known[used++] =
            (struct option){ option_table[id].name, valued ? required_argument : no_argument, NULL,
                             option_code(id) };
        if (option_table[id].letter != 0)
            (void)snprintf(&letters[strlen(letters)], 3, "%c%s", option_table[id].letter,
                           valued ? ":" : "");
    }
    opterr = 0;
    for (int code; (code = getopt_long(count, arguments, letters, known, NULL)) != -1;)
        if (!take_code(syntax, code, arguments[optind - 1], options, error))
            return false;
    options->operands = &arguments[optind];
    options->operand_count = (size_t)(count - optind);
    return has_option(options, OPTION_HELP) || check_combination(syntax, options, error);
}
