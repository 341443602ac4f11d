/*
 * The contracts that the core's safety rests on. None of them says what a read of the input
 * returns, so two reads of one byte may differ.
 *
 * scripts/prove adds default clauses, which follow from a function's types, and leaves the whole
 * contracts in build/proof/safety.c. A function that is not named here has only the default:
 *   - its spans, buffers, images and iterators are valid on entry, and stay so;
 *   - what it writes through is separate from its other arguments;
 *   - it ends, and it writes nothing, or only the verdict if it takes a judge.
 * An `assigns` clause here replaces the default one, and `\valid(p)` replaces what the default
 * requires of `*p`.
 */
/* clang-format off */

/* src/core/span */

/*@ requires \valid(to + (0 .. size - 1)) && \valid_read(from + (0 .. size - 1));
    requires \separated(to + (0 .. size - 1), from + (0 .. size - 1));
    assigns to[0 .. size - 1]; */
void port_copy(uint8_t *to, const uint8_t *from, size_t size);

/*@ requires \valid(to + (0 .. size - 1));
    assigns to[0 .. size - 1]; */
void port_zero(uint8_t *to, size_t size);

/*@ requires \valid_read(left + (0 .. size - 1)) && \valid_read(right + (0 .. size - 1)); */
int32_t port_compare(const uint8_t *left, const uint8_t *right, size_t size);

/*@ ensures \result != 0 <==> offset + size <= limit; */
bool range_fits(uint64_t offset, uint64_t size, uint64_t limit);

/*@ ensures \result == left + right; */
uint64_t wide_add(uint32_t left, uint32_t right);

/*@ ensures \result == start + index * entry_size; */
uint64_t wide_index(uint32_t start, uint32_t index, uint32_t entry_size);

/*@ ensures \result == \min(left, right); */
uint64_t smaller(uint64_t left, uint64_t right);

/*@ ensures \result == \max(left, right); */
uint64_t larger(uint64_t left, uint64_t right);

/*@ ensures \result == \max(left - right, 0); */
uint64_t excess(uint64_t left, uint64_t right);

/*@ ensures \result == \max(left - right, 0); */
uint32_t excess32(uint32_t left, uint32_t right);

/*@ ensures \result != 0 <==> offset + size <= span.size; */
bool span_has(pegate_bytes span, uint64_t offset, uint64_t size);

/*@ ensures \result.size == 0 || (\result.size == size && offset + size <= span.size && \result.data == span.data + offset); */
pegate_bytes span_slice(pegate_bytes span, uint64_t offset, uint64_t size);

/*@ ensures \result.size <= size; */
pegate_bytes span_clip(pegate_bytes span, uint64_t offset, uint64_t size);

/*@ ensures \result.size == 0 || index < count; */
pegate_bytes span_record(pegate_bytes span, uint32_t offset, uint32_t count, uint32_t size, uint32_t index);

/*@ assigns to->data, to->size;
    ensures to->data == from.data && to->size == from.size; */
void span_assign(pegate_bytes *to, pegate_bytes from);

/* A read outside the span gives 0. Inside it, each read may give anything. */
/*@ ensures \result != 0 ==> offset < span.size; */
uint8_t span_u8(pegate_bytes span, uint64_t offset);

/*@ ensures \result != 0 ==> offset + 2 <= span.size; */
uint16_t span_u16(pegate_bytes span, uint64_t offset);

/*@ requires is_string(text, 0); */
pegate_bytes pegate_span_of_string(const char *text);

/*@ ensures \result.data == buffer.data && \result.size == buffer.size; */
pegate_bytes buffer_view(span_buffer buffer);

/*@ assigns BYTES(buffer); */
void buffer_put_u32(span_buffer buffer, uint64_t offset, uint32_t value);

/*@ assigns BYTES(buffer); */
void pegate_buffer_put(span_buffer buffer, uint64_t offset, uint32_t size, uint64_t value);

/*@ assigns BYTES(buffer); */
void pegate_buffer_zero(span_buffer buffer, uint64_t offset, uint64_t size);

/*@ requires apart(buffer, from);
    assigns BYTES(buffer); */
void pegate_buffer_copy(span_buffer buffer, uint64_t offset, pegate_bytes from);

/* src/core/image */

/*@ ensures \result == 4 || \result == 8; */
uint32_t pointer_size(const pegate_image *image);

/*@ assigns *field; */
pegate_status pegate_field_read(const pegate_image *image, pegate_field_id id, pegate_field *field);

/*@ assigns *directory; */
pegate_status pegate_directory_read(const pegate_image *image, uint32_t index, pegate_directory *directory);

/*@ ensures \result == \max(walk->internal.table.extent - walk->internal.position, 0); */
uint32_t walk_left(const pegate_walk *walk);

/*@ ensures \result != 0 <==> walk->status == PEGATE_OK; */
bool walk_ok(const pegate_walk *walk);

/*@ assigns walk->status, walk->error_offset;
    ensures status != PEGATE_OK || \old(walk->status) != PEGATE_OK ==> walk->status != PEGATE_OK;
    ensures \result == walk->status; */
pegate_status walk_stop(pegate_walk *walk, pegate_status status, uint32_t offset);

/*@ assigns walk->status, walk->error_offset;
    ensures walk->status != PEGATE_OK;
    ensures \result == walk->status; */
pegate_status walk_end(pegate_walk *walk);

/*@ assigns COST(walk);
    ensures goes_on(walk) && \result == walk->status && (size > 0 ==> paid(walk)); */
pegate_status walk_charge(pegate_walk *walk, uint64_t size, uint32_t offset);

/*@ requires \valid(walk);
    assigns PLACE(walk), walk->internal.image, walk->internal.table.rva, TABLE_BYTES(walk);
    ensures walk->internal.image == image && walk->internal.table.bytes.size == 0; */
void pegate_walk_start(pegate_walk *walk, const pegate_image *image);

/*@ assigns TABLE_BYTES(walk);
    ensures walk->internal.table.bytes.size <= size; */
bool pegate_walk_table(pegate_walk *walk, uint64_t offset, uint64_t size);

/*@ ensures \result.size == 0 || index < image->section_count; */
pegate_bytes section_header_bytes(const pegate_image *image, uint32_t index);

/*@ assigns *section; */
image_part next_part_in_memory(const pegate_image *image, uint64_t step, uint32_t *section);

/* src/core/open */

/*@ assigns HEADER_COPIES(image); */
pegate_status fail_at(pegate_image *image, uint32_t offset, pegate_status status);

/*@ assigns HEADER_COPIES(image); */
uint16_t pegate_copy_file_header(pegate_image *image, uint32_t at);

/*@ assigns HEADER_COPIES(image); */
void copy_nt_fields(pegate_image *image, pegate_bytes optional);

/*@ assigns HEADER_COPIES(image); */
pegate_status open_from_file_header(pegate_image *image, uint32_t at);

/*@ assigns HEADER_COPIES(image); */
pegate_status check_signature(pegate_image *image, uint32_t at, uint32_t referrer);

/*@ assigns HEADER_COPIES(image); */
pegate_status open_te(pegate_image *image);

/*@ assigns HEADER_COPIES(image); */
pegate_status pegate_open_image_headers(pegate_image *image);

/*@ ensures \result <= number; */
uint32_t pegate_ordering_part(const pegate_image *image, uint32_t number);

/*@ assigns HEADER_COPIES(image); */
void survey_sections(pegate_image *image);

/*@ assigns HEADER_COPIES(image); */
pegate_status open_section_table(pegate_image *image);

/*@ requires \valid(image);
    assigns *image;
    ensures image->bytes.size == bytes.size && image->bytes.data == bytes.data; */
void pegate_reset_image(pegate_image *image, pegate_bytes bytes, uint32_t error_offset);

/*@ assigns *image;
    ensures image->bytes.size == 0 || (image->bytes.size == \old(image->bytes.size) && image->bytes.data == \old(image->bytes.data)); */
pegate_status pegate_finish_opening(pegate_image *image, pegate_status status);

/*@ requires \valid_read(RANGE(data, size));
    requires \valid(image);
    assigns *image;
    ensures image->bytes.size == 0 || (image->bytes.size == size && image->bytes.data == (uint8_t *)data); */
pegate_status pegate_open_image(pegate_image *image, const void *data, size_t size);

/*@ requires \valid_read(RANGE(start, size));
    assigns *needed; */
pegate_status pegate_measure(const void *start, size_t size, uint64_t *needed);

/*@ requires \valid_read(RANGE(data, size));
    requires \valid(image);
    assigns *image;
    ensures image->bytes.size == 0 || (image->bytes.size == size && image->bytes.data == (uint8_t *)data); */
pegate_status pegate_open_mapped(pegate_image *image, const void *data, size_t size);

/* src/core/relocations */

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image;
    ensures iter->walk.internal.table.bytes.size <= LARGEST_U32; */
void pegate_relocation_begin(pegate_relocation_iter *iter, const pegate_image *image);

/*@ assigns WALK_STATE(&iter->walk), iter->internal;
    ensures iter->walk.internal.position >= \old(iter->walk.internal.position);
    ensures iter->walk.status == PEGATE_OK ==> advances(&iter->walk); */
void enter_block(pegate_relocation_iter *iter);

/*@ ensures \result != 0 <==> iter->walk.internal.position + 2 <= iter->internal.block_end; */
bool block_has_slot(const pegate_relocation_iter *iter);

/*@ requires walk->internal.position + 2 <= LARGEST_U32;
    assigns walk->internal.position;
    ensures advances(walk); */
uint16_t take_slot(pegate_walk *walk);

/*@ assigns WALK_STATE(&iter->walk), iter->internal, *relocation;
    ensures iter->walk.internal.position >= \old(iter->walk.internal.position);
    ensures \result == iter->walk.status;
    ensures \result == PEGATE_OK ==> advances(&iter->walk); */
pegate_status pegate_relocation_next(pegate_relocation_iter *iter, pegate_relocation *relocation);

/*@ requires \valid(iter);
    assigns *iter;
    ensures iter->entries.walk.internal.image == image; */
void fixup_begin(fixup_iter *iter, const pegate_image *image);

/*@ assigns iter->kind, iter->offset, iter->previous; */
pegate_status place_entry(fixup_iter *iter);

/*@ assigns FIXUP_STATE(iter);
    ensures \result == PEGATE_OK ==> advances(&iter->entries.walk); */
pegate_status pegate_fixup_next(fixup_iter *iter);

/* src/core/signing */

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image, uint32_t flags);

/*@ assigns iter->walk.status, iter->walk.error_offset, SECTIONS_SEEN(iter); */
digest_step section_step(pegate_digest_iter *iter);

/*@ assigns iter->walk.status, iter->walk.error_offset; */
digest_step trailer_step(pegate_digest_iter *iter, pegate_directory table);

/*@ requires iter->walk.internal.position < LARGEST_U32;
    assigns WALK_STATE(&iter->walk), SECTIONS_SEEN(iter);
    ensures advances(&iter->walk); */
digest_step take_step(pegate_digest_iter *iter, pegate_directory table);

/*@ assigns SPAN(range->bytes), range->offset, range->section;
    ensures range->bytes.data == bytes.data && range->bytes.size == bytes.size; */
void set_range(pegate_digest_range *range, pegate_bytes bytes, uint32_t offset, uint32_t section);

/*@ assigns DIGEST_STATE(iter), SPAN(range->bytes), range->offset, range->section;
    ensures \result == PEGATE_OK ==> digest_left(iter) < \old(digest_left(iter));
    ensures \result == PEGATE_OK ==> span_ok(range->bytes); */
pegate_status pegate_digest_next(pegate_digest_iter *iter, pegate_digest_range *range);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_certificate_begin(pegate_certificate_iter *iter, const pegate_image *image);

/*@ assigns WALK_STATE(&iter->walk), *certificate;
    ensures \result == PEGATE_OK ==> advances(&iter->walk);
    ensures \result == PEGATE_OK ==> span_ok(certificate->data); */
pegate_status pegate_certificate_next(pegate_certificate_iter *iter, pegate_certificate *certificate);

/*@ assigns *checksum; */
pegate_status pegate_checksum_compute(const pegate_image *image, uint32_t *checksum);

/*@ assigns SPAN(walk->internal.table.bytes), walk->internal.table.offset, walk->internal.position; */
void start_text(pegate_walk *walk, pegate_bytes bytes, uint32_t offset);

/*@ assigns SBAT_STATE(iter); */
void take_sbat_section(pegate_sbat_iter *iter, pegate_bytes header, uint32_t offset);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_sbat_begin(pegate_sbat_iter *iter, const pegate_image *image);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == &pegate_no_image; */
void begin_plain_text(pegate_sbat_iter *iter, pegate_bytes text, sbat_grammar grammar);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == &pegate_no_image; */
void pegate_sbat_text_begin(pegate_sbat_iter *iter, pegate_bytes text);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == &pegate_no_image; */
void pegate_sbat_list_begin(pegate_sbat_iter *iter, pegate_bytes list);

/*@ assigns *at; */
pegate_bytes take_field(pegate_bytes line, uint64_t *at);

/*@ assigns SBAT_ROW(row);
    ensures span_ok(row->component); */
bool parse_row(pegate_bytes line, sbat_grammar grammar, pegate_sbat_row *row);

/*@ requires end <= 2 * LARGEST_U32;
    ensures \result > end || \result == text.size; */
uint64_t next_line_start(pegate_bytes text, uint64_t end, bool was_empty);

/*@ assigns SBAT_ROW(row), WALK_STATE(&iter->walk);
    ensures \result == PEGATE_OK ==> advances(&iter->walk);
    ensures \result == PEGATE_OK ==> span_ok(row->component); */
pegate_status pegate_sbat_next(pegate_sbat_iter *iter, pegate_sbat_row *row);

/*@ assigns verdict->required, verdict->error_offset; */
pegate_status look_up(pegate_bytes list, sbat_grammar grammar, pegate_bytes component, pegate_sbat_verdict *verdict);

/*@ assigns WALK_STATE(&rows->walk), *verdict; */
pegate_status judge_rows(pegate_sbat_iter *rows, pegate_bytes list, sbat_grammar grammar, pegate_sbat_verdict *verdict);

/*@ assigns WALK_STATE(&rows->walk), *verdict; */
pegate_status pegate_sbat_judge(pegate_sbat_iter *rows, pegate_bytes level, pegate_sbat_verdict *verdict);

/*@ assigns *verdict; */
pegate_status pegate_sbat_check(const pegate_image *image, pegate_bytes list, pegate_sbat_verdict *verdict);

/*@ requires \valid(iter);
    assigns *iter; */
void pegate_signature_begin(pegate_signature_iter *iter, pegate_bytes lists);

/*@ assigns WALK_STATE(&iter->walk), iter->internal;
    ensures iter->walk.internal.position >= \old(iter->walk.internal.position);
    ensures iter->walk.status == PEGATE_OK ==> advances(&iter->walk); */
void enter_list(pegate_signature_iter *iter);

/*@ assigns WALK_STATE(&iter->walk), iter->internal, SPAN(signature->data), SPAN(signature->type), SPAN(signature->owner), SPAN(signature->revoked),
        signature->kind, signature->offset, signature->list_offset, signature->index; */
pegate_status pegate_signature_next(pegate_signature_iter *iter, pegate_signature *signature);

/*@ assigns *claims; */
pegate_status pegate_authenticode_read(pegate_bytes signature, pegate_authenticode *claims);

/* src/core/rules */
/*@ ensures \result != PEGATE_SEVERITY_OFF ==> rule < RULE_COUNT; */
pegate_severity pegate_rule_severity(pegate_rule rule, pegate_profile profile);

/*@ ensures \result != 0 ==> rule < RULE_COUNT; */
bool pegate_judge_minds(const rule_judge *judge, rule_id rule);

/*@ requires finding == \null || \valid(finding);
    assigns *finding; */
pegate_status pegate_check_data(const pegate_image *image, pegate_finding *finding);


/*@ requires finding == \null || \valid(finding);
    assigns *finding; */
pegate_status verdict_of(const rule_judge *judge, pegate_finding *finding);

/*@ requires finding == \null || \valid(finding);
    assigns *finding; */
pegate_status pegate_core_check(const pegate_image *image, pegate_profile profile, pegate_finding *finding);

/* src/core/load */

/*@ assigns result->size, result->entry_offset, result->entry_address; */
void describe_loaded(const pegate_image *image, uint64_t address, pegate_load_result *result);

/*@ assigns *needs; */
pegate_status pegate_load_needs(const pegate_image *image, pegate_needs *needs);

/*@ ensures \result == PEGATE_OK ==> needs->size <= buffer_size; */
pegate_status pegate_check_destination(const pegate_image *image, const pegate_needs *needs, size_t buffer_size, uint64_t address);

/*@ ensures \result <= 1; */
size_t half_of(address_field field);

/*@ assigns BYTES(memory); */
void encode_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t address);

/*@ assigns BYTES(memory); */
void pegate_move_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t delta);

/*@ assigns BYTES(memory); */
void store_image_base(const pegate_image *image, span_buffer memory, uint64_t base);

/*@ assigns BYTES(memory); */
void fix_highlow(span_buffer memory, uint32_t offset, uint64_t delta);

/*@ assigns BYTES(memory); */
void fix_dir64(span_buffer memory, uint32_t offset, uint64_t delta);

/*@ assigns BYTES(memory); */
void fix_riscv_pair(span_buffer memory, const fixup_iter *fixup, uint64_t delta);

/*@ assigns BYTES(memory); */
void pegate_apply_fixup(span_buffer memory, const fixup_iter *fixup, uint64_t delta);

/*@ assigns BYTES(memory); */
pegate_status pegate_relocate(const pegate_image *image, span_buffer memory, uint64_t address);

/*@ requires apart(memory, image->bytes);
    assigns BYTES(memory); */
pegate_status map_parts(const pegate_image *image, span_buffer memory);

/*@ requires apart(whole, image->bytes);
    assigns BYTES(whole), *result; */
pegate_status pegate_load_judged(const pegate_image *image, pegate_status verdict, span_buffer whole, uint64_t load_address, pegate_load_result *result);

/*@ requires \valid(RANGE(buffer, buffer_size));
    requires \separated(RANGE(buffer, buffer_size), image->bytes.data + (0 .. image->bytes.size - 1));
    assigns *RANGE(buffer, buffer_size), *result; */
pegate_status pegate_core_load(const pegate_image *image, pegate_profile profile, void *buffer, size_t buffer_size, uint64_t load_address, pegate_load_result *result);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_region_begin(pegate_region_iter *iter, const pegate_image *image);

/*@ assigns WALK_STATE(&iter->walk), iter->internal, *region; */
pegate_status pegate_region_next(pegate_region_iter *iter, pegate_region *region);

/*@ requires \valid(RANGE(file, size));
    assigns *RANGE(file, size), *result; */
pegate_status pegate_load_in_place(void *file, size_t size, pegate_profile profile, uint64_t load_address, pegate_load_result *result);

/*@ requires \valid(image);
    assigns BYTES(memory), *image; */
pegate_status prepare_move(pegate_image *image, span_buffer memory, uint64_t address);

/*@ requires \valid(RANGE(buffer, buffer_size));
    assigns *RANGE(buffer, buffer_size); */
pegate_status pegate_rebase(void *buffer, size_t buffer_size, uint64_t load_address);

/*@ requires apart(snapshot, image->bytes);
    assigns BYTES(snapshot), *size; */
pegate_status take_snapshot(const pegate_image *image, span_buffer snapshot, uint64_t *size);

/*@ requires \valid_read(RANGE(buffer, buffer_size)) && \valid(RANGE(snapshot, snapshot_size));
    requires \separated(RANGE(buffer, buffer_size), RANGE(snapshot, snapshot_size));
    assigns *RANGE(snapshot, snapshot_size), *needed; */
pegate_status pegate_snapshot_take(const void *buffer, size_t buffer_size, void *snapshot, size_t snapshot_size, uint64_t *needed);

/*@ assigns BYTES(memory); */
void move_unchanged(const pegate_image *image, span_buffer memory, pegate_bytes snapshot, uint64_t delta);

/*@ requires \valid(RANGE(buffer, buffer_size));
    assigns *RANGE(buffer, buffer_size); */
pegate_status pegate_rebase_running(void *buffer, size_t buffer_size, uint64_t load_address, pegate_bytes snapshot);

/* src/core */

/*@ requires \valid_read(RANGE(data, size));
    requires \valid(image);
    assigns *image;
    ensures image->bytes.size == 0 || (image->bytes.size == size && image->bytes.data == (uint8_t *)data); */
pegate_status pegate_open(pegate_image *image, const void *data, size_t size);

/*@ requires finding == \null || \valid(finding);
    assigns *finding; */
pegate_status pegate_check(const pegate_image *image, pegate_profile profile, pegate_finding *finding);

/*@ requires \valid(RANGE(buffer, buffer_size));
    requires \separated(RANGE(buffer, buffer_size), image->bytes.data + (0 .. image->bytes.size - 1));
    assigns *RANGE(buffer, buffer_size), *result; */
pegate_status pegate_load(const pegate_image *image, pegate_profile profile, void *buffer, size_t buffer_size, uint64_t load_address, pegate_load_result *result);

/* src/core/sections */

/*@ assigns *header;
    ensures \result == PEGATE_OK ==> index < image->section_count; */
pegate_status pegate_section_header_read(const pegate_image *image, uint32_t index, pegate_section_header *header);

/*@ assigns *payload; */
pegate_status pegate_section_payload_read(const pegate_image *image, uint32_t index, pegate_bytes *payload);

/*@ assigns *section;
    ensures readable(section->name);
    ensures \result == PEGATE_OK ==> index < image->section_count; */
pegate_status read_named(const pegate_image *image, pegate_bytes strings, uint32_t index, uint64_t limit, pegate_section *section);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_section_begin(pegate_section_iter *iter, const pegate_image *image);

/*@ assigns *section, PLACE(&iter->walk); */
pegate_status pegate_section_next(pegate_section_iter *iter, pegate_section *section);

/*@ requires is_string(name, 0);
    assigns *section; */
pegate_status pegate_section_find(const pegate_image *image, const char *name, pegate_section *section);
