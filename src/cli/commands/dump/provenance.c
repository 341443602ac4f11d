/* Where a file came from: debug entries, the Rich header, certificates and the overlay. */
#include "cli/commands/dump/printers.h"
#include "cli/input/nested_signatures.h"
#include "cli/run/run.h"

/* Longer data is a table or a whole symbol file, which `dump` does not decode. */
enum { MOST_DATA_SHOWN = 64 };

static void emit_guid(emitter *emit, const char *key, pegate_bytes guid)
{
    /* The first three groups are little-endian numbers. */
    static const uint8_t order[] = { 3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15 };

    emit_begin_string(emit, key);
    for (size_t i = 0; i < sizeof order; i++) {
        out_text(emit->out, i == 4 || i == 6 || i == 8 || i == 10 ? "-" : "");
        out_hex_bytes(emit->out, &guid.data[order[i]], 1);
    }
    emit_end_string(emit);
}

static void emit_debug_data(emitter *emit, const pegate_debug *entry)
{
    if (entry->pdb_id.size != 0) {
        if (entry->pdb_id.size == 16)
            emit_guid(emit, "pdb_guid", entry->pdb_id);
        else
            emit_hex_bytes(emit, "pdb_signature", entry->pdb_id);
        emit_decimal(emit, "pdb_age", entry->pdb_age);
        emit_text(emit, "pdb_path", entry->pdb_path);
    } else if (entry->type == PEGATE_DEBUG_EX_DLL_CHARACTERISTICS) {
        emit_flags(emit, "ex_dll_characteristics", entry->ex_dll_characteristics,
                   PEGATE_NAMES_EX_DLL_FLAG);
    } else if (entry->data.size != 0 && entry->data.size <= MOST_DATA_SHOWN) {
        emit_hex_bytes(emit, "data", entry->data);
    }
}

void dump_debug(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_debug_iter iter;
    pegate_debug entry;
    bool sound = true;

    emit_list(emit, key);
    pegate_debug_begin(&iter, &run->image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_named(emit, "type", entry.type, pegate_name(PEGATE_NAMES_DEBUG_TYPE, entry.type));
        emit_time(emit, "time_date_stamp", entry.time_date_stamp);
        emit_hex(emit, "size_of_data", entry.size_of_data);
        emit_hex(emit, "address_of_raw_data", entry.address_of_raw_data);
        emit_hex(emit, "pointer_to_raw_data", entry.pointer_to_raw_data);
        emit_debug_data(emit, &entry);
        emit_close(emit);
        sound = sound && file_accept(run, key, entry.data_status, entry.offset);
    }
    dump_close_walk(run, key, &iter.walk);
}

void dump_rich_header(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_rich rich;
    pegate_rich_entry_iter iter;
    pegate_rich_entry entry;

    if (pegate_rich_read(&run->image, &rich) != PEGATE_OK)
        return;
    emit_object(emit, key);
    emit_hex(emit, "offset", rich.offset);
    emit_hex(emit, "size", rich.size);
    emit_hex(emit, "key", rich.key);
    emit_table(emit, "entries", "product build  count");
    pegate_rich_entry_begin(&iter, &run->image);
    while (pegate_rich_entry_next(&iter, &entry) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_decimal(emit, "product", entry.product);
        emit_decimal(emit, "build", entry.build);
        emit_decimal(emit, "count", entry.count);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
    emit_close(emit);
}

/* As text, a row has room only for their number. */
static void emit_nested(cli_run *run, const pegate_certificate *certificate)
{
    const nested_signatures nested = find_nested_signatures(certificate);
    emitter *emit = &run->emit;

    if (nested.count == 0)
        return;
    if (!emit->json) {
        emit_begin_value(emit, "nested");
        out_format(emit->out, "with %u nested", (unsigned)nested.count);
        emit_end_value(emit);
        return;
    }
    emit_list(emit, "nested");
    for (size_t i = 0; i < nested.count; i++) {
        emit_object(emit, NULL);
        emit_hex(emit, "offset", (uint32_t)(nested.der[i].data - run->image.bytes.data));
        emit_hex(emit, "length", (uint32_t)nested.der[i].size);
        emit_close(emit);
    }
    emit_close(emit);
}

void dump_certificates(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_certificate_iter iter;
    pegate_certificate certificate;

    emit_table(emit, key, "offset      length      revision type");
    pegate_certificate_begin(&iter, &run->image);
    while (pegate_certificate_next(&iter, &certificate) == PEGATE_OK) {
        emit_object(emit, NULL);
        emit_hex(emit, "offset", certificate.offset);
        emit_hex(emit, "length", certificate.length);
        emit_hex(emit, "revision", certificate.revision);
        emit_named(emit, "type", certificate.type,
                   pegate_name(PEGATE_NAMES_CERTIFICATE_TYPE, certificate.type));
        emit_nested(run, &certificate);
        emit_close(emit);
    }
    dump_close_walk(run, key, &iter.walk);
}

void dump_overlay(cli_run *run, const char *key)
{
    emitter *emit = &run->emit;
    pegate_overlay overlay;

    if (pegate_overlay_read(&run->image, &overlay) != PEGATE_OK)
        return;
    emit_object(emit, key);
    emit_hex(emit, "offset", overlay.offset);
    emit_hex(emit, "size", overlay.size);
    emit_hex(emit, "symbols_size", overlay.symbols_size);
    emit_hex(emit, "certificates_size", overlay.certificates_size);
    emit_hex(emit, "other_size", overlay.other_size);
    emit_close(emit);
}
