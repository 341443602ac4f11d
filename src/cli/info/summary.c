/* What kind of file this is. */
#include "cli/info/info.h"

enum { LABEL_WIDTH = 14 };

void info_begin(cli_job *job, const char *key)
{
    if (job->emit.json)
        emit_begin_string(&job->emit, key);
    else
        out_format(job->out, "  %-*s", LABEL_WIDTH - 2, key);
}

void info_end(cli_job *job)
{
    out_char(job->out, job->emit.json ? '"' : '\n');
}

void info_text(cli_job *job, const char *key, pegate_bytes text)
{
    info_begin(job, key);
    out_escaped(job->out, text, job->emit.json ? FOR_JSON : FOR_TERMINAL);
    info_end(job);
}

void info_count(cli_job *job, const char *key, uint32_t count)
{
    if (job->emit.json)
        emit_decimal(&job->emit, key, count);
    else
        out_format(job->out, "  %-*s %u\n", LABEL_WIDTH - 3, key, (unsigned)count);
}

static const char *kind_of(const pegate_image *image)
{
    static const char *const efi_kinds[] = { "EFI application", "EFI boot service driver",
                                             "EFI runtime driver", "EFI option ROM" };

    static const char *const by_format[] = {
        [PEGATE_FORMAT_ROM] = "ROM image",
        [PEGATE_FORMAT_COFF] = "object",
        [PEGATE_FORMAT_BIGOBJ] = "object",
        [PEGATE_FORMAT_IMPORT] = "short import object",
        [PEGATE_FORMAT_ANONYMOUS] = "link-time code generation object, contents not readable",
        [PEGATE_FORMAT_ARCHIVE] = "library"
    };

    if (by_format[image->format] != NULL)
        return by_format[image->format];
    if (image->subsystem >= PEGATE_SUBSYSTEM_EFI_APPLICATION &&
        image->subsystem <= PEGATE_SUBSYSTEM_EFI_ROM)
        return efi_kinds[image->subsystem - PEGATE_SUBSYSTEM_EFI_APPLICATION];
    if (image->subsystem == PEGATE_SUBSYSTEM_NATIVE)
        return "Windows driver or native program";
    if ((image->characteristics & PEGATE_FILE_DLL) != 0)
        return "Windows DLL";
    if (image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_GUI)
        return "Windows GUI program";
    return image->subsystem == PEGATE_SUBSYSTEM_WINDOWS_CUI ? "Windows console program" : "program";
}

static void info_addresses(cli_job *job)
{
    const pegate_image *image = &job->image;
    pegate_field base;

    if (pegate_field_read(image, PEGATE_FIELD_IMAGE_BASE, &base) != PEGATE_OK)
        return;
    if (job->emit.json) {
        emit_wide(&job->emit, "image_base", base.value);
        emit_hex(&job->emit, "size_of_image", image->size_of_image);
        emit_hex(&job->emit, "address_of_entry_point", image->entry_point);
        return;
    }
    info_begin(job, "image");
    out_format(job->out, "0x%x bytes at 0x%llx, ", (unsigned)image->size_of_image,
               (unsigned long long)base.value);
    if (image->entry_point != 0)
        out_format(job->out, "entry point at RVA 0x%x", (unsigned)image->entry_point);
    else
        out_text(job->out, "no entry point");
    info_end(job);
}

static void info_timestamp(cli_job *job)
{
    pegate_field stamp;

    if (pegate_field_read(&job->image, PEGATE_FIELD_TIME_DATE_STAMP, &stamp) != PEGATE_OK ||
        stamp.value == 0)
        return;
    info_begin(job, "timestamp");
    out_time(job->out, (uint32_t)stamp.value);
    info_end(job);
}

void info_summary(cli_job *job)
{
    const pegate_image *image = &job->image;
    const char *format = pegate_name(PEGATE_NAMES_FORMAT, image->format);
    const char *name = pegate_name(PEGATE_NAMES_MACHINE, pegate_hybrid_machine(image));
    char machine[32];

    (void)snprintf(machine, sizeof machine, "0x%x", (unsigned)image->machine);
    if (job->emit.json) {
        emit_string(&job->emit, "kind", kind_of(image));
        emit_string(&job->emit, "format", format);
        if (image->format != PEGATE_FORMAT_ARCHIVE)
            emit_string(&job->emit, "machine", name != NULL ? name : machine);
    } else if (image->format == PEGATE_FORMAT_ARCHIVE) {
        info_text(job, "kind", bytes_of("library (archive)"));
    } else {
        info_begin(job, "kind");
        out_format(job->out, "%s (%s, %s)", kind_of(image), format, name != NULL ? name : machine);
        info_end(job);
    }
    info_addresses(job);
    info_timestamp(job);
}
