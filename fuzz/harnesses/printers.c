/* The command's text, JSON and SARIF printers: their output is well formed and in proportion. */
#include "cli/commands.h"
#include "support/harness.h"
#include "support/well_formed.h"

static const struct {
    const cli_command *command;
    uint32_t options;
} modes[] = {
    { &info_command, 0 },
    { &info_command, OPTION(JSON) },
    { &dump_command, 0 },
    { &dump_command, OPTION(JSON) },
    { &checksum_command, OPTION(JSON) },
    { &sbat_command, 0 },
    { &sbat_command, OPTION(JSON) },
    { &check_command, 0 },
    { &check_command, OPTION(JSON) | OPTION(PROFILE) },
    { &check_command, OPTION(SARIF) | OPTION(PROFILE) },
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
    const size_t most = (modes[mode].options & OPTION(SARIF)) != 0 ? 400 * bytes.size + 65536
                                                                   : 200 * bytes.size + 1024;
    static capture out;
    static capture err;
    static cli_job job;

    job = (cli_job){ .command = modes[mode].command,
                     .out = &out.out,
                     .err = &err.out,
                     .emit = { .out = &out.out },
                     .options = { .given = modes[mode].options,
                                  .profile = (pegate_profile)fuzz_choose(4) } };
    job.emit.json = (modes[mode].options & (OPTION(JSON) | OPTION(SARIF))) != 0;
    begin_capture(&out);
    begin_capture(&err);
    if (job.command->start != NULL)
        job.command->start(&job);
    job_run_bytes(&job, path, bytes);
    if (job.command->finish != NULL)
        job.command->finish(&job);
    REQUIRE(job.status != EXIT_TROUBLE && job.emit.depth == 0);
    end_capture(&out, job.emit.json, most);
    end_capture(&err, false, most);
}

static void fuzz_printers(const uint8_t *data, size_t size)
{
    char path[9] = "";

    /* The DOS header's unused fields double as the file's name. */
    if (size > 2 + sizeof path)
        memcpy(path, &data[2], sizeof path - 1);
    for (size_t mode = 0; mode < COUNT_OF(modes); mode++)
        if ((modes[mode].options & OPTION(SARIF)) == 0 || fuzz_choose(8) == 0)
            print_in_mode(mode, (pegate_bytes){ data, size }, path);
}

FUZZ_HARNESS(fuzz_printers)
