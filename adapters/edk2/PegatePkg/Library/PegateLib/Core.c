/* pegate itself, compiled with the port header that PegateLib.h names. */
#include <Library/PegateLib.h>

#include <pegate.c>
