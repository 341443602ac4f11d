/* Translates between the C runtime and the Windows API. */
#ifndef PEGATE_CLI_SYSTEM_WINDOWS_WIN32_H
#define PEGATE_CLI_SYSTEM_WINDOWS_WIN32_H

#include <stdio.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* GetLastError, as an errno. */
int last_errno(void);

HANDLE handle_of(FILE *file);

#endif
