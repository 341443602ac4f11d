/* The predicates that contracts.txt and the loop annotations use. */
/* clang-format off */
#include "core/span_write.h"
#include "rules/judge.h"

#include <pegate/digest.h>

/* What the loops over iterators change. */
#define BYTES(buffer) (buffer).data[0 .. (buffer).size - 1]
#define WALK_STATE(walk) (walk)->status, (walk)->error_offset, (walk)->internal.position
#define FIXUP_STATE(iter) WALK_STATE(&(iter)->entries.walk), (iter)->entries.internal, (iter)->entry, (iter)->kind, (iter)->offset, (iter)->previous
#define FIXUPS_LEFT(iter) (LARGEST_U32 - (iter)->entries.walk.internal.position)
#define DIGEST_STATE(iter) WALK_STATE(&(iter)->walk), (iter)->internal.hashed, (iter)->internal.raw_end, (iter)->internal.raw_start, (iter)->internal.section, (iter)->internal.padding
#define digest_left(iter) (LARGEST_U32 - (iter)->walk.internal.position + (iter)->internal.padding)
#define SPAN(span) (span).data, (span).size
#define SBAT_STATE(iter) WALK_STATE(&(iter)->walk), SPAN((iter)->walk.internal.table.bytes), (iter)->walk.internal.table.offset, (iter)->internal.has_section
#define SBAT_ROW(row) SPAN((row)->component), SPAN((row)->vendor), SPAN((row)->package), SPAN((row)->version), SPAN((row)->url), (row)->generation, (row)->offset
#define VERDICT(judge) (judge)->record, (judge)->section, (judge)->skip, (judge)->finding

/*@
predicate span_ok(pegate_bytes span) = \valid_read(span.data + (0 .. span.size - 1));
predicate buffer_ok(span_buffer buffer) = \valid(buffer.data + (0 .. buffer.size - 1));

predicate apart(span_buffer buffer, pegate_bytes span) =
    \separated(buffer.data + (0 .. buffer.size - 1), span.data + (0 .. span.size - 1));

// Nothing is assumed of an image but that its bytes can be read: not even that it was opened.
predicate image_ok(pegate_image *image) =
    \valid_read(image) && \valid_read(image->bytes.data + (0 .. image->bytes.size - 1));

predicate judge_ok(rule_judge *judge) = image_ok(judge->image) && judge->profile < PROFILE_COUNT;

predicate walk_fine(pegate_walk *walk) =
    image_ok(walk->internal.image) &&
    \valid_read(walk->internal.table.bytes.data + (0 .. walk->internal.table.bytes.size - 1));

*/
