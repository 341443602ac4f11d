/* The run's exit status and profile. */
#include "cli/run/state.h"

void run_worsen_status(cli_run *run, exit_status status)
{
    run->file_failed = run->file_failed || status != EXIT_FINE;
    if (status > run->status)
        run->status = status;
}

pegate_profile run_profile(const cli_run *run, const pegate_image *image)
{
    return has_option(&run->options, OPTION_PROFILE) ? run->options.profile
                                                     : pegate_default_profile(image);
}
