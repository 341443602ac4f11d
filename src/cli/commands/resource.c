/* pegate resource: finds one resource and saves it. */
#include "cli/arguments/arguments.h"
#include "cli/commands/commands.h"
#include "cli/run/run.h"

#include <strings.h>

enum { LONGEST_NAME = 1024 };

typedef struct {
    pegate_resource_id id;
    uint8_t name[2 * LONGEST_NAME];
} id_argument;

/* NULL, which matches any id, if the option was not given. */
static const pegate_resource_id *parse_id(const char *text, id_argument *argument)
{
    uint64_t number;

    if (text == NULL)
        return NULL;
    if (value_of_number(text, &number) && number <= UINT32_MAX)
        argument->id = (pegate_resource_id){ .number = (uint32_t)number };
    else
        argument->id =
            (pegate_resource_id){ .name = { argument->name,
                                            to_utf16(text, argument->name, sizeof argument->name) },
                                  .is_named = true };
    return &argument->id;
}

/* The number of a standard type's name, or 0. */
static uint32_t standard_type(const char *text)
{
    for (uint32_t type = 1; type <= PEGATE_RESOURCE_MANIFEST; type++) {
        const char *name = pegate_name(PEGATE_NAMES_RESOURCE_TYPE, type);
        if (name != NULL && strcasecmp(name, text) == 0)
            return type;
    }
    return 0;
}

static void resource_file(cli_run *run)
{
    id_argument arguments[3];
    const pegate_resource_id *type = parse_id(run->options.values[OPTION_TYPE], &arguments[0]);
    const pegate_resource_id *name = parse_id(run->options.values[OPTION_NAME], &arguments[1]);
    const pegate_resource_id *language =
        parse_id(run->options.values[OPTION_LANGUAGE], &arguments[2]);
    const pegate_resource_id standard = { .number =
                                              standard_type(run->options.values[OPTION_TYPE]) };
    pegate_resource resource;
    pegate_bytes data;
    pegate_status status = pegate_resource_find(&run->image, type, name, language, &resource);

    /* A file may have a type of its own that is spelt like a standard one, so that comes first. */
    if (status == PEGATE_ABSENT && standard.number != 0)
        status = pegate_resource_find(&run->image, &standard, name, language, &resource);
    if (status == PEGATE_ABSENT)
        file_fail(run, EXIT_REJECTED, "resource", "absent", 0,
                  "there is no such resource; 'pegate dump --only resources' lists them");
    if (file_accept(run, "resource", status, resource.offset) &&
        file_accept(run, "resource",
                    pegate_rva_read(&run->image, resource.rva, resource.size, &data),
                    resource.offset))
        (void)save_output(run, data);
}

static const command_syntax syntax = {
    .name = "resource",
    .usage = "--type TYPE [OPTION...] -o OUT FILE",
    .summary = "Write one resource to a file",
    .details = "Writes the first resource that matches, as it is stored. Each id is a number or a\n"
               "name. TYPE may also be a standard type, such as manifest, version or icon.\n",
    .options = { [OPTION_OUTPUT] = MUST_BE_GIVEN,
                 [OPTION_TYPE] = MUST_BE_GIVEN,
                 [OPTION_NAME] = MAY_BE_GIVEN,
                 [OPTION_LANGUAGE] = MAY_BE_GIVEN,
                 [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_FILE,
};

const cli_command resource_command = {
    .syntax = &syntax,
    .start = save_start,
    .run_file = resource_file,
};
