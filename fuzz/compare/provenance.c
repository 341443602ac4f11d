/* Debug entries, the .NET metadata, the Rich header and the overlay. */
#include "compare/compare.h"

static void compare_debug(const subject *s)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    model_debug(&s->file);
    pegate_debug_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_debug_next, entry) {
        AGREE(entry.characteristics);
        AGREE(entry.time_date_stamp);
        AGREE(entry.major_version);
        AGREE(entry.minor_version);
        AGREE(entry.type);
        AGREE(entry.size_of_data);
        AGREE(entry.address_of_raw_data);
        AGREE(entry.pointer_to_raw_data);
        AGREE(entry.offset);
        (void)AGREE_OK(entry.data_status);
        AGREE_VIEW(s, entry.data);
        AGREE(entry.ex_dll_characteristics);
        AGREE_VIEW(s, entry.pdb_id);
        AGREE(entry.pdb_age);
        AGREE_VIEW(s, entry.pdb_path);
    }
    settle();
}

static void compare_clr_header(const subject *s)
{
    pegate_clr clr;
    const pegate_clr_range *ranges[] = {
        &clr.resources,     &clr.strong_name_signature,      &clr.code_manager_table,
        &clr.vtable_fixups, &clr.export_address_table_jumps, &clr.managed_native_header
    };

    model_clr(&s->file);
    if (AGREE_OK(pegate_clr_read(&s->image, &clr))) {
        AGREE(clr.size);
        AGREE(clr.major_runtime_version);
        AGREE(clr.minor_runtime_version);
        AGREE(clr.metadata.rva);
        AGREE(clr.metadata.size);
        AGREE(clr.flags);
        AGREE(clr.entry_point);
        for (size_t i = 0; i < COUNT_OF(ranges); i++) {
            AGREE(ranges[i]->rva);
            AGREE(ranges[i]->size);
        }
    }
    settle();
}

static void compare_metadata(const subject *s)
{
    pegate_clr_metadata root;
    pegate_clr_stream_iter iter;
    pegate_clr_stream stream;

    model_clr_metadata(&s->file);
    if (AGREE_OK(pegate_clr_metadata_read(&s->image, &root))) {
        AGREE(root.major_version);
        AGREE(root.minor_version);
        AGREE_VIEW(s, root.version);
        AGREE(root.flags);
        AGREE(root.stream_count);
    }
    settle();
    model_clr_streams(&s->file);
    pegate_clr_stream_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_clr_stream_next, stream) {
        AGREE(stream.offset);
        AGREE_VIEW(s, stream.data);
        AGREE_VIEW(s, stream.name);
    }
    settle();
}

static void compare_rich(const subject *s)
{
    pegate_rich rich;
    pegate_rich_entry_iter iter;
    pegate_rich_entry entry;

    model_rich(&s->file);
    if (AGREE_OK(pegate_rich_read(&s->image, &rich))) {
        AGREE(rich.offset);
        AGREE(rich.size);
        AGREE(rich.key);
    }
    model_rich_entries(&s->file);
    pegate_rich_entry_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_rich_entry_next, entry) {
        AGREE(entry.build);
        AGREE(entry.product);
        AGREE(entry.count);
    }
    settle();
}

void compare_provenance(const subject *s)
{
    pegate_overlay overlay;

    compare_debug(s);
    compare_clr_header(s);
    compare_metadata(s);
    compare_rich(s);
    model_overlay(&s->file);
    if (AGREE_OK(pegate_overlay_read(&s->image, &overlay))) {
        AGREE(overlay.offset);
        AGREE(overlay.size);
        AGREE(overlay.symbols_size);
        AGREE(overlay.certificates_size);
        AGREE(overlay.other_size);
    }
    settle();
}
