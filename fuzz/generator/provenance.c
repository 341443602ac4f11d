/* Debug entries, .NET metadata and the Rich header. */
#include "generator/draft.h"

typedef enum { RSDS, NB10, FLAGS, OPAQUE, DEBUG_FORMS } debug_form;

static view put_debug_data(draft *d, debug_form form)
{
    const uint64_t start = d->at;

    if (form == RSDS || form == NB10) {
        (void)put_text(d, NULL, form == RSDS ? "RSDS" : "NB10");
        (void)put_noise(d, NULL, form == RSDS ? 0 : 4);
        (void)put_noise(d, "debug.pdb_id", form == RSDS ? 16 : 4);
        (void)put_fresh(d, "debug.pdb_age", 4);
        (void)put_string(d, "debug.pdb_path", "c:\\");
    }
    const uint64_t word = put_fresh(d, NULL, 4);

    intend("debug.flags", form == FLAGS ? word : 0);
    return (view){ start, d->at - start };
}

/* NB10 has only a file pointer, and the flags have only an RVA. */
void put_debug(draft *d)
{
    const uint64_t origin = d->kind->format == TE ? TE_STRIPPED_SIZE - TE_HEADER_SIZE : 0;
    view data[DEBUG_FORMS];

    for (uint32_t form = 0; form < DEBUG_FORMS; form++)
        data[form] = put_debug_data(d, (debug_form)form);
    begin_directory(d, DEBUG_ENTRIES);
    for (uint32_t form = 0; form < DEBUG_FORMS; form++) {
        (void)put_fresh(d, "debug.characteristics", 4);
        (void)put_fresh(d, "debug.time_date_stamp", 4);
        (void)put_fresh(d, "debug.major_version", 2);
        (void)put_fresh(d, "debug.minor_version", 2);
        put_known(d, "debug.type", 4, form == OPAQUE ? fresh(d, 4) : form == FLAGS ? 20 : 2);
        put_known(d, "debug.size", 4, data[form].size);
        put_known(d, "debug.rva", 4, form == NB10 ? 0 : data[form].offset + d->bias);
        put_known(d, "debug.pointer", 4, form == FLAGS ? fresh(d, 4) : data[form].offset + origin);
        intend_view("debug.data", data[form]);
    }
    end_directory(d, DEBUG_ENTRIES);
}

static view put_metadata(draft *d)
{
    static const char *const names[] = { "#~", "#Strings", "#US", "#GUID" };
    uint64_t headers[LENGTH_OF(names)];

    align(d, 4);
    const uint64_t root = put_text(d, NULL, "BSJB").offset;

    (void)put_fresh(d, "metadata.major_version", 2);
    (void)put_fresh(d, "metadata.minor_version", 2);
    (void)put_fresh(d, NULL, 4);
    put(d, 4, 12);
    (void)put_string(d, "metadata.version", "v4.0");
    d->at = root + 16 + 12;
    (void)put_fresh(d, "metadata.flags", 2);
    put_known(d, "metadata.stream_count", 2, LENGTH_OF(names));
    for (size_t i = 0; i < LENGTH_OF(names); i++) {
        headers[i] = d->at;
        skip(d, 8);
        (void)put_text(d, "stream.name", names[i]);
        skip(d, 1);
        align(d, 4);
    }
    for (size_t i = 0; i < LENGTH_OF(names); i++) {
        const view data = put_noise(d, "stream.data", i == 1 ? 0x104 : 4 * choose(d, 1, 6));

        patch(d, headers[i], 4, data.offset - root);
        patch(d, headers[i] + 4, 4, data.size);
    }
    return (view){ root, d->at - root };
}

void put_clr(draft *d)
{
    const view metadata = put_metadata(d);

    begin_directory(d, CLR);
    (void)put_fresh(d, "clr.size", 4);
    (void)put_fresh(d, "clr.major_version", 2);
    (void)put_fresh(d, "clr.minor_version", 2);
    put_known(d, "clr.metadata_rva", 4, metadata.offset + d->bias);
    put_known(d, "clr.metadata_size", 4, metadata.size);
    (void)put_fresh(d, "clr.flags", 4);
    (void)put_fresh(d, "clr.entry_point", 4);
    for (uint32_t i = 0; i < 12; i++)
        (void)put_fresh(d, "clr.range", 4);
    end_directory(d, CLR);
}

static void put_masked(draft *d, const char *name, uint64_t width, uint64_t mask)
{
    intend(name, put_fresh(d, NULL, width) ^ mask);
}

void put_rich(draft *d)
{
    const uint64_t key = fresh(d, 4);

    intend("rich.offset", d->at);
    put(d, 4, 0x536e6144 ^ key);
    for (uint32_t i = 0; i < 3; i++)
        put(d, 4, key);
    for (uint64_t left = choose(d, 2, 5); left != 0; left--) {
        put_masked(d, "rich.build", 2, key & 0xffff);
        put_masked(d, "rich.product", 2, key >> 16);
        put_masked(d, "rich.count", 4, key);
    }
    (void)put_text(d, NULL, "Rich");
    put_known(d, "rich.key", 4, key);
}
