/* The command's text, JSON and SARIF printers: their output is well formed and in proportion. */
#include "cli/commands/commands.h"
#include "cli/run/one_file.h"
#include "support/harness.h"
#include "support/well_formed.h"

static const struct {
    const cli_command *command;
    bool json;
    bool sarif;
    bool profile;
} modes[] = {
    { .command = &info_command },
    { .command = &info_command, .json = true },
    { .command = &dump_command },
    { .command = &dump_command, .json = true },
    { .command = &checksum_command, .json = true },
    { .command = &sbat_command },
    { .command = &sbat_command, .json = true },
    { .command = &check_command },
    { .command = &check_command, .json = true, .profile = true },
    { .command = &loaders_command },
    { .command = &loaders_command, .json = true },
    { .command = &check_command, .sarif = true, .profile = true },
};

typedef struct {
    output out;
    char *text;
    size_t size;
} capture;

static void begin_capture(capture *stream)
{
    out_start(&stream->out, open_memstream(&stream->text, &stream->size), false);
    REQUIRE(stream->out.file != NULL);
}

static void end_capture(capture *stream, bool json, size_t most)
{
    out_flush(&stream->out);
    REQUIRE(fclose(stream->out.file) == 0 && stream->size <= most);
    REQUIRE(is_harmless_utf8(stream->text, stream->size));
    REQUIRE(!json || is_json_line(stream->text, stream->size));
    see_bytes(stream->text, stream->size);
    free(stream->text);
}

static void print_in_mode(size_t mode, pegate_bytes bytes, const char *path)
{
    /* SARIF describes every rule, whatever the input, and repeats the path in each result. */
    const size_t most = modes[mode].sarif ? 400 * bytes.size + 65536 : 200 * bytes.size + 1024;
    static capture out;
    static capture err;
    static cli_run run;

    run = (cli_run){ .command = modes[mode].command,
                     .out = &out.out,
                     .err = &err.out,
                     .emit = { .out = &out.out },
                     .options = { .given = { [OPTION_JSON] = modes[mode].json,
                                             [OPTION_SARIF] = modes[mode].sarif,
                                             [OPTION_PROFILE] = modes[mode].profile },
                                  .profile = (pegate_profile)fuzz_choose(PROFILE_CHOICES) } };
    run.emit.json = modes[mode].json || modes[mode].sarif;
    begin_capture(&out);
    begin_capture(&err);
    if (run.command->start != NULL)
        run.command->start(&run);
    run_bytes(&run, path, bytes);
    if (run.command->finish != NULL)
        run.command->finish(&run);
    REQUIRE(run.status != EXIT_TROUBLE && run.emit.depth == 0);
    end_capture(&out, run.emit.json, most);
    end_capture(&err, false, most);
}

static void fuzz_printers(const uint8_t *data, size_t size)
{
    char path[9] = "";

    /* The DOS header's unused fields double as the file's name. */
    if (size > 2 + sizeof path)
        memcpy(path, &data[2], sizeof path - 1);
    for (size_t mode = 0; mode < COUNT_OF(modes); mode++)
        if (!modes[mode].sarif || fuzz_choose(8) == 0)
            print_in_mode(mode, (pegate_bytes){ data, size }, path);
}

FUZZ_HARNESS(fuzz_printers)
