/* The parts of a loaded image, with their permissions. */
#include "model/walk.h"

#include <stdlib.h>

#define READABLE 0x40000000U

static void say_region(walk *w, piece region, uint64_t flags, uint64_t section, uint64_t blame)
{
    if (region.rva + region.size > w->file->size_of_image)
        stop(w, IS_LAYOUT, blame);
    if (!say_item(w))
        return;
    say("region.offset", region.rva - w->file->origin);
    say("region.size", region.size);
    say("region.characteristics", flags);
    say("region.section", section);
}

void model_regions(const model_file *file)
{
    walk w = start_walk(file, "region");
    uint64_t end = file->headers_end;
    size_t count;
    uint32_t *order = sorted_sections(file, place_in_memory, &count);

    if (!is_loadable(file))
        stop(&w, IS_FORMAT, 0);
    say_region(&w, headers_piece(file), READABLE, NO_SECTION, file->header);
    for (size_t i = 0; i < count && going(&w); i++) {
        const section_header header = section_at(file, order[i]);
        const piece section = section_piece(file, order[i]);

        if (section.rva < end)
            stop(&w, IS_LAYOUT, header.at);
        say_region(&w, section, header.flags, order[i], header.at);
        end = section.rva + section.size;
    }
    say_end(&w);
    free(order);
}
