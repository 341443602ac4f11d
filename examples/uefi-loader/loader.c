/* An EFI application that loads \PAYLOAD.EFI from the boot volume with pegate, and runs it. */
#include "firmware.h"

#include <pegate/pegate.h>

/* A file states its own size in memory, so the loader sets the limit. */
enum { LARGEST_IMAGE = 64 << 20 };

static EFI_STATUS refuse(const char *reason, const char *detail)
{
    print("loader: refused: ");
    print(reason);
    print(detail[0] != '\0' ? ": " : "");
    print(detail);
    print("\r\n");
    return EFI_SECURITY_VIOLATION;
}

static EFI_STATUS refuse_status(pegate_status status)
{
    return refuse(pegate_name(PEGATE_NAMES_STATUS, status),
                  pegate_name(PEGATE_NAMES_STATUS_TEXT, status));
}

static EFI_STATUS refuse_finding(const pegate_finding *finding)
{
    char text[PEGATE_TEXT_SIZE];

    pegate_finding_text(finding, text);
    return refuse(pegate_name(PEGATE_NAMES_RULE, finding->rule), text);
}

static EFI_STATUS load_and_run(const pegate_image *image)
{
    pegate_needs needs;
    pegate_load_result loaded;
    pegate_status status = pegate_load_needs(image, &needs);

    if (status != PEGATE_OK)
        return refuse_status(status);
    if (image->machine != PEGATE_MACHINE_AMD64 ||
        image->subsystem != PEGATE_SUBSYSTEM_EFI_APPLICATION)
        return refuse("not an x64 EFI application", "");
    if (needs.size > LARGEST_IMAGE || needs.alignment > EFI_PAGE_SIZE)
        return refuse("needs too much memory, or too much alignment", "");

    uint8_t *memory = allocate_code(needs.size);
    if (memory == NULL)
        return EFI_OUT_OF_RESOURCES;
    status =
        pegate_load(image, PEGATE_PROFILE_UEFI, memory, needs.size, (uintptr_t)memory, &loaded);

    const EFI_STATUS outcome = status == PEGATE_OK
                                   ? start_image(memory, loaded.size, loaded.entry_address)
                               : status == PEGATE_ERR_REJECTED ? refuse_finding(&loaded.finding)
                                                               : refuse_status(status);
    free_code(memory, needs.size);
    return outcome;
}

EFI_STATUS run_loader(void)
{
    pegate_bytes file;
    pegate_image image;

    if (!read_file(u"\\PAYLOAD.EFI", &file))
        return refuse("cannot read \\PAYLOAD.EFI", "");
    const pegate_status status = pegate_open(&image, file.data, file.size);
    return status == PEGATE_OK ? load_and_run(&image) : refuse_status(status);
}
