/* A user's loader, on the core alone: says whether standard input loads. */
#include <pegate/pegate.h>

#include <stdio.h>

int main(void)
{
    static unsigned char file[1 << 16];
    static unsigned char memory[1 << 16];
    pegate_image image;
    pegate_load_result loaded;

    if (pegate_open(&image, file, fread(file, 1, sizeof file, stdin)) != PEGATE_OK ||
        pegate_check(&image, PEGATE_PROFILE_SHIM, NULL) != PEGATE_ERR_ARGUMENT ||
        pegate_check(&image, PEGATE_PROFILE_SPEC, NULL) == PEGATE_ERR_ARGUMENT)
        return 2;
    if (pegate_load(&image, PEGATE_PROFILE_UEFI, memory, sizeof memory, 0x10000, &loaded) ==
        PEGATE_OK)
        return puts("accepted") < 0;
    (void)puts(loaded.finding.rule == PEGATE_RULE_RAW_DATA_TRUNCATED ? "raw-data-truncated" : "?");
    return 1;
}
