/* The headers and the directory entries. */
#include "cli/commands/dump/printers.h"

static bool may_have_64_bits(pegate_field_id id)
{
    return id == PEGATE_FIELD_IMAGE_BASE || id == PEGATE_FIELD_SIZE_OF_STACK_RESERVE ||
           id == PEGATE_FIELD_SIZE_OF_STACK_COMMIT || id == PEGATE_FIELD_SIZE_OF_HEAP_RESERVE ||
           id == PEGATE_FIELD_SIZE_OF_HEAP_COMMIT;
}

static void emit_field(emitter *emit, pegate_field_id id, uint64_t wide)
{
    const char *key = pegate_name(PEGATE_NAMES_FIELD, id);
    const uint32_t value = (uint32_t)wide;

    if (may_have_64_bits(id))
        emit_wide(emit, key, wide);
    else if (id == PEGATE_FIELD_MACHINE)
        emit_named(emit, key, value, pegate_name(PEGATE_NAMES_MACHINE, value));
    else if (id == PEGATE_FIELD_SUBSYSTEM)
        emit_named(emit, key, value, pegate_name(PEGATE_NAMES_SUBSYSTEM, value));
    else if (id == PEGATE_FIELD_CHARACTERISTICS)
        emit_flags(emit, key, value, PEGATE_NAMES_FILE_FLAG);
    else if (id == PEGATE_FIELD_DLL_CHARACTERISTICS)
        emit_flags(emit, key, value, PEGATE_NAMES_DLL_FLAG);
    else if (id == PEGATE_FIELD_TIME_DATE_STAMP)
        emit_time(emit, key, value);
    else if (strstr(key, "number_of") != NULL || strstr(key, "_version") != NULL)
        emit_decimal(emit, key, value);
    else
        emit_hex(emit, key, value);
}

/* An object of those fields from `first` to `last` that exist, if any does. */
static void emit_fields(cli_run *run, const char *key, pegate_field_id first, pegate_field_id last)
{
    bool opened = false;
    pegate_field field;

    for (uint32_t id = first; id <= (uint32_t)last; id++) {
        if (pegate_field_read(&run->image, (pegate_field_id)id, &field) != PEGATE_OK)
            continue;
        if (!opened)
            emit_object(&run->emit, key);
        opened = true;
        emit_field(&run->emit, (pegate_field_id)id, field.value);
    }
    if (opened)
        emit_close(&run->emit);
}

void dump_format(cli_run *run, const char *key)
{
    emit_string(&run->emit, key, pegate_name(PEGATE_NAMES_FORMAT, run->image.format));
}

void dump_dos_header(cli_run *run, const char *key)
{
    emit_fields(run, key, PEGATE_FIELD_E_MAGIC, PEGATE_FIELD_E_LFANEW);
}

void dump_file_header(cli_run *run, const char *key)
{
    emit_fields(run, key, PEGATE_FIELD_MACHINE, PEGATE_FIELD_CHARACTERISTICS);
}

void dump_optional_header(cli_run *run, const char *key)
{
    emit_fields(run, key, PEGATE_FIELD_MAGIC, PEGATE_FIELD_STRIPPED_SIZE);
}

void dump_data_directories(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_directory entry;
    bool opened = false;

    /* Entries past the sixteenth have no meaning, and loaders ignore or refuse them. */
    for (uint32_t index = 0; index < PEGATE_DIRECTORY_COUNT; index++) {
        if (pegate_directory_read(&run->image, index, &entry) != PEGATE_OK)
            continue;
        if (!opened)
            emit_table(emit, key, "name             virtual_address  size");
        opened = true;
        emit_object(emit, NULL);
        emit_string(emit, "name", pegate_name(PEGATE_NAMES_DIRECTORY, index));
        emit_hex(emit, "virtual_address", entry.virtual_address);
        emit_hex(emit, "size", entry.size);
        emit_close(emit);
    }
    if (opened)
        emit_close(emit);
}

/* Directories that are nothing but their entry. */
static void emit_bare_entry(cli_run *run, const char *key, uint32_t index)
{
    pegate_directory entry;

    if (pegate_directory_read(&run->image, index, &entry) != PEGATE_OK)
        return;
    emit_object(&run->emit, key);
    emit_hex(&run->emit, "rva", entry.virtual_address);
    emit_hex(&run->emit, "size", entry.size);
    emit_close(&run->emit);
}

void dump_architecture(cli_run *run, const char *key)
{
    emit_bare_entry(run, key, PEGATE_DIRECTORY_ARCHITECTURE);
}

void dump_global_pointer(cli_run *run, const char *key)
{
    emit_bare_entry(run, key, PEGATE_DIRECTORY_GLOBAL_POINTER);
}
