#include "cli/input/program_kind.h"
#include "cli/input/kernel_file.h"
#include "cli/input/shim_file.h"
#include "cli/input/small_file.h"

#include <string.h>

/* GRUB's section `mods`: a header that says where its objects start, and each with a type and a
 * size. */
enum { GRUB_OBJECTS_AT = 8, GRUB_OBJECT_HEADER_SIZE = 8, GRUB_DISABLES_SHIM_LOCK = 5 };

static bool has_section(const pegate_image *image, const char *name)
{
    pegate_section section;

    return pegate_section_find(image, name, &section) == PEGATE_OK;
}

static bool has_sbat_row(const pegate_image *image, const char *component)
{
    pegate_sbat_iter iter;
    pegate_sbat_row row;

    pegate_sbat_begin(&iter, image);
    while (pegate_sbat_next(&iter, &row) == PEGATE_OK)
        if (row.component.size == strlen(component) &&
            bytes_start_with(row.component, component, row.component.size))
            return true;
    return false;
}

bool is_grub_that_needs_shim(const pegate_image *image)
{
    const size_t alignment = image->format == PEGATE_FORMAT_PE32 ? 4 : 8;
    pegate_bytes rest;

    if (section_named(image, "mods", &rest) != PEGATE_OK)
        return false;
    rest = bytes_after(rest, bytes_u32(rest, alignment == 8 ? GRUB_OBJECTS_AT : 4));
    for (size_t size; (size = bytes_u32(rest, 4)) >= GRUB_OBJECT_HEADER_SIZE && size <= rest.size;
         rest = bytes_after(rest, size + (0 - size) % alignment))
        if (bytes_u32(rest, 0) == GRUB_DISABLES_SHIM_LOCK)
            return false;
    return true;
}

bool is_shim(const pegate_image *image)
{
    return has_section(image, ".vendor_cert");
}

bool is_grub(const pegate_image *image)
{
    return has_section(image, "mods") || has_sbat_row(image, "grub");
}

/* Both of systemd's programs have .sdmagic, which is a short line with the program's name. */
bool is_systemd_stub(const pegate_image *image)
{
    enum { LONGEST_MAGIC = 256 };
    pegate_bytes magic;

    return has_sbat_row(image, "systemd-stub") ||
           (section_named(image, ".sdmagic", &magic) == PEGATE_OK &&
            bytes_contain(bytes_before(magic, LONGEST_MAGIC), "systemd-stub"));
}

bool is_systemd_boot(const pegate_image *image)
{
    return has_sbat_row(image, "systemd-boot") ||
           (has_section(image, ".sdmagic") && !is_systemd_stub(image));
}

bool is_system(const pegate_image *image)
{
    return has_section(image, ".linux") || is_linux_kernel(image->bytes);
}
