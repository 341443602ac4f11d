/* The section table and, in an object, each section's relocations and line numbers. */
#include "cli/commands/dump/printers.h"
#include "cli/input/file_kind.h"
#include "cli/run/run.h"

/* One walk covers all the sections, so that they share its work limit. Each is one record ahead. */
typedef struct {
    pegate_coff_relocation_iter relocations;
    pegate_coff_relocation relocation;
    pegate_linenumber_iter lines;
    pegate_linenumber line;
} section_records;

static void emit_section_header(emitter *emit, const pegate_section_header *header)
{
    emit_hex(emit, "virtual_size", header->virtual_size);
    emit_hex(emit, "virtual_address", header->virtual_address);
    emit_hex(emit, "size_of_raw_data", header->size_of_raw_data);
    emit_hex(emit, "pointer_to_raw_data", header->pointer_to_raw_data);
    emit_hex(emit, "pointer_to_relocations", header->pointer_to_relocations);
    emit_hex(emit, "pointer_to_linenumbers", header->pointer_to_linenumbers);
    emit_decimal(emit, "number_of_relocations", header->number_of_relocations);
    emit_decimal(emit, "number_of_linenumbers", header->number_of_linenumbers);
    emit_flags(emit, "characteristics", header->characteristics, PEGATE_NAMES_SECTION_FLAG);
}

static void emit_relocations(cli_run *run, section_records *records, uint32_t index)
{
    emitter *emit = &run->emit;
    pegate_coff_relocation *next = &records->relocation;

    emit_table(emit, "relocations", "virtual_address symbol_table_index type");
    for (pegate_status status = records->relocations.walk.status;
         status == PEGATE_OK && next->section == index;
         status = pegate_coff_relocation_next(&records->relocations, next)) {
        emit_object(emit, NULL);
        emit_hex(emit, "virtual_address", next->virtual_address);
        emit_decimal(emit, "symbol_table_index", next->symbol_table_index);
        emit_named(emit, "type", next->type,
                   pegate_name(PEGATE_NAMES_COFF_RELOCATION,
                               PEGATE_ON_MACHINE(run->image.machine, next->type)));
        emit_close(emit);
    }
    emit_close(emit);
}

static void emit_lines_of(emitter *emit, section_records *records, uint32_t index)
{
    pegate_linenumber *next = &records->line;

    if (records->lines.walk.status != PEGATE_OK || next->section != index)
        return;
    emit_table(emit, "linenumbers", "line  address");
    do {
        emit_object(emit, NULL);
        emit_decimal(emit, "line", next->line);
        emit_hex(emit, "address", next->address);
        emit_close(emit);
    } while (pegate_linenumber_next(&records->lines, next) == PEGATE_OK && next->section == index);
    emit_close(emit);
}

static void emit_object_section(cli_run *run, const pegate_section *section,
                                section_records *records)
{
    const pegate_bytes group = pegate_section_group(section->name);

    if (group.size != section->name.size)
        emit_text(&run->emit, "group", group);
    emit_decimal(&run->emit, "alignment", pegate_section_alignment(&section->header));
    emit_relocations(run, records, section->index);
    emit_lines_of(&run->emit, records, section->index);
}

void dump_sections(cli_run *run, const char *key)
{
    const bool is_object =
        run->image.format == PEGATE_FORMAT_COFF || run->image.format == PEGATE_FORMAT_BIGOBJ;
    emitter *emit = &run->emit;
    pegate_section_iter iter;
    pegate_section section;
    section_records records;

    if (!has_section_table(run->image.format))
        return;
    pegate_coff_relocation_begin(&records.relocations, &run->image, PEGATE_NO_SECTION);
    pegate_linenumber_begin(&records.lines, &run->image, PEGATE_NO_SECTION);
    if (is_object &&
        pegate_coff_relocation_next(&records.relocations, &records.relocation) != PEGATE_OK)
        records.relocation.section = PEGATE_NO_SECTION;
    if (is_object && pegate_linenumber_next(&records.lines, &records.line) != PEGATE_OK)
        records.line.section = PEGATE_NO_SECTION;
    emit_list(emit, key);
    pegate_section_begin(&iter, &run->image);
    while (pegate_section_next(&iter, &section) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_text(emit, "name", section.name);
        emit_section_header(emit, &section.header);
        if (is_object)
            emit_object_section(run, &section, &records);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
    (void)file_accept_walk(run, key, &records.relocations.walk);
    (void)file_accept_walk(run, key, &records.lines.walk);
}
