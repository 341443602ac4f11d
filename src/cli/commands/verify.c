/* pegate verify: whether Secure Boot lets a file run. */
#include "cli/commands/commands.h"
#include "cli/commands/verify/policies.h"
#include "cli/commands/verify/report.h"
#include "cli/commands/verify/signatures.h"
#include "cli/commands/verify/syntax.h"
#include "cli/run/complain.h"

static key_ring ring;

static void start_verify(cli_run *run)
{
    const cli_options *options = &run->options;

    if (options->db.count == 0 && !has_option(options, OPTION_EFIVARS) &&
        !has_option(options, OPTION_SHIM))
        complain(
            run, NULL,
            "one of --db, --trust, --efivars and --shim is required; see 'pegate verify --help'");
    else
        key_ring_load(run, &ring);
}

/* In a search of the EFI partition the shim itself turns up, and that is for the firmware to judge.
 */
static bool is_second_stage(const cli_run *run)
{
    const pegate_bytes file = run->image.bytes;

    if (!has_option(&run->options, OPTION_SHIM))
        return false;
    return ring.db.count == 0 || file.size != ring.shim.size ||
           memcmp(file.data, ring.shim.data, file.size) != 0;
}

static void verify_file(cli_run *run)
{
    static file_verdict verdict;

    verdict = (file_verdict){ .run = run, .ring = &ring, .is_second_stage = is_second_stage(run) };
    signatures_read(&verdict);
    if (verdict.is_second_stage)
        decide_as_shim(&verdict);
    else
        decide_as_firmware(&verdict);
    verdict_conclude(&verdict);
    run_worsen_status(run, verdict.denied ? EXIT_REJECTED : EXIT_FINE);
    report_verdict(&verdict);
    signatures_free(&verdict);
}

static void finish_verify(cli_run *run)
{
    (void)run;
    key_ring_free(&ring);
}

const cli_command verify_command = {
    .syntax = &verify_syntax,
    .start = start_verify,
    .run_file = verify_file,
    .finish = finish_verify,
};
