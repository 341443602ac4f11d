/* The section table, with a bar that shows each section's place in the image. */
#include "cli/commands/info/parts.h"
#include "cli/run/run.h"

/* As text, a longer table is cut short so that it fits the screen. */
enum { MAP_WIDTH = 20, MOST_ROWS = 24, NAME_WIDTH = 16 };

static void draw_map(char map[MAP_WIDTH + 1], const pegate_section_header *header, uint32_t size,
                     uint32_t image_size)
{
    const uint64_t start = header->virtual_address;

    for (uint64_t cell = 0; cell < MAP_WIDTH; cell++) {
        const uint64_t low = cell * image_size / MAP_WIDTH;
        const uint64_t high = (cell + 1) * image_size / MAP_WIDTH;
        const bool stored = header->size_of_raw_data != 0 && start + header->size_of_raw_data > low;

        map[cell] = (char)(start >= high || start + size <= low ? '.' : stored ? '#' : '0');
    }
    map[MAP_WIDTH] = '\0';
}

static void emit_section(cli_run *run, const pegate_section *section)
{
    emitter *emit = &run->emit;
    const pegate_section_header *header = &section->header;
    const uint32_t flags = header->characteristics;
    const uint32_t size =
        header->virtual_size != 0 ? header->virtual_size : header->size_of_raw_data;
    const char permissions[] = { (flags & PEGATE_SECTION_READ) != 0 ? 'r' : '-',
                                 (flags & PEGATE_SECTION_WRITE) != 0 ? 'w' : '-',
                                 (flags & PEGATE_SECTION_EXECUTE) != 0 ? 'x' : '-', '\0' };
    pegate_bytes name = section->name;
    char map[MAP_WIDTH + 1];

    if (!emit->json && name.size > NAME_WIDTH)
        name.size = NAME_WIDTH;
    emit_object(emit, NULL);
    emit_text(emit, "name", name);
    emit_string(emit, "permissions", permissions);
    emit_hex(emit, "rva", header->virtual_address);
    emit_hex(emit, "size", size);
    emit_hex(emit, "offset", header->pointer_to_raw_data);
    if (!emit->json && run->image.size_of_image != 0) {
        draw_map(map, header, size, run->image.size_of_image);
        emit_string(emit, "layout", map);
    }
    emit_close(emit);
}

void info_sections(cli_run *run)
{
    const uint32_t count = run->image.section_count;
    const uint32_t shown = run->emit.json || count <= MOST_ROWS ? count : MOST_ROWS - 1;
    pegate_section_iter iter;
    pegate_section section;

    emit_table(&run->emit, "sections",
               run->image.size_of_image != 0
                   ? "name             perm rva       size      offset    layout (0: zeros)"
                   : "name             perm rva       size      offset");
    pegate_section_begin(&iter, &run->image);
    for (uint32_t i = 0; i < shown && pegate_section_next(&iter, &section) == PEGATE_OK; i++)
        emit_section(run, &section);
    emit_close(&run->emit);
    if (shown < count)
        out_format(run->out, "    and %u more; 'pegate dump' shows them all\n",
                   (unsigned)(count - shown));
    (void)file_accept_walk(run, "sections", &iter.walk);
}
