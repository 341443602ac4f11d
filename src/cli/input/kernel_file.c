#include "cli/input/kernel_file.h"
#include "cli/input/small_file.h"

bool is_linux_kernel(pegate_bytes file)
{
    static const struct {
        size_t at;
        char magic[5];
    } marks[] = { { 0x202, "HdrS" },          { 56, "ARM\x64" },          { 56, "RSC\x05" },
                  { 56, "\xcd\x23\x82\x81" }, { 36, "\x18\x28\x6f\x01" }, { 4, "zimg" } };

    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++)
        if (bytes_start_with(bytes_after(file, marks[i].at), marks[i].magic, 4))
            return true;
    return false;
}

/* An unsigned kernel may itself end in zeros, so it is cut only if the section's size is not its
 * own. */
pegate_bytes kernel_without_padding(pegate_bytes payload, uint32_t virtual_size)
{
    pegate_image kernel;
    pegate_directory table = { 0, 0, 0, 0 };
    uint64_t end = 0;

    if (pegate_open_image(&kernel, payload.data, payload.size) != PEGATE_OK ||
        pegate_measure(payload.data, payload.size, &end) != PEGATE_OK || end > payload.size)
        return payload;
    const bool is_signed =
        pegate_directory_read(&kernel, PEGATE_DIRECTORY_CERTIFICATE, &table) == PEGATE_OK &&
        table.size != 0;

    if (!is_signed && virtual_size <= payload.size && virtual_size != kernel.size_of_image)
        return payload;
    for (size_t at = (size_t)end; at < payload.size; at++)
        if (payload.data[at] != 0)
            return payload;
    return bytes_before(payload, (size_t)end);
}

bool can_start_kernel(uint16_t loader_machine, uint16_t kernel_machine)
{
    return kernel_machine == loader_machine ||
           (loader_machine == PEGATE_MACHINE_I386 && kernel_machine == PEGATE_MACHINE_AMD64);
}
