/* pegate dump: chooses the keys, and calls their printers in dump/. */
#include "cli/commands/commands.h"
#include "cli/commands/dump/printers.h"
#include "cli/input/file_kind.h"
#include "cli/run/run.h"

static dump_printer dump_members;

enum { ALWAYS = PEGATE_DIRECTORY_COUNT };

static const struct {
    const char *key;
    dump_printer *print;
    uint32_t directory; /* without which the structure is absent */
} dump_keys[] = {
    { .key = "format", .print = dump_format, .directory = ALWAYS },
    { .key = "dos_header", .print = dump_dos_header, .directory = ALWAYS },
    { .key = "file_header", .print = dump_file_header, .directory = ALWAYS },
    { .key = "optional_header", .print = dump_optional_header, .directory = ALWAYS },
    { .key = "data_directories", .print = dump_data_directories, .directory = ALWAYS },
    { .key = "sections", .print = dump_sections, .directory = ALWAYS },
    { .key = "base_relocations",
      .print = dump_base_relocations,
      .directory = PEGATE_DIRECTORY_BASE_RELOCATION },
    { .key = "exports", .print = dump_exports, .directory = PEGATE_DIRECTORY_EXPORT },
    { .key = "imports", .print = dump_imports, .directory = PEGATE_DIRECTORY_IMPORT },
    { .key = "delay_imports",
      .print = dump_delay_imports,
      .directory = PEGATE_DIRECTORY_DELAY_IMPORT },
    { .key = "bound_imports",
      .print = dump_bound_imports,
      .directory = PEGATE_DIRECTORY_BOUND_IMPORT },
    { .key = "iat", .print = dump_iat, .directory = PEGATE_DIRECTORY_IAT },
    { .key = "resources", .print = dump_resources, .directory = PEGATE_DIRECTORY_RESOURCE },
    { .key = "version_info", .print = dump_version_info, .directory = PEGATE_DIRECTORY_RESOURCE },
    { .key = "manifest", .print = dump_manifest, .directory = PEGATE_DIRECTORY_RESOURCE },
    { .key = "exceptions", .print = dump_exceptions, .directory = PEGATE_DIRECTORY_EXCEPTION },
    { .key = "hybrid_exceptions",
      .print = dump_hybrid_exceptions,
      .directory = PEGATE_DIRECTORY_LOAD_CONFIG },
    { .key = "debug", .print = dump_debug, .directory = PEGATE_DIRECTORY_DEBUG },
    { .key = "tls", .print = dump_tls, .directory = PEGATE_DIRECTORY_TLS },
    { .key = "load_config", .print = dump_load_config, .directory = PEGATE_DIRECTORY_LOAD_CONFIG },
    { .key = "dynamic_relocations",
      .print = dump_dynamic_relocations,
      .directory = PEGATE_DIRECTORY_LOAD_CONFIG },
    { .key = "architecture",
      .print = dump_architecture,
      .directory = PEGATE_DIRECTORY_ARCHITECTURE },
    { .key = "global_pointer",
      .print = dump_global_pointer,
      .directory = PEGATE_DIRECTORY_GLOBAL_POINTER },
    { .key = "certificates",
      .print = dump_certificates,
      .directory = PEGATE_DIRECTORY_CERTIFICATE },
    { .key = "clr", .print = dump_clr, .directory = PEGATE_DIRECTORY_CLR },
    { .key = "rich_header", .print = dump_rich_header, .directory = ALWAYS },
    { .key = "overlay", .print = dump_overlay, .directory = ALWAYS },
    { .key = "symbols", .print = dump_symbols, .directory = ALWAYS },
    { .key = "short_import", .print = dump_short_import, .directory = ALWAYS },
    { .key = "anonymous_object", .print = dump_anonymous_object, .directory = ALWAYS },
    { .key = "members", .print = dump_members, .directory = ALWAYS },
};

/* For each row of dump_keys, whether --only has named it. */
static bool named_by_only[COUNT_OF(dump_keys)];

static bool select_key(const char *key, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(dump_keys); i++) {
        if (strlen(dump_keys[i].key) == length && memcmp(dump_keys[i].key, key, length) == 0) {
            named_by_only[i] = true;
            return true;
        }
    }
    return false;
}

static const char *take_keys(option_id id, const char *keys)
{
    if (id != OPTION_ONLY)
        return NULL;
    for (size_t at = 0;; at++) {
        const size_t length = strcspn(&keys[at], ",");

        if (!select_key(&keys[at], length))
            return "not a list of dump keys; see 'pegate dump --help'";
        at += length;
        if (keys[at] == '\0')
            return NULL;
    }
}

static bool has_directory(const pegate_image *image, uint32_t index)
{
    pegate_directory entry;
    uint32_t offset;

    if (index == ALWAYS)
        return true;
    if (pegate_directory_read(image, index, &entry) != PEGATE_OK || entry.virtual_address == 0)
        return false;
    /* A split debug file keeps the entries of the directories that it has lost. */
    return pegate_rva_to_offset(image, entry.virtual_address, &offset) != PEGATE_ZERO_FILL ||
           !is_split_debug_file(image);
}

static void dump_image(cli_run *run)
{
    const bool all = !has_option(&run->options, OPTION_ONLY);

    run->emit.times_are_hashes = stamps_are_hashes(&run->image);
    /* An archive has the keys asked for inside its members. */
    for (size_t i = 0; i < COUNT_OF(dump_keys); i++)
        if ((all || named_by_only[i] || dump_keys[i].print == dump_members) &&
            has_directory(&run->image, dump_keys[i].directory))
            dump_keys[i].print(run, dump_keys[i].key);
}

static void dump_member(cli_run *run, void *context)
{
    (void)context;
    emit_object(&run->emit, NULL);
    emit_text(&run->emit, "name", run->member->name);
    emit_hex(&run->emit, "offset", run->member->offset);
    emit_hex(&run->emit, "size", (uint32_t)run->member->data.size);
    if (run->image.format != PEGATE_FORMAT_NONE)
        dump_image(run);
    else if (foreign_member_kind(run->member->data) != NULL)
        emit_string(&run->emit, "kind", foreign_member_kind(run->member->data));
    emit_close(&run->emit);
}

static void dump_members(cli_run *run, const char *key)
{
    if (run->image.format != PEGATE_FORMAT_ARCHIVE || run->member != NULL)
        return;
    emit_list(&run->emit, key);
    visit_members(run, dump_member, NULL);
    emit_close(&run->emit);
}

static void dump_file(cli_run *run)
{
    place_print_title(run);
    dump_image(run);
}

static const command_syntax syntax = {
    .name = "dump",
    .usage = "[OPTION...] FILE...",
    .summary = "Show every structure of each file",
    .details = "A broken structure shows what came before the fault, and the others still show.\n"
               "\nKeys:\n"
               "  format dos_header file_header optional_header data_directories sections\n"
               "  base_relocations exports imports delay_imports bound_imports iat resources\n"
               "  version_info manifest exceptions hybrid_exceptions debug tls load_config\n"
               "  dynamic_relocations architecture global_pointer certificates clr rich_header\n"
               "  overlay symbols short_import anonymous_object members\n",
    .options = { [OPTION_ONLY] = MAY_BE_GIVEN, [OPTION_JSON] = MAY_BE_GIVEN },
    .operands = ONE_OR_MORE_FILES,
    .take_option = take_keys,
};

const cli_command dump_command = {
    .syntax = &syntax,
    .run_file = dump_file,
};
