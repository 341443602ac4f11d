/* A user's program: says whether the UEFI profile accepts standard input. */
#include <pegate/pegate.h>

#include <stdio.h>

int main(void)
{
    static unsigned char file[1 << 16];
    pegate_image image;
    pegate_finding why;

    if (pegate_open(&image, file, fread(file, 1, sizeof file, stdin)) != PEGATE_OK)
        return 2;
    const bool accepted = pegate_check(&image, PEGATE_PROFILE_UEFI, &why) == PEGATE_OK;
    (void)puts(accepted ? "accepted" : pegate_name(PEGATE_NAMES_RULE, why.rule));
    return accepted ? 0 : 1;
}
