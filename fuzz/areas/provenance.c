/* Debug entries, the .NET metadata, the Rich header and the overlay. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_debug(const pegate_image *image)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, image);
    EACH (image, iter, pegate_debug_next, entry) {
        REQUIRE(entry.offset <= image->bytes.size &&
                entry.data.size == (see_ok(entry.data_status) ? entry.size_of_data : 0));
        see_view(image, entry.data);
        see_view(image, entry.pdb_id);
        see_view(image, entry.pdb_path);
        see(entry.type ^ entry.pdb_age ^ entry.ex_dll_characteristics);
    }
}

static void see_clr(const pegate_image *image)
{
    pegate_clr clr;
    pegate_clr_metadata root;
    pegate_clr_stream_iter iter;
    pegate_clr_stream stream;

    if (see_ok(pegate_clr_read(image, &clr)))
        see(clr.flags ^ clr.metadata.rva ^ clr.managed_native_header.size);
    if (see_ok(pegate_clr_metadata_read(image, &root)))
        see_view(image, root.version);
    pegate_clr_stream_begin(&iter, image);
    EACH (image, iter, pegate_clr_stream_next, stream) {
        PROPERTY(stream.data.size == 0 || stream.offset + stream.data.size <= clr.metadata.size);
        see_view(image, stream.name);
        see_view(image, stream.data);
    }
}

void fuzz_provenance(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_rich rich;
    pegate_rich_entry_iter iter;
    pegate_rich_entry entry;
    pegate_overlay overlay;

    compare(compare_provenance, data, size);
    fuzz_open(&image, data, size);
    see_debug(&image);
    see_clr(&image);
    if (see_ok(pegate_rich_read(&image, &rich)))
        REQUIRE((uint64_t)rich.offset + rich.size <= size);
    pegate_rich_entry_begin(&iter, &image);
    EACH (&image, iter, pegate_rich_entry_next, entry)
        see(entry.product ^ entry.build ^ entry.count);
    if (see_ok(pegate_overlay_read(&image, &overlay)))
        REQUIRE((uint64_t)overlay.offset + overlay.symbols_size + overlay.certificates_size +
                    overlay.other_size ==
                size);
}
