/* Resources, version information and the manifest. */
#include "cli/commands/dump/printers.h"

static void emit_id(emitter *emit, const char *key, const pegate_resource_id *id)
{
    if (id->is_named)
        emit_utf16(emit, key, id->name);
    else
        emit_decimal(emit, key, id->number);
}

void dump_resources(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_resource_iter iter;
    pegate_resource resource;

    emit_table(emit, key, "type               name                language rva         size");
    pegate_resource_begin(&iter, &run->image);
    while (pegate_resource_next(&iter, &resource) == PEGATE_OK) {
        emit_object(emit, NULL);
        if (resource.type.is_named)
            emit_utf16(emit, "type", resource.type.name);
        else
            emit_named(emit, "type", resource.type.number,
                       pegate_name(PEGATE_NAMES_RESOURCE_TYPE, resource.type.number));
        emit_id(emit, "name", &resource.name);
        emit_id(emit, "language", &resource.language);
        emit_hex(emit, "rva", resource.rva);
        emit_hex(emit, "size", resource.size);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

static void emit_version(emitter *emit, const char *key, const uint16_t parts[4])
{
    emit_begin_string(emit, key);
    out_version(emit->out, parts);
    emit_end_string(emit);
}

/* `strings` has the first language. Keys repeat in the others, so those go into a list. */
static void emit_version_strings(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_version_string_iter iter;
    pegate_version_string string = { .language = { NULL, 0 } };

    pegate_version_string_begin(&iter, &run->image);
    pegate_status status = pegate_version_string_next(&iter, &string);
    const uint8_t *first_language = string.language.data;

    emit_object(emit, "strings");
    for (; status == PEGATE_OK && string.language.data == first_language;
         status = pegate_version_string_next(&iter, &string))
        emit_utf16_pair(emit, string.key, string.value);
    if (status == PEGATE_OK) {
        emit_close(emit);
        emit_table(emit, "other_strings", "language key                 value");
    }
    for (; status == PEGATE_OK; status = pegate_version_string_next(&iter, &string)) {
        emit_object(emit, NULL);
        emit_utf16(emit, "language", string.language);
        emit_utf16(emit, "key", string.key);
        emit_utf16(emit, "value", string.value);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

void dump_version_info(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_version version;

    if (!dump_accept(run, key, pegate_version_read(&run->image, &version),
                     PEGATE_DIRECTORY_RESOURCE))
        return;
    emit_object(emit, key);
    emit_version(emit, "file_version", version.file_version);
    emit_version(emit, "product_version", version.product_version);
    emit_hex(emit, "file_flags", version.file_flags & version.file_flags_mask);
    emit_hex(emit, "file_os", version.file_os);
    emit_hex(emit, "file_type", version.file_type);
    emit_hex(emit, "file_subtype", version.file_subtype);
    emit_version_strings(run, key);
    emit_close(emit);
}

void dump_manifest(cli_run *run, const char *key)
{
    pegate_bytes manifest;

    if (dump_accept(run, key, pegate_manifest_read(&run->image, &manifest),
                    PEGATE_DIRECTORY_RESOURCE))
        emit_lines(&run->emit, key, manifest);
}
