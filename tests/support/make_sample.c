/* Writes the builder's EFI application to standard output, for scripts/run and the tests. */
#include "support/builder.h"

#include <stdio.h>

int main(void)
{
    build_efi();
    return fwrite(built, 1, built_size, stdout) != built_size || fflush(stdout) != 0;
}
