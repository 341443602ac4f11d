/* Parses a command's arguments. */
#include "cli/job.h"

#include <getopt.h>

/* What getopt_long returns for an option: its letter if it has one, else a number no letter has. */
static int option_code(size_t id)
{
    return option_table[id].letter != 0 ? option_table[id].letter : 256 + (int)id;
}

static bool refuse(cli_job *job, const char *subject, const char *problem)
{
    char message[128];

    (void)snprintf(message, sizeof message, "%s; see 'pegate %s --help'", problem,
                   job->command->name);
    job_complain(job, subject, message);
    return false;
}

static bool take_option(cli_job *job, int code, const char *argument)
{
    const char letter[] = { '-', (char)optopt, '\0' };

    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (option_code(id) != code || !takes_option(job->command, id))
            continue;
        const char *problem =
            option_table[id].take != NULL ? option_table[id].take(&job->options, optarg) : NULL;
        if (problem != NULL)
            job_complain(job, optarg, problem);
        job->options.values[id] = optarg;
        job->options.given |= UINT32_C(1) << id;
        return problem == NULL;
    }
    if (code == ':')
        return refuse(job, argument, "needs a value");
    return refuse(job, optopt > 0 && optopt < 256 ? letter : argument, "unknown option");
}

static bool check_combination(cli_job *job)
{
    const cli_options *options = &job->options;
    const cli_command *command = job->command;
    char name[32];

    for (size_t id = 0; id < OPTION_COUNT; id++) {
        (void)snprintf(name, sizeof name, "--%s", option_table[id].name);
        if (((command->required & ~options->given) >> id & 1) != 0)
            return refuse(job, name, "this option is required");
    }
    if (has_option(options, OPTION_SARIF) && has_option(options, OPTION_JSON))
        return refuse(job, NULL, "choose either --json or --sarif");
    if (command->run_file != NULL && options->operand_count == 0)
        return refuse(job, NULL, "no file given");
    if (command->one_file && options->operand_count > 1)
        return refuse(job, options->operands[1], "one argument too many");
    return true;
}

bool options_parse(cli_job *job, int count, char **arguments)
{
    struct option known[OPTION_COUNT + 1] = { { NULL, 0, NULL, 0 } };
    char letters[2 * OPTION_COUNT + 2] = ":";
    size_t used = 0;

    for (size_t id = 0; id < OPTION_COUNT; id++) {
        const bool valued = option_table[id].value != NULL;
        if (!takes_option(job->command, id))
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
        if (!take_option(job, code, arguments[optind - 1]))
            return false;
    job->options.operands = &arguments[optind];
    job->options.operand_count = (size_t)(count - optind);
    return has_option(&job->options, OPTION_HELP) || check_combination(job);
}
