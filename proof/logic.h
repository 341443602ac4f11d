/* The predicates that the contracts and the loop annotations use. */
/* clang-format off */
#include "core/span/span_write.h"
#include "core/image/walk.h"
#include "core/rules/judge.h"

#include <pegate/pegate.h>

/* Marks a loop invariant that only the proof of meaning sees. */
#define MEANING(invariants)

/* Sets of locations, and measures that show why a loop ends. */
#define RANGE(pointer, size) ((uint8_t *)(pointer) + (0 .. (size) - 1))
#define HEADER_COPIES(image) (image)->image_base, (image)->format, (image)->machine, (image)->characteristics, (image)->subsystem, \
    (image)->dll_characteristics, (image)->section_count, (image)->entry_point, (image)->section_alignment, (image)->file_alignment, \
    (image)->size_of_image, (image)->size_of_headers, (image)->error_offset, (image)->internal
#define TABLE_BYTES(walk) SPAN((walk)->internal.table.bytes), (walk)->internal.table.offset, (walk)->internal.table.extent
#define advances(walk) ((walk)->internal.position > \old((walk)->internal.position))
#define BYTES(buffer) (buffer).data[0 .. (buffer).size - 1]
#define WALK_STATE(walk) (walk)->status, (walk)->error_offset, (walk)->internal.position
#define FIXUP_STATE(iter) WALK_STATE(&(iter)->entries.walk), (iter)->entries.internal, (iter)->entry, (iter)->kind, (iter)->offset, (iter)->previous
#define FIXUPS_LEFT(iter) (LARGEST_U32 - (iter)->entries.walk.internal.position)
#define SECTIONS_SEEN(iter) (iter)->internal.hashed, (iter)->internal.raw_end, (iter)->internal.raw_start, (iter)->internal.section
#define DIGEST_STATE(iter) WALK_STATE(&(iter)->walk), SECTIONS_SEEN(iter), (iter)->internal.padding
#define digest_left(iter) (LARGEST_U32 - (iter)->walk.internal.position + (iter)->internal.padding)
#define readable(span) \valid_read((span).data + (0 .. (span).size - 1))
#define SPAN(span) (span).data, (span).size
#define SBAT_STATE(iter) WALK_STATE(&(iter)->walk), SPAN((iter)->walk.internal.table.bytes), (iter)->walk.internal.table.offset, (iter)->internal.has_section
#define SBAT_ROW(row) SPAN((row)->component), SPAN((row)->vendor), SPAN((row)->package), SPAN((row)->version), SPAN((row)->url), (row)->generation, (row)->offset
#define VERDICT(judge) (judge)->skip, (judge)->finding

/* A reader's loop ends because each step that succeeds has paid for at least one byte. */
#define COST(walk) (walk)->status, (walk)->error_offset, (walk)->work
#define PLACE(walk) COST(walk), (walk)->internal.position
#define PLACE_AND_TABLE(walk) PLACE(walk), (walk)->internal.table
#define READER_STATE(iter) PLACE(&(iter)->walk), (iter)->internal
#define goes_on(walk) ((walk)->work >= \old((walk)->work) && ((walk)->status == PEGATE_OK ==> \old((walk)->status) == PEGATE_OK))
#define paid(walk) ((walk)->status == PEGATE_OK ==> (walk)->work > \old((walk)->work))
#define unpaid(walk) (LARGEST_U64 - (walk)->work + ((walk)->status == PEGATE_OK ? 1 : 0))

#define image_table_ok(table) readable((table)->bytes)
#define export_tables_ok(tables) (readable((tables)->slots.bytes) && readable((tables)->names.bytes) && readable((tables)->indexes.bytes) && readable((tables)->recent.bytes))
#define pegate_export_iter_ok(iter) export_tables_ok(&(iter)->internal.tables)
#define pegate_import_iter_ok(iter) (readable((iter)->internal.thunks.bytes) && readable((iter)->internal.recent.bytes))
#define pegate_exception_iter_ok(iter) readable((iter)->internal.recent.bytes)
#define pegate_symbol_iter_ok(iter) readable((iter)->internal.strings)
#define pegate_resource_id_ok(id) readable((id)->name)
#define wanted_ok(id, iter, resource) ((id) == \null || (\valid_read(id) && pegate_resource_id_ok(id) && \separated(id, iter, resource)))
#define pegate_resource_iter_ok(iter) ((iter)->internal.depth <= 3 && readable((iter)->internal.ids[0].name) && readable((iter)->internal.ids[1].name) && readable((iter)->internal.ids[2].name))
#define pegate_version_string_iter_ok(iter) ((iter)->internal.depth <= 3)

/*@
predicate span_ok(pegate_bytes span) = \valid_read(span.data + (0 .. span.size - 1));
predicate buffer_ok(span_buffer buffer) = \valid(buffer.data + (0 .. buffer.size - 1));

predicate apart(span_buffer buffer, pegate_bytes span) =
    \separated(buffer.data + (0 .. buffer.size - 1), span.data + (0 .. span.size - 1));

// Nothing is assumed of an image but that its bytes can be read: not even that it was opened.
predicate image_ok(pegate_image *image) =
    \valid_read(image) && \valid_read(image->bytes.data + (0 .. image->bytes.size - 1));

predicate judge_ok(rule_judge *judge) = image_ok(judge->image);

// A C string, with a NUL at or after `from`.
predicate is_string(char *text, integer from) =
    \exists integer end; from <= end < LARGEST_U64 && \valid_read(text + (0 .. end)) && text[end] == 0;

predicate walk_fine(pegate_walk *walk) =
    image_ok(walk->internal.image) &&
    \valid_read(walk->internal.table.bytes.data + (0 .. walk->internal.table.bytes.size - 1));

*/
