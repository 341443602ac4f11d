/* The standard streams, on POSIX. */
#include "cli/system/streams.h"

#include <signal.h>
#include <unistd.h>

void system_streams_start(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool system_is_terminal(FILE *file)
{
    return isatty(fileno(file)) == 1;
}
