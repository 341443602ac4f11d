/* The standard streams, on Windows. */
#include "cli/system/streams.h"
#include "cli/system/windows/win32.h"

#include <fcntl.h>
#include <io.h>

void system_streams_start(void)
{
    (void)_setmode(_fileno(stdin), _O_BINARY);
    (void)_setmode(_fileno(stdout), _O_BINARY);
    (void)_setmode(_fileno(stderr), _O_BINARY);
}

/* Not _isatty, which takes NUL for a terminal. */
bool system_is_terminal(FILE *file)
{
    DWORD mode;
    return GetConsoleMode(handle_of(file), &mode) != 0;
}
