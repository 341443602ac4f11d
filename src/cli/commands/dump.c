/* pegate dump */
#include "cli/dump/dump.h"
#include "cli/commands.h"

static dump_printer dump_members;

enum { ALWAYS = PEGATE_DIRECTORY_COUNT };

static const struct {
    const char *key;
    dump_printer *print;
    uint32_t directory; /* without which the structure is absent */
} dump_keys[] = {
    { "format", dump_format, ALWAYS },
    { "dos_header", dump_dos_header, ALWAYS },
    { "file_header", dump_file_header, ALWAYS },
    { "optional_header", dump_optional_header, ALWAYS },
    { "data_directories", dump_data_directories, ALWAYS },
    { "sections", dump_sections, ALWAYS },
    { "base_relocations", dump_base_relocations, PEGATE_DIRECTORY_BASE_RELOCATION },
    { "exports", dump_exports, PEGATE_DIRECTORY_EXPORT },
    { "imports", dump_imports, PEGATE_DIRECTORY_IMPORT },
    { "delay_imports", dump_delay_imports, PEGATE_DIRECTORY_DELAY_IMPORT },
    { "bound_imports", dump_bound_imports, PEGATE_DIRECTORY_BOUND_IMPORT },
    { "iat", dump_iat, PEGATE_DIRECTORY_IAT },
    { "resources", dump_resources, PEGATE_DIRECTORY_RESOURCE },
    { "version_info", dump_version_info, PEGATE_DIRECTORY_RESOURCE },
    { "manifest", dump_manifest, PEGATE_DIRECTORY_RESOURCE },
    { "exceptions", dump_exceptions, PEGATE_DIRECTORY_EXCEPTION },
    { "debug", dump_debug, PEGATE_DIRECTORY_DEBUG },
    { "tls", dump_tls, PEGATE_DIRECTORY_TLS },
    { "load_config", dump_load_config, PEGATE_DIRECTORY_LOAD_CONFIG },
    { "architecture", dump_architecture, PEGATE_DIRECTORY_ARCHITECTURE },
    { "global_pointer", dump_global_pointer, PEGATE_DIRECTORY_GLOBAL_POINTER },
    { "certificates", dump_certificates, PEGATE_DIRECTORY_CERTIFICATE },
    { "clr", dump_clr, PEGATE_DIRECTORY_CLR },
    { "rich_header", dump_rich_header, ALWAYS },
    { "overlay", dump_overlay, ALWAYS },
    { "symbols", dump_symbols, ALWAYS },
    { "short_import", dump_short_import, ALWAYS },
    { "anonymous_object", dump_anonymous_object, ALWAYS },
    { "members", dump_members, ALWAYS },
};

_Static_assert(COUNT_OF(dump_keys) <= 32, "a selection is one bit for each key");

bool dump_select(const char *keys, uint32_t *selected)
{
    for (size_t at = 0;; at++) {
        const size_t length = strcspn(&keys[at], ",");
        size_t i = 0;

        while (i < COUNT_OF(dump_keys) && (strlen(dump_keys[i].key) != length ||
                                           memcmp(dump_keys[i].key, &keys[at], length) != 0))
            i++;
        if (i == COUNT_OF(dump_keys))
            return false;
        *selected |= UINT32_C(1) << i;
        at += length;
        if (keys[at] == '\0')
            return true;
    }
}

static bool has_directory(const pegate_image *image, uint32_t index)
{
    pegate_directory entry;
    return index == ALWAYS ||
           (pegate_directory_read(image, index, &entry) == PEGATE_OK && entry.virtual_address != 0);
}

static void dump_image(cli_job *job)
{
    const uint32_t wanted = has_option(&job->options, OPTION_ONLY) ? job->options.only : UINT32_MAX;

    /* An archive has the keys asked for inside its members. */
    for (size_t i = 0; i < COUNT_OF(dump_keys); i++)
        if (((wanted >> i & 1) != 0 || dump_keys[i].print == dump_members) &&
            has_directory(&job->image, dump_keys[i].directory))
            dump_keys[i].print(job, dump_keys[i].key);
}

static void dump_member(cli_job *job, void *context)
{
    (void)context;
    emit_object(&job->emit, NULL);
    emit_text(&job->emit, "name", job->member->name);
    emit_hex(&job->emit, "offset", job->member->offset);
    emit_hex(&job->emit, "size", (uint32_t)job->member->data.size);
    if (job->image.format != PEGATE_FORMAT_NONE)
        dump_image(job);
    emit_close(&job->emit);
}

static void dump_members(cli_job *job, const char *key)
{
    if (job->image.format != PEGATE_FORMAT_ARCHIVE || job->member != NULL)
        return;
    emit_list(&job->emit, key);
    job_each_member(job, dump_member, NULL);
    emit_close(&job->emit);
}

static void dump_file(cli_job *job)
{
    job_print_title(job);
    dump_image(job);
}

const cli_command dump_command = {
    .name = "dump",
    .usage = "[OPTION...] FILE...",
    .summary = "Show every structure of each file",
    .details = "A broken structure shows what came before the fault, and the others still show.\n"
               "\nKeys:\n"
               "  format dos_header file_header optional_header data_directories sections\n"
               "  base_relocations exports imports delay_imports bound_imports iat resources\n"
               "  version_info manifest exceptions debug tls load_config architecture\n"
               "  global_pointer certificates clr rich_header overlay symbols short_import\n"
               "  anonymous_object members\n",
    .options = OPTION(ONLY) | OPTION(JSON),
    .run_file = dump_file,
};
