/* What kind of file this is. */
#include "cli/commands/info/parts.h"
#include "cli/input/file_kind.h"

static const char *kind_of_program(const pegate_image *image)
{
    switch (image->subsystem) {
    case PEGATE_SUBSYSTEM_EFI_APPLICATION:
        return "EFI application";
    case PEGATE_SUBSYSTEM_EFI_BOOT_SERVICE_DRIVER:
        return "EFI boot service driver";
    case PEGATE_SUBSYSTEM_EFI_RUNTIME_DRIVER:
        return "EFI runtime driver";
    case PEGATE_SUBSYSTEM_EFI_ROM:
        return "EFI option ROM";
    case PEGATE_SUBSYSTEM_NATIVE:
        return "Windows driver or native program";
    default:
        break;
    }
    if ((image->characteristics & PEGATE_FILE_DLL) != 0)
        return "Windows DLL";
    if (image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_GUI)
        return "Windows GUI program";
    return image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_CUI ? "Windows console program" : "program";
}

static const char *kind_of(const pegate_image *image)
{
    switch (image->format) {
    case PEGATE_FORMAT_ROM:
        return "ROM image";
    case PEGATE_FORMAT_COFF:
    case PEGATE_FORMAT_BIGOBJ:
        return "object";
    case PEGATE_FORMAT_IMPORT:
        return "short import object";
    case PEGATE_FORMAT_ANONYMOUS:
        return "link-time code generation object, contents not readable";
    case PEGATE_FORMAT_ARCHIVE:
        return "library";
    default:
        return is_split_debug_file(image) ? "split debug file, without the program's code"
                                          : kind_of_program(image);
    }
}

static void info_addresses(cli_run *run)
{
    const pegate_image *image = &run->image;
    pegate_field base;

    if (pegate_field_read(image, PEGATE_FIELD_IMAGE_BASE, &base) != PEGATE_OK)
        return;
    if (run->emit.json) {
        emit_wide(&run->emit, "image_base", base.value);
        emit_hex(&run->emit, "size_of_image", image->size_of_image);
        emit_hex(&run->emit, "address_of_entry_point", image->entry_point);
        return;
    }
    info_begin(run, "image");
    out_format(run->out, "0x%x bytes at 0x%llx, ", (unsigned)image->size_of_image,
               (unsigned long long)base.value);
    if (image->entry_point != 0)
        out_format(run->out, "entry point at RVA 0x%x", (unsigned)image->entry_point);
    else
        out_text(run->out, "no entry point");
    info_end(run);
}

static void info_timestamp(cli_run *run)
{
    pegate_field stamp;

    if (pegate_field_read(&run->image, PEGATE_FIELD_TIME_DATE_STAMP, &stamp) != PEGATE_OK ||
        stamp.value == 0)
        return;
    if (stamps_are_hashes(&run->image)) {
        info_begin(run, "build_hash");
        out_format(run->out, "0x%08x%s", (unsigned)stamp.value,
                   run->emit.json ? "" : " (a reproducible build has no date)");
    } else {
        info_begin(run, "timestamp");
        out_time(run->out, (uint32_t)stamp.value);
    }
    info_end(run);
}

void info_summary(cli_run *run)
{
    const pegate_image *image = &run->image;
    const char *format = pegate_name(PEGATE_NAMES_FORMAT, image->format);
    const char *name = pegate_name(PEGATE_NAMES_MACHINE, pegate_hybrid_machine(image));
    char machine[32];

    (void)snprintf(machine, sizeof machine, "0x%x", (unsigned)image->machine);
    if (run->emit.json) {
        emit_string(&run->emit, "kind", kind_of(image));
        emit_string(&run->emit, "format", format);
        if (image->format != PEGATE_FORMAT_ARCHIVE)
            emit_string(&run->emit, "machine", name != NULL ? name : machine);
    } else if (image->format == PEGATE_FORMAT_ARCHIVE) {
        info_text(run, "kind", bytes_of("library (archive)"));
    } else {
        info_begin(run, "kind");
        out_format(run->out, "%s (%s, %s)", kind_of(image), format, name != NULL ? name : machine);
        info_end(run);
    }
    info_addresses(run);
    info_timestamp(run);
}
